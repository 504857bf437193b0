namespace CpAgents.Engine;

/// <summary>What every kind of search works with: the workers and their threads, the limits, and what is known so far.</summary>
sealed class SearchSession : IDisposable
{
    readonly Watchdog watchdog;

    /// <summary>Starts a copy of the system for each thread.</summary>
    /// <param name="factory">Builds a copy.</param>
    /// <param name="first">The first copy's description.</param>
    /// <param name="options">The caller's options.</param>
    /// <param name="watchdog">Stops the search and reports its progress.</param>
    /// <param name="query">The question that replaces the system's properties, if any.</param>
    public SearchSession(Func<SystemBase> factory, SystemDescription first, CheckOptions options, Watchdog watchdog, Query? query = null)
    {
        (Factory, Options, Query, this.watchdog) = (factory, options, query, watchdog);
        Settings = TickSettings.For(first, options);
        Budget = watchdog.Budget;
        Workers = Array.ConvertAll(Copies.Start(() => Describe(factory, query, watchdog), first, options, watchdog), tick =>
            new Worker(tick, options, query));
        Crew = new(Workers.Length);
        Findings = new(first.Properties.Count);
        if (!options.Symmetry) return;
        Reduction = new(System, Settings);
        foreach (Worker worker in Workers) worker.Reduce(Reduction.Cells, options.RecheckEveryStep);
    }

    public Func<SystemBase> Factory { get; }

    public CheckOptions Options { get; }

    public Query? Query { get; }

    public TickSettings Settings { get; }

    public MemoryBudget Budget { get; }

    public StopSignal Stop => watchdog.Stop;

    /// <summary>One for each member of the <see cref="Crew"/>.</summary>
    public Worker[] Workers { get; }

    public Crew Crew { get; }

    /// <summary>The first copy, whose layout is that of all.</summary>
    public SystemInstance System => Workers[0].System;

    /// <summary>What all workers had found at the last <see cref="Gather"/>.</summary>
    public Findings Findings { get; }

    /// <summary>Null without symmetry.</summary>
    public Reduction? Reduction { get; }

    /// <summary>By site: what other processes, or the search before a checkpoint, covered.</summary>
    public bool[]? CoveredElsewhere { get; set; }

    /// <summary>Builds a copy. Under a query, the query is its only property.</summary>
    public static SystemDescription Describe(Func<SystemBase> factory, Query? query, Watchdog watchdog)
    {
        SystemDescription description = watchdog.Construct(factory);
        if (query is null) return description;
        description.Properties.Clear();
        description.Properties.Add(new("The predicate", PropertyKind.Reachable, () => query.Predicate(description.Root)));
        return description;
    }

    /// <summary>Leaves a state's successors in a tick's list as the search stores them. This is for paths, on one thread.</summary>
    public void Expand(Tick tick, ReadOnlySpan<ulong> state)
    {
        tick.Recover();
        tick.Run(state);
        Reduction?.Reduce(state, tick.Successors);
    }

    /// <summary>Tells the caller how far the search is. Call it at least a few times a second, in every phase.</summary>
    public void Report(string phase, long states, long queued, int depth) => watchdog.Report(phase, states, queued, depth);

    /// <summary>Tells the caller of a violation at once.</summary>
    public void Announce(string property) => watchdog.Announce(property);

    /// <summary>Merges what the workers have found, while none of them works, and says why the search must stop now, if it must.</summary>
    public StopReason Gather()
    {
        foreach (Worker worker in Workers) Findings.Merge(worker.Findings);
        Findings.DropPastFault();
        foreach (Worker worker in Workers) worker.Learn(Findings);

        bool violated = Findings.Deadlock is not null;
        if (violated) Announce(nameof(PropertyKind.Deadlock));
        for (int i = 0; i < Findings.Witnesses.Length; i++)
        {
            if (Findings.Witnesses[i] is null || System.Description.Properties[i].Kind == PropertyKind.Reachable) continue;
            violated = true;
            Announce(System.Description.Properties[i].Name);
        }

        return Findings.Fault is not null ? StopReason.Fault
            : (violated && Options.FailFast) || Findings.Matches.Count >= Query?.Count ? StopReason.Found
            : StopReason.None;
    }

    /// <summary>By site: whether an action was taken, or a reaction ran, on any worker.</summary>
    public bool[] Covered()
    {
        bool[] covered = [.. CoveredElsewhere ?? new bool[System.Sites.Taken.Length]];
        foreach (Worker worker in Workers) Coverage.Gather(worker.System, covered);
        Reduction?.Share(covered, System.Agents);
        return covered;
    }

    /// <summary>Also puts the agents back as they were built, since they may hold arrays that the caller will use again.</summary>
    public void Dispose()
    {
        Crew.Dispose();
        if (watchdog.Stuck is not null) return;
        foreach (Worker worker in Workers)
        {
            Array.ForEach(worker.System.Agents, worker.System.Touch);
            worker.System.LoadAll(worker.System.Start);
        }
    }
}

/// <summary>Starts the copies of a system that the threads work on, and sees that they are alike and share nothing.</summary>
static class Copies
{
    const long MostTableBytes = 64 << 20;

    public static Tick[] Start(Func<SystemDescription> describe, SystemDescription first, RunOptions options, Watchdog watchdog)
    {
        var ticks = new Tick[options.Threads ?? Math.Min(Environment.ProcessorCount, 255)];
        long tableBytes = options.RecheckEveryStep ? 0 : Math.Min(MostTableBytes, watchdog.Budget.Limit / 16 / ticks.Length);
        HashSet<object> storage = new(ReferenceEqualityComparer.Instance);
        for (int i = 0; i < ticks.Length; i++)
        {
            var system = new SystemInstance(i == 0 ? first : describe(), storage);
            system.Sites.RecheckAll = options.RecheckEveryStep;
            if (i > 0) RequireAlike(ticks[0].System, system);
            watchdog.Watch(system.Sites);
            ticks[i] = new(system, TickSettings.For(first, options), tableBytes, watchdog.Budget, watchdog.Stop);
        }

        return ticks;
    }

    static void RequireAlike(SystemInstance first, SystemInstance other)
    {
        bool alike = first.Agents.Length == other.Agents.Length && first.Sites.Taken.Length == other.Sites.Taken.Length
            && first.Start.AsSpan().SequenceEqual(other.Start);
        for (int i = 0; alike && i < first.Agents.Length; i++)
        {
            (AgentSlot a, AgentSlot b) = (first.Agents[i], other.Agents[i]);
            alike = a.TypeName == b.TypeName && a.Bits == b.Bits && a.Period == b.Period && a.Resources.Count == b.Resources.Count;
            for (int resource = 0; alike && resource < a.Resources.Count; resource++)
                alike = a.Resources[resource].Index == b.Resources[resource].Index;
            for (int setting = 0; alike && setting < a.Settings.Count; setting++)
                alike = a.Settings[setting].Value is not (IConvertible and var value) || value.Equals(b.Settings[setting].Value);
        }

        if (alike) return;
        throw new FaultException(null, "The factory",
            "built a different system when it was called again. It must not depend on chance, time or earlier calls");
    }
}
