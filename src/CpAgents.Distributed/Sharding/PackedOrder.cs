namespace CpAgents.Distributed;

/// <summary>
/// Orders states as numbers, first word first. The order in which a shard holds a level depends on races, so every tie is broken by this
/// one, and no result depends on the number of workers or threads.
/// </summary>
static class PackedOrder
{
    /// <summary>Whether a state is less than another. Null stands above all.</summary>
    public static bool IsBelow(ReadOnlySpan<ulong> state, ulong[]? other) => other is null || state.SequenceCompareTo(other) < 0;

    public static ulong[]? Least(IEnumerable<ulong[]?> states) => Least(states, state => state);

    /// <summary>Of some findings, the one with the least state, or null if there is none.</summary>
    public static T? Least<T>(IEnumerable<T?> findings, Func<T, ulong[]?> stateOf) where T : class
    {
        T? least = null;
        foreach (T? finding in findings)
        {
            if (finding is not null && (least is null || IsBelow(stateOf(finding), stateOf(least)))) least = finding;
        }

        return least;
    }

    /// <summary>A byte of a state, counted from the most significant.</summary>
    public static byte ByteOf(ReadOnlySpan<ulong> state, int index) => (byte)(state[index / 8] >> Shift(index));

    public static void SetByte(Span<ulong> state, int index, byte value)
    {
        state[index / 8] &= ~(0xFFUL << Shift(index));
        state[index / 8] |= (ulong)value << Shift(index);
    }

    /// <summary>Whether two states agree in their first bytes, which must be fewer than all.</summary>
    public static bool StartAlike(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second, int bytes)
    {
        int word = bytes / 8;
        ulong earlierBytes = ~(ulong.MaxValue >> (bytes % 8 * 8));
        return first[..word].SequenceEqual(second[..word]) && ((first[word] ^ second[word]) & earlierBytes) == 0;
    }

    static int Shift(int index) => 56 - (index % 8 * 8);
}
