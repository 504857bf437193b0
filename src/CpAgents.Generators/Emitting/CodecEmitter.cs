using static CpAgents.Generators.CodeWriter;

namespace CpAgents.Generators;

/// <summary>Emits an agent's state struct, and one codec class for each struct type in its state and its actions.</summary>
sealed partial class CodecEmitter(ClassModel host)
{
    readonly List<(StructPacking Packing, string Name)> structs = [];
    readonly HashSet<string> taken = [];

    /// <summary>The expression that makes the codec. Arrays and collections are measured from <paramref name="value"/>.</summary>
    public string Create(Packing packing, string value = "", int depth = 0)
    {
        string row = "row" + Literals.Number(depth);
        return packing switch
        {
            ScalarPacking scalar => $"builder.Codecs.{scalar.Factory}",
            NullablePacking nullable => $"builder.Codecs.Nullable({Create(nullable.Value)})",
            StructPacking record =>
                $"new {CodecType(record)}({string.Join(", ", record.Members.Select(member => Create(member.Packing)))})",
            UnionPacking union => $"builder.Codecs.Union<{union.Type}>({string.Join(", ", union.Cases.Select(one => Create(one)))})",
            ArgumentPacking argument => $"builder.Argument<{argument.Type}>(inAction: {Literals.Truth(argument.InAction)})",
            CollectionPacking { Key: { } key } map => $"builder.Codecs.Map({value}, {Create(key)}, {Create(map.Element)})",
            CollectionPacking collection => $"builder.Codecs.{collection.Factory}({value}, {Create(collection.Element)})",
            InlineArrayPacking(var type, var length, var element) =>
                $"builder.Codecs.InlineArray<{type}, {element.Type}>({Literals.Number(length)}, {Create(element)})",
            HelperPacking helper => CreateHelper(helper, value, depth),
            SettingPacking setting => $"builder.Codecs.Setting<{setting.Type}>({value})",
            ArrayPacking { Element: HelperPacking or ArrayPacking or CollectionPacking } rows =>
                $"builder.Codecs.NestedArray<{rows.Type}, {rows.Element.Type}>({value}, {row} => {Create(rows.Element, row, depth + 1)})",
            ArrayPacking array => $"builder.Codecs.Array({value}, {Create(array.Element)})",
            _ => throw new ArgumentOutOfRangeException(nameof(packing)),
        };
    }

    public void State(CodeWriter code, AgentModel agent)
    {
        (StateField Field, string Codec)[] fields = Named(agent.State);
        code.Open("private readonly struct __State");
        code.Lines(fields.Select(part => $"private readonly {CodecType(part.Field.Packing)} {part.Codec};")).Gap();
        code.Block($"public __State({agent.Class.Type} agent, {Contract}.AgentBuilder builder)", fields.Select(part =>
            $"{part.Codec} = builder.Field({Literals.Text(part.Field.Name)}, {Create(part.Field.Packing, part.Field.Place)});"));
        code.Line(Inline).Block($"public void Pack({agent.Class.Type} agent, ref {Contract}.BitWriter writer)", Writes(fields));
        code.Line(Inline).Block($"public void Unpack({agent.Class.Type} agent, ref {Contract}.BitReader reader)", Reads(fields));
        code.Close();
    }

    /// <summary>Comes last, when every struct has been met.</summary>
    public void Structs(CodeWriter code)
    {
        for (int i = 0; i < structs.Count; i++) Struct(code, structs[i].Packing, structs[i].Name);
    }

    void Struct(CodeWriter code, StructPacking packing, string name)
    {
        (StateField Field, string Codec)[] members = Named(packing.Members);
        IEnumerable<string> parameters = members.Select(part => $"{CodecType(part.Field.Packing)} {part.Codec}");
        IEnumerable<string> described = members.Select(part =>
            $", new {Contract}.NamedCodec({Literals.Text(part.Field.Name)}, {part.Codec})");
        string write = $"public override void Write(ref {Contract}.BitWriter writer, in {packing.Type} source)";
        string read = $"public override void Read(ref {Contract}.BitReader reader, ref {packing.Type} value)";
        string[] alias = members.Length == 0 ? [] : [SourceAsVariable(packing.Type)];

        code.Open($"private sealed class {name} : {Contract}.StructCodec<{packing.Type}>");
        code.Lines(parameters.Select(parameter => $"private readonly {parameter};")).Gap();
        string identity = Literals.Text(packing.Name) + (packing.Record is null ? "" : $", typeof({packing.Record})");
        code.Block($"public {name}({string.Join(", ", parameters)})\n    : base({identity}{string.Concat(described)})",
            members.Select(part => $"this.{part.Codec} = {part.Codec};"));
        if (packing is { IsOwned: true, Record: { } exact })
        {
            code.Block(write, [$"var value = ({exact})source;", .. Writes(members)]);
            code.Block($"public override void Read(ref {Contract}.BitReader reader, ref {packing.Type} target)",
                [$"var value = ({exact})target;", .. Reads(members)]);
        }
        else if (packing.Record is { } record)
        {
            // A constructor could change or refuse the members, so none runs.
            string blank = $"{CompilerServices}.RuntimeHelpers.GetUninitializedObject(typeof({record}))";
            code.Block(write, [$"var value = ({record})source;", .. Writes(members)]);
            code.Block($"public override void Read(ref {Contract}.BitReader reader, ref {packing.Type} target)",
                [$"var value = ({record}){blank};", .. Reads(members), "target = value;"]);
        }
        else if (packing.IsRebuilt)
        {
            code.Block(write, [.. alias, .. members.Select(part => $"{part.Codec}.Write(ref writer, {part.Field.Place});")]);
            code.Block(read,
            [
                .. members.Select(part =>
                    $"{part.Field.Packing.Type} {part.Field.Name} = default;\n{part.Codec}.Read(ref reader, ref {part.Field.Name});"),
                $"value = new {packing.Type}({string.Join(", ", members.Select(part => part.Field.Name))});",
            ]);
        }
        else
        {
            code.Line(Inline).Block(write, [.. alias, .. Writes(members)]).Line(Inline).Block(read, Reads(members));
        }

        code.Close();
    }

    string SourceAsVariable(string type) =>
        host.HasCSharp12 ? $"ref {type} value = ref {CompilerServices}.Unsafe.AsRef(in source);" : $"{type} value = source;";

    static IEnumerable<string> Writes((StateField Field, string Codec)[] fields) =>
        fields.Select(part => $"{IfUsed(part.Field)}{part.Codec}.Write(ref writer, in {part.Field.Place});");

    static IEnumerable<string> Reads((StateField Field, string Codec)[] fields) =>
        fields.Select(part => $"{IfUsed(part.Field)}{part.Codec}.Read(ref reader, ref {part.Field.Place});");

    // A library's agent has a collection without room for each feature that is off, and should not pay a call for it.
    static string IfUsed(StateField field) => field.Size is null ? "" : $"if ({field.Place}.{field.Size} != 0) ";

    static (StateField Field, string Codec)[] Named(IEnumerable<StateField> fields)
    {
        HashSet<string> names = [];
        return [.. fields.Select(field => (field, Literals.Fresh(CodecName(field.Name), names)))];
    }

    static string CodecName(string field) => $"{char.ToLowerInvariant(field[0])}{field.Substring(1)}Codec";

    // The type is a sealed one where there is any, so that calls on it are inlined.
    string CodecType(Packing packing)
    {
        if (packing is ScalarPacking { IsWhole: true }) return $"{Contract}.WholeCodec<{packing.Type}>";
        if (packing is not StructPacking record) return $"{Contract}.Codec<{packing.Type}>";
        if (structs.Find(known => HaveSameForm(known.Packing, record)).Name is { } existing) return existing;
        string stem = record.Name.Length == 0 ? "Tuple" : string.Concat(record.Name.Where(SyntaxFacts.IsIdentifierPartCharacter));
        string name = Literals.Fresh($"__{stem}Codec", taken);
        structs.Add((record, name));
        return name;
    }
}
