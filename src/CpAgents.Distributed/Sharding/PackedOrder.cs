namespace CpAgents.Distributed;

/// <summary>
/// Orders states as numbers, first word first. The order in which a shard holds a level depends on races, so every tie is broken by this
/// one, and no result depends on the number of workers or threads.
/// </summary>
static class PackedOrder
{
    /// <summary>Whether a state is less than another. Null stands above all.</summary>
    public static bool IsBelow(ReadOnlySpan<ulong> state, ulong[]? other) => other is null || state.SequenceCompareTo(other) < 0;

    public static ulong[]? Least(IEnumerable<ulong[]?> states) =>
        states.Aggregate((ulong[]?)null, (least, state) => state is not null && IsBelow(state, least) ? state : least);

    public static FaultReport? Least(IEnumerable<FaultReport?> faults) =>
        faults.Aggregate((FaultReport?)null, (least, fault) => fault is not null && IsBelow(fault.State, least?.State) ? fault : least);

    /// <summary>A byte of a state, counted from the most significant.</summary>
    public static byte ByteOf(ReadOnlySpan<ulong> state, int index) => (byte)(state[index / 8] >> Shift(index));

    public static void SetByte(Span<ulong> state, int index, byte value) =>
        state[index / 8] ^= (ulong)(ByteOf(state, index) ^ value) << Shift(index);

    public static bool StartAlike(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second, int bytes) =>
        first[..(bytes / 8)].SequenceEqual(second[..(bytes / 8)]) && (first[bytes / 8] ^ second[bytes / 8]) >> Shift(bytes) >> 8 == 0;

    static int Shift(int index) => 56 - (index % 8 * 8);
}
