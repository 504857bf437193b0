using static CpAgents.Generators.CodeWriter;

namespace CpAgents.Generators;

// The codecs of helper objects. Each is made for one place, since its lengths, bounds and settings are those of the object there.
sealed partial class CodecEmitter
{
    string CreateHelper(HelperPacking helper, string value, int depth)
    {
        string variable = helper.Variable;
        if (helper.Cases is [{ Record: null } only])
            return $"builder.Codecs.Helper<{helper.Type}>({value}, {variable} => {CreateCase(only, depth)})";
        IEnumerable<string> cases =
            helper.Cases.Select(one => $"{variable}.GetType() == typeof({one.Record}) ? {CreateCase(one, depth)} : ");
        string other = helper.IsReflected
            ? $"builder.Codecs.Reflected<{helper.Type}>({string.Join(", ", helper.Arguments.Select(one => Create(one)).Prepend(variable))})"
            : $"({Contract}.StructCodec<{helper.Type}>?)null";
        return $"builder.Codecs.Helper<{helper.Type}>({value}, {Literals.Truth(helper.IsReplaceable)}, "
            + $"{variable} => {string.Concat(cases)}{other})";
    }

    string CreateCase(StructPacking packing, int depth) =>
        $"new {CodecType(packing)}({string.Join(", ", packing.Members.Select(member => Create(member.Packing, member.Start, depth)))})";

    /// <summary>One type may have other settings in another place, and then it needs another codec class.</summary>
    static bool HaveSameForm(StructPacking first, StructPacking second) =>
        first.Type == second.Type && first.Record == second.Record && first.IsOwned == second.IsOwned
        && KindsIn(first).SequenceEqual(KindsIn(second));

    static IEnumerable<Type> KindsIn(StructPacking packing) => packing.Members.Select(member => member.Packing.GetType());
}
