namespace CpAgents.Engine.Analyses;

/// <summary>
/// Gathers the outcomes of runs, a round of them at a time. Threads finish runs in any order, but they are counted in the order of
/// their numbers and only up to the first that is missing, so no race decides a figure.
/// </summary>
sealed class RunTotals(int properties, int measures, int roundSize, MemoryBudget budget)
{
    readonly bool[] held = new bool[roundSize * properties];
    readonly double[] taken = new double[roundSize * measures];
    readonly long[] ticks = new long[roundSize];

    // By slot: one more than the number of the run whose outcome it holds.
    readonly long[] finished = new long[roundSize];
    readonly double[][] values = [.. Enumerable.Repeat<double[]>([], measures)];

    public long Runs { get; private set; }

    public long Ticks { get; private set; }

    public long[] Successes { get; } = new long[properties];

    public long?[] FirstFailures { get; } = new long?[properties];

    public ArraySegment<double> ValuesOf(int measure) => new(values[measure], 0, (int)Runs);

    /// <summary>Makes room for the measures of this many runs in all.</summary>
    public void Reserve(long runs)
    {
        foreach (ref double[] some in values.AsSpan()) budget.Ensure(ref some, runs);
    }

    /// <summary>Finishes a run of the current round. Any thread may call this.</summary>
    public void Finish(long run, RunJudge judge)
    {
        int slot = (int)(run % roundSize);
        ReadOnlySpan<bool> outcome = judge.Finish(taken.AsSpan(slot * measures, measures));
        outcome.CopyTo(held.AsSpan(slot * properties));
        ticks[slot] = judge.Ticks;
        Volatile.Write(ref finished[slot], run + 1);
    }

    /// <summary>Counts the finished runs that are next in order.</summary>
    public void Count()
    {
        while (true)
        {
            int slot = (int)(Runs % roundSize);
            if (Volatile.Read(ref finished[slot]) != Runs + 1) return;
            Ticks += ticks[slot];
            for (int measure = 0; measure < measures; measure++) values[measure][Runs] = taken[(slot * measures) + measure];
            for (int property = 0; property < properties; property++)
            {
                if (held[(slot * properties) + property]) Successes[property]++;
                else FirstFailures[property] ??= Runs;
            }

            Runs++;
        }
    }
}
