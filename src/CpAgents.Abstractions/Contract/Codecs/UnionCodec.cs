namespace CpAgents.Contract;

/// <summary>Packs an immutable record as the number of its case, which is 0 for null, and the members of that case.</summary>
sealed class UnionCodec<T> : Codec<T> where T : class
{
    readonly StructCodec<T>[] cases;
    readonly Type[] types;
    readonly UnionLayout layout;
    readonly InternTable<T> interned;
    readonly ulong[] key, members;
    readonly List<Type> strangers = [];
    string failedMember = "";

    public UnionCodec(StructCodec<T>[] cases, UnionLayout layout) : base(layout.Bits)
    {
        this.cases = cases;
        this.layout = layout;
        types = Array.ConvertAll(cases, one => one.Struct!);
        key = new ulong[BitWriter.WordsFor(Bits)];
        members = new ulong[key.Length];
        interned = new(key.Length);
    }

    internal override bool IsUnion => true;

    internal override bool RefersToAgents => Array.Exists(cases, one => one.RefersToAgents);

    internal override CodecShape Outline() => layout.Shape;

    internal override bool IsUnbounded => Array.Exists(cases, one => one.IsUnbounded);

    internal override Codec[] Parts => [.. cases];

    internal override string Domain => string.Join(" or ", types.Select(TypeFields.ShortName));

    public override void Write(ref BitWriter writer, in T value)
    {
        if (value is null)
        {
            writer.Skip(Bits);
            return;
        }

        int index = CaseOf(value);
        if (index < 0)
        {
            FailOnStranger(ref writer, value.GetType());
            return;
        }

        var memberWriter = new BitWriter(members) { Renaming = writer.Renaming };
        cases[index].Write(ref memberWriter, in value);
        if (memberWriter.HasFailed) FailInCase(ref writer, cases[index], memberWriter.Failure!.Value);
        else layout.Spread(index, members, ref writer);
    }

    public override void Read(ref BitReader reader, ref T value)
    {
        int index = ReadKey(ref reader);
        value = index < 0 ? null! : interned.Find(key) ?? Create(index);
    }

    internal override StateValue Describe(ref BitReader reader)
    {
        int index = ReadKey(ref reader);
        if (index < 0) return StateValue.None;
        layout.Gather(index, key, members);
        var memberReader = new BitReader(members);
        return cases[index].Describe(ref memberReader);
    }

    internal override string Complain(ulong value) =>
        $"is a {TypeFields.ShortName(strangers[(int)value])}, which is none of the cases that {TypeFields.ShortName(typeof(T))} had "
        + $"when this code was built: {Domain}. Declare it in the project of {TypeFields.ShortName(typeof(T))}, and build again";

    // Which member lies at a bit depends on the case, so the path is worked out when a write fails.
    private protected override string LocatePart(int offset, Codec? failed) => failed is null ? "" : failedMember;

    int CaseOf(T value)
    {
        Type type = value.GetType();
        for (int index = 0; index < types.Length; index++)
        {
            if (ReferenceEquals(types[index], type)) return index;
        }

        return -1;
    }

    /// <summary>Reads a value's bits into <see cref="key"/>, and gives its case, or -1 for null.</summary>
    int ReadKey(ref BitReader reader)
    {
        for (int word = 0; word < key.Length; word++) key[word] = reader.Read(Math.Min(64, Bits - (64 * word)));
        return layout.CaseOf(key[0]);
    }

    T Create(int index)
    {
        layout.Gather(index, key, members);
        var memberReader = new BitReader(members);
        T value = null!;
        cases[index].Read(ref memberReader, ref value);
        interned.Add(key, value);
        return value;
    }

    void FailOnStranger(ref BitWriter writer, Type type)
    {
        if (!strangers.Contains(type)) strangers.Add(type);
        writer.Fail(this, (ulong)strangers.IndexOf(type), Bits);
    }

    void FailInCase(ref BitWriter writer, Codec failedCase, PackFailure failure)
    {
        if (!writer.HasFailed) failedMember = failedCase.Locate(failure.Position, failure.Codec);
        writer.Fail(failure.Codec, failure.Value, Bits);
    }
}
