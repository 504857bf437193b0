namespace CpAgents.Contract;

enum ShapeKind
{
    /// <summary>Bits that name no agent.</summary>
    Plain,

    /// <summary>Zero, or an agent's index plus 1.</summary>
    Handle,

    /// <summary>The parts, one after another.</summary>
    Row,

    /// <summary>A count, which is the first part, and then that many of the second part, sorted by their words.</summary>
    SortedItems,

    /// <summary>One bit for each value of the only part.</summary>
    ItemBits,

    /// <summary>The only part, once for each key.</summary>
    PerAgent,
}

/// <summary>Where a codec's bits name agents, so that symmetry can rename them without unpacking.</summary>
sealed record CodecShape(ShapeKind Kind, int Bits, params CodecShape[] Parts)
{
    public AgentRef[] Keys { get; init; } = [];

    public static CodecShape Plain(int bits) => new(ShapeKind.Plain, bits);

    public static CodecShape Of(Codec codec) => codec.RefersToAgents ? codec.Outline() : Plain(codec.Bits);

    public static CodecShape Row(int bits, IEnumerable<Codec> parts, int plainBitsBefore = 0) =>
        new(ShapeKind.Row, bits, [Plain(plainBitsBefore), .. parts.Select(Of)]);
}
