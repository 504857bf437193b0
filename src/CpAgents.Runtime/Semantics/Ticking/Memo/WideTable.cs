namespace CpAgents.Engine.Semantics;

/// <summary>Remembers what steps did to agents that lie in several words. It switches itself off for a while if it seldom hits.</summary>
/// <param name="words">The words in which the agents lie.</param>
/// <param name="masks">Their bits in each.</param>
sealed class WideTable(int[] words, ulong[] masks)
{
    public const int MostWords = 8;

    const int MostEntriesLog = 14;

    // The hit rate is judged after each window of look-ups.
    const int Window = 1 << 14;
    const int FewestHits = Window / 8;
    const int PauseLength = 16 * Window;

    const ulong Empty = 0;
    const ulong Accepted = 1;
    const ulong Refused = 2;

    readonly ulong[] key = new ulong[words.Length];

    // An entry is its answer, its key, and the change to each word.
    ulong[] entries = [];
    int entriesLog;
    nint placeOfKey;
    int evictions;
    int lookups;
    int hits;
    int missesToSkip;

    int EntryWords => 1 + (2 * key.Length);

    /// <summary>Applies what is known for this state, or returns false and notes the key for <see cref="Put"/>.</summary>
    public bool TryApply(StateRef state, out bool accepted)
    {
        accepted = false;
        if (missesToSkip > 0) return false;
        if (++lookups == Window) EndWindow();
        for (int i = 0; i < key.Length; i++) key[i] = state[words[i]] & masks[i];
        if (entriesLog == 0) return false;

        placeOfKey = PlaceOf(new(key, 0));
        var entry = new StateRef(entries, placeOfKey);
        if (entry[0] == Empty || !entry.Skip(1).Matches<ManyWords>(new(key, 0), key.Length)) return false;
        hits++;
        StateRef changes = entry.Skip(1 + words.Length);
        for (int i = 0; i < words.Length; i++) state[words[i]] ^= changes[i];
        accepted = entry[0] == Accepted;
        return true;
    }

    /// <summary>Remembers the result for the key of the last miss.</summary>
    public void Put(StateRef result, bool accepted, MemoBudget budget)
    {
        if (missesToSkip > 0)
        {
            missesToSkip--;
            return;
        }

        if (entriesLog == 0 || entries[placeOfKey] != Empty) evictions++;
        if (evictions > (1 << entriesLog) / 8) Grow(budget);
        if (entriesLog == 0) return;

        var entry = new StateRef(entries, placeOfKey);
        entry[0] = accepted ? Accepted : Refused;
        StateRef changes = entry.Skip(1 + key.Length);
        for (int i = 0; i < key.Length; i++)
        {
            entry[1 + i] = key[i];
            changes[i] = (result[words[i]] & masks[i]) ^ key[i];
        }
    }

    void EndWindow()
    {
        bool isWorthKeeping = hits >= FewestHits;
        missesToSkip = isWorthKeeping ? 0 : PauseLength;
        lookups = 0;
        hits = 0;
    }

    nint PlaceOf(StateRef wanted) => (nint)(wanted.Hash<ManyWords>(key.Length) >> (64 - entriesLog)) * EntryWords;

    void Grow(MemoBudget budget)
    {
        evictions = 0;
        int newLog = entriesLog + 2;
        if (newLog > MostEntriesLog || !budget.TryTake(((long)sizeof(ulong) * EntryWords) << newLog)) return;
        ulong[] old = entries;
        entriesLog = newLog;
        entries = new ulong[EntryWords << entriesLog];
        for (int at = 0; at < old.Length; at += EntryWords)
        {
            if (old[at] != Empty) Array.Copy(old, at, entries, PlaceOf(new(old, at + 1)), EntryWords);
        }

        placeOfKey = PlaceOf(new(key, 0));
    }
}
