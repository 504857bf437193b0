using System.Runtime.CompilerServices;

namespace CpAgents.Engine;

/// <summary>How much memory one worker's tables may still take. They are caches: a full one forgets, and is never wrong.</summary>
sealed class TableAllowance(long bytes, MemoryBudget budget)
{
    long used;

    public bool IsEnabled { get; } = bytes > 0;

    public bool TryTake(long more)
    {
        if (used + more > bytes || !budget.TryTake(more)) return false;
        used += more;
        return true;
    }

    public void Reset()
    {
        budget.Release(used);
        used = 0;
    }
}

/// <summary>
/// Remembers an answer for each value of some bits of one word. An agent sees only itself, so its own bits decide what it says.
/// A table with no mask set aside for it never hits.
/// </summary>
class LocalTable(int word, ulong mask)
{
    const ulong NoKey = ulong.MaxValue;
    const ulong Spread = 0x9E3779B97F4A7C15;
    const int MostEntriesLog = 16;

    static readonly ulong[] Empty = [NoKey, 0, NoKey, 0];

    // Pairs of a key and an answer. An entry lies at its key's place or at the one beside it.
    ulong[] entries = Empty;
    int shift = 63;
    int evictions;

    public nint Word { get; } = word;

    /// <summary>The bits of the key. All 64 are never used, so that there is a value left for "no key".</summary>
    public ulong Mask { get; } = mask;

    /// <summary>The entry at which a key is expected: word 0 is the key that is there, and word 1 its answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef Entry(ulong key) => new(entries, Place(key) * 2);

    /// <summary>Looks at both places of a key, and moves a find to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ulong key, out ulong answer)
    {
        StateRef first = Entry(key), second = new(entries, (Place(key) ^ 1) * 2);
        if (second[0] == key) (first[0], first[1], second[0], second[1]) = (second[0], second[1], first[0], first[1]);
        answer = first[1];
        return first[0] == key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(ulong key, ulong answer, TableAllowance allowance)
    {
        // A table grows while its keys keep displacing each other.
        if (Entry(key)[0] != NoKey || entries == Empty)
        {
            if (++evictions > entries.Length >> 4) Grow(allowance);
            if (entries == Empty) return;
        }

        Store(key, answer);
    }

    public void Forget() => (entries, shift, evictions) = (Empty, 63, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    nint Place(ulong key) => (nint)((key * Spread) >> shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Store(ulong key, ulong answer)
    {
        StateRef first = Entry(key), second = new(entries, (Place(key) ^ 1) * 2);
        if (first[0] != NoKey) (second[0], second[1]) = (first[0], first[1]);
        (first[0], first[1]) = (key, answer);
    }

    void Grow(TableAllowance allowance)
    {
        evictions = 0;
        int log = entries == Empty ? 4 : 64 - shift + 2;
        if (log > MostEntriesLog || !allowance.TryTake(16L << log)) return;
        ulong[] old = entries;
        (entries, shift) = (new ulong[2 << log], 64 - log);
        entries.AsSpan().Fill(NoKey);
        for (int i = 0; i < old.Length; i += 2)
        {
            if (old[i] != NoKey) Store(old[i], old[i + 1]);
        }
    }
}
