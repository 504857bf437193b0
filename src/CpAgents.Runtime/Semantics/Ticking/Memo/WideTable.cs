namespace CpAgents.Engine.Semantics;

/// <summary>Remembers what steps did to agents that lie in several words. It switches itself off while it seldom hits.</summary>
/// <param name="words">The words in which the agents lie.</param>
/// <param name="masks">Their bits in each.</param>
sealed class WideTable(int[] words, ulong[] masks)
{
    public const int MostWords = 8;

    const int MostEntriesLog = 14, Window = 1 << 14;
    const ulong Accepted = 1, Refused = 2;

    readonly ulong[] key = new ulong[words.Length];

    // An entry is its verdict, its key, and the change to each word.
    ulong[] entries = [];
    nint place;
    int log, evictions, lookups, hits, pause;

    int Stride => 1 + (2 * key.Length);

    /// <summary>
    /// Applies what is known for this state and gives the verdict, or returns false and notes the key for <see cref="Put"/>.
    /// </summary>
    public bool TryApply(StateRef state, out bool accepted)
    {
        accepted = false;
        if (pause > 0) return false;
        if (++lookups == Window) (pause, lookups, hits) = (hits < Window / 8 ? 16 * Window : 0, 0, 0);
        for (int i = 0; i < key.Length; i++) key[i] = state[words[i]] & masks[i];
        if (log == 0) return false;
        place = PlaceOf(new(key, 0));
        var entry = new StateRef(entries, place);
        if (entry[0] == 0 || !entry.Skip(1).Matches<ManyWords>(new(key, 0), key.Length)) return false;
        hits++;
        for (int i = 0; i < words.Length; i++) state[words[i]] ^= entry[1 + words.Length + i];
        accepted = entry[0] == Accepted;
        return true;
    }

    /// <summary>Remembers the result for the key of the last miss.</summary>
    public void Put(StateRef result, bool accepted, MemoBudget allowance)
    {
        if (pause > 0)
        {
            pause--;
            return;
        }

        if ((log == 0 || entries[place] != 0) && ++evictions > (1 << log) / 8) Grow(allowance);
        if (log == 0) return;
        var entry = new StateRef(entries, place);
        entry[0] = accepted ? Accepted : Refused;
        for (int i = 0; i < key.Length; i++) (entry[1 + i], entry[1 + key.Length + i]) = (key[i], (result[words[i]] & masks[i]) ^ key[i]);
    }

    nint PlaceOf(StateRef wanted) => (nint)(wanted.Hash<ManyWords>(key.Length) >> (64 - log)) * Stride;

    void Grow(MemoBudget allowance)
    {
        evictions = 0;
        if (log + 2 > MostEntriesLog || !allowance.TryTake((8L * Stride) << (log + 2))) return;
        ulong[] old = entries;
        log += 2;
        entries = new ulong[Stride << log];
        for (int at = 0; at < old.Length; at += Stride)
        {
            if (old[at] != 0) Array.Copy(old, at, entries, PlaceOf(new(old, at + 1)), Stride);
        }

        place = PlaceOf(new(key, 0));
    }
}
