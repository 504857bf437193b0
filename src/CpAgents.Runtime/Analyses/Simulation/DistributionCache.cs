using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Numbers the states that runs meet first, and keeps their <see cref="SuccessorDistribution"/>, so that a tick from one of them is a single draw.
/// Once it is full it stays as it is. A draw from it is the draw that the tick would give.
/// </summary>
sealed class DistributionCache(long bytes, MemoryBudget budget)
{
    // Arrays double and their old copies stay counted, so a word that is kept costs up to four.
    readonly long mostWords = bytes / sizeof(ulong) / 4;
    readonly WordNumbers states = new(budget);
    Entry[] entries = [];
    int[] successors = [];
    double[] totals = [];
    int used;
    long extraWords;

    public ReadOnlySpan<ulong> this[int place] => states[place];

    /// <summary>The place of a state, or -1 if it has none and there is no room.</summary>
    /// <param name="state">The state.</param>
    /// <param name="userWords">What the caller keeps for each place.</param>
    public int PlaceOf(ReadOnlySpan<ulong> state, int userWords) =>
        HasRoom(1, state.Length + userWords) ? Add(state, userWords) : states.Find(state);

    /// <summary>Keeps the distribution of the state at a place, if there is room.</summary>
    public void Keep(int place, SuccessorDistribution distribution, TickOutcome outcome, int userWords)
    {
        if (distribution.Count == 0 || !HasRoom(distribution.Count, distribution[0].Length + userWords)) return;
        budget.Ensure(ref successors, (long)used + distribution.Count);
        budget.Ensure(ref totals, distribution.Totals.IsEmpty ? 0 : (long)used + distribution.Count);
        for (int i = 0; i < distribution.Count; i++) successors[used + i] = Add(distribution[i], userWords);
        if (!distribution.Totals.IsEmpty) distribution.Totals.CopyTo(totals.AsSpan(used));
        entries[place] = new(used, distribution.Count, outcome);
        used += distribution.Count;
    }

    /// <summary>Moves to the place of a successor, if the distribution at the place are kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryDraw(ref int place, RandomSource random, out TickOutcome outcome)
    {
        (int first, int count, outcome) = entries[place];
        if (count == 0) return false;
        place = successors[first + random.Pick(count, totals.Length == 0 ? default : totals.AsSpan(first, count))];
        return true;
    }

    bool HasRoom(int more, int wordsEach) => states.Size + extraWords + (2L * used) + (more * (wordsEach + 8L)) <= mostWords;

    int Add(ReadOnlySpan<ulong> state, int userWords)
    {
        int known = states.Count, place = states.Add(state);
        if (place == known) extraWords += userWords + 6;
        budget.Ensure(ref entries, states.Count);
        return place;
    }

    readonly record struct Entry(int First, int Count, TickOutcome Outcome);
}
