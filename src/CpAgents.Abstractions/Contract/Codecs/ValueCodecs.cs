namespace CpAgents.Contract;

/// <summary>Packs a flag and the value, which is all zeros for null.</summary>
sealed class NullableCodec<T>(Codec<T> inner) : Codec<T?>(1L + inner.Bits) where T : struct
{
    internal override bool RefersToAgents => inner.RefersToAgents;

    internal override CodecShape Outline() => CodecShape.Row(Bits, [inner], plainBitsBefore: 1);

    internal override bool IsUnbounded => inner.IsUnbounded;

    internal override Codec[] Parts => [inner];

    public override void Write(ref BitWriter writer, in T? value)
    {
        writer.Write(value.HasValue ? 1UL : 0, 1);
        if (value.HasValue) inner.Write(ref writer, value.GetValueOrDefault());
        else writer.Skip(inner.Bits);
    }

    public override void Read(ref BitReader reader, ref T? value)
    {
        value = null;
        if (!ReadFlag(ref reader)) return;
        T present = default;
        inner.Read(ref reader, ref present);
        value = present;
    }

    internal override StateValue Describe(ref BitReader reader) => ReadFlag(ref reader) ? inner.Describe(ref reader) : StateValue.None;

    private protected override string LocatePart(int offset, Codec? failed) => inner.Locate(Math.Max(0, offset - 1), failed);

    bool ReadFlag(ref BitReader reader)
    {
        if (reader.Read(1) != 0) return true;
        reader.Position += inner.Bits;
        return false;
    }
}

/// <summary>Packs a handle as 0 for nobody, or the agent's index plus 1.</summary>
sealed class AgentRefCodec(AgentIdentity[] agents) : Codec<AgentRef>(BitsFor((ulong)agents.Length))
{
    internal override bool RefersToAgents => true;

    internal override CodecShape Outline() => new(ShapeKind.Handle, Bits);

    public override void Write(ref BitWriter writer, in AgentRef value)
    {
        if (value.Identity is not { } identity) writer.Skip(Bits);
        else if ((uint)identity.Index >= (uint)agents.Length || agents[identity.Index] != identity) writer.Fail(this, 0, Bits);
        else writer.Write((ulong)(writer.Renaming?[identity.Index] ?? identity.Index) + 1, Bits);
    }

    public override void Read(ref BitReader reader, ref AgentRef value) => value = Read(ref reader);

    internal AgentRef Read(ref BitReader reader)
    {
        ulong number = reader.Read(Bits);
        return number == 0 ? default : new(agents[number - 1]);
    }

    internal override StateValue Describe(ref BitReader reader) =>
        Read(ref reader).Identity is { } identity ? new(StateValueKind.Agent, identity.Name) : StateValue.None;

    internal override string Complain(ulong value) => "refers to an agent outside the system. Keep that agent in a field of the system";
}

sealed class AgentRefCodec<TAgent>(AgentRefCodec untyped) : Codec<AgentRef<TAgent>>(untyped.Bits) where TAgent : class, IAgent
{
    internal override bool RefersToAgents => true;

    internal override CodecShape Outline() => untyped.Outline();

    public override void Write(ref BitWriter writer, in AgentRef<TAgent> value) => untyped.Write(ref writer, value);

    public override void Read(ref BitReader reader, ref AgentRef<TAgent> value) => value = new(untyped.Read(ref reader));

    internal override StateValue Describe(ref BitReader reader) => untyped.Describe(ref reader);
}

/// <summary>Numbers strings as they appear. The numbers differ between workers, so this serves actions and never state.</summary>
sealed class TextCodec() : Codec<string?>(32)
{
    readonly Dictionary<string, int> numbers = [];
    readonly List<string?> texts = [null];

    public override void Write(ref BitWriter writer, in string? value)
    {
        int number = 0;
        if (value is not null && !numbers.TryGetValue(value, out number))
        {
            numbers.Add(value, number = texts.Count);
            texts.Add(value);
        }

        writer.Write((ulong)number, Bits);
    }

    public override void Read(ref BitReader reader, ref string? value) => value = texts[(int)reader.Read(Bits)];

    internal override StateValue Describe(ref BitReader reader) =>
        texts[(int)reader.Read(Bits)] is { } text ? new(StateValueKind.Symbol, text) { IsText = true } : StateValue.None;
}
