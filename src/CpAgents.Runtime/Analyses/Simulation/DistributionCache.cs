using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Numbers the states that runs meet first, and keeps their distributions, so that a tick from one of them is a single draw. Once it
/// is full it stays as it is. A draw from it is the draw that the tick would give.
/// </summary>
/// <param name="bytes">The memory that it may take.</param>
/// <param name="userWords">What the caller keeps for each place, which counts too.</param>
/// <param name="budget">The limit on all memory.</param>
sealed class DistributionCache(long bytes, int userWords, MemoryBudget budget)
{
    // What the table of states and an entry take for each state, and what a successor and its total take.
    const long WordsPerState = 6;
    const long WordsPerEdge = 2;

    // Arrays double and their old copies stay counted, so a word that is kept costs up to four.
    readonly long mostWords = bytes / sizeof(ulong) / 4;
    readonly WordNumbers states = new(budget);
    Entry[] entries = [];
    int[] successors = [];
    double[] totals = [];
    int edges;

    public ReadOnlySpan<ulong> this[int place] => states[place];

    /// <summary>The place of a state, or -1 if it has none and there is no room.</summary>
    public int PlaceOf(ReadOnlySpan<ulong> state) => HasRoom(1, state.Length) ? Add(state) : states.Find(state);

    /// <summary>Keeps the distribution of the state at a place, if there is room. It must have a successor.</summary>
    public void Keep(int place, SuccessorDistribution distribution, TickOutcome outcome)
    {
        int count = distribution.Count;
        if (!HasRoom(count, distribution[0].Length)) return;
        budget.Ensure(ref successors, (long)edges + count);
        for (int i = 0; i < count; i++) successors[edges + i] = Add(distribution[i]);
        if (!distribution.Totals.IsEmpty)
        {
            budget.Ensure(ref totals, (long)edges + count);
            distribution.Totals.CopyTo(totals.AsSpan(edges));
        }

        entries[place] = new(edges, count, outcome);
        edges += count;
    }

    /// <summary>Moves to the place of a successor, if the distribution at the place is kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryDraw(ref int place, RandomSource random, out TickOutcome outcome)
    {
        Entry entry = entries[place];
        outcome = entry.Outcome;
        if (entry.Count == 0) return false;

        // Either every distribution of a system has totals, or none has.
        ReadOnlySpan<double> itsTotals = totals.Length == 0 ? default : totals.AsSpan(entry.First, entry.Count);
        place = successors[entry.First + random.Pick(entry.Count, itsTotals)];
        return true;
    }

    bool HasRoom(int moreStates, int stateWords)
    {
        long used = states.Size + (states.Count * (userWords + WordsPerState)) + (edges * WordsPerEdge);
        long needed = moreStates * (stateWords + userWords + WordsPerState + WordsPerEdge);
        return used + needed <= mostWords;
    }

    int Add(ReadOnlySpan<ulong> state)
    {
        int place = states.Add(state);
        budget.Ensure(ref entries, states.Count);
        return place;
    }

    readonly record struct Entry(int First, int Count, TickOutcome Outcome);
}
