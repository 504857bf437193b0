namespace CpAgents.Engine.Exploration;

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
        Factory = factory;
        Options = options;
        Query = query;
        this.watchdog = watchdog;
        Settings = TickSettings.For(first, options);
        Budget = watchdog.Budget;
        Tick[] ticks = Copies.Start(() => Describe(factory, query, watchdog), first, options, watchdog);
        if (options.Symmetry && first.FirstOfSteps is { } ofSteps)
        {
            throw new ArgumentException($"Symmetry cannot judge {ofSteps.Name}, because it is not proved that a property of steps treats "
                + "interchangeable agents alike. Search without symmetry, or remove that property.");
        }

        Simpler = SimplerSystem.AllOf(first, watchdog);
        Workers = Array.ConvertAll(ticks, tick => new Worker(tick, options, query, Simpler));
        WorkerPool = new(Workers.Length);
        Findings = Findings.For(first);
        if (!options.Symmetry) return;
        Reduction = new(System, Settings, options.RecheckEveryStep, Budget.Limit);
        foreach (Worker worker in Workers) worker.Reduce(Reduction);
    }

    public Func<SystemBase> Factory { get; }

    public CheckOptions Options { get; }

    public Query? Query { get; }

    public TickSettings Settings { get; }

    public MemoryBudget Budget { get; }

    public StopSignal Stop => watchdog.Stop;

    /// <summary>One for each thread of the <see cref="WorkerPool"/>.</summary>
    public Worker[] Workers { get; }

    public WorkerPool WorkerPool { get; }

    /// <summary>By property: the system that it claims to refine, or null.</summary>
    public SimplerSystem?[] Simpler { get; }

    /// <summary>The first copy, whose layout is that of all.</summary>
    public SystemInstance System => Workers[0].System;

    /// <summary>What all workers had found at the last <see cref="Gather"/>.</summary>
    public Findings Findings { get; }

    /// <summary>What went wrong without touching the verdicts, in sentences for the user.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Null without symmetry.</summary>
    public Reduction? Reduction { get; }

    /// <summary>By site: what other processes, or the search before a checkpoint, covered.</summary>
    public bool[]? CoveredElsewhere { get; set; }

    /// <summary>What could not be compared with the checkpoint from which the search went on.</summary>
    public IReadOnlyList<VerdictAssumption> CheckpointAssumptions { get; set; } = [];

    /// <summary>Whether the search has met a state that breaks a constraint, as of the last <see cref="Gather"/>.</summary>
    public bool HasCut => System.Description.Properties.Index()
        .Any(property => property.Item.Kind == PropertyKind.Constraint && Findings.HasEvidenceOf(property.Index));

    /// <summary>Builds a copy. Under a query, the query is its only property.</summary>
    public static SystemDescription Describe(Func<SystemBase> factory, Query? query, Watchdog watchdog)
    {
        SystemDescription description = watchdog.Construct(factory);
        if (query is not null) description.AskOnly(query.Predicate);
        return description;
    }

    /// <summary>Leaves a state's successors in a tick's list as the search stores them. This is for paths, on one thread.</summary>
    public void Expand(Tick tick, ReadOnlySpan<ulong> state)
    {
        tick.Expand(state);
        Reduction?.Reduce(state, tick.Successors);
    }

    /// <summary>Tells the caller how far the search is. Call it at least a few times a second, in every phase.</summary>
    public void Report(string phase, long states, long queued, int? depth = null) => watchdog.Report(phase, states, queued, depth);

    /// <summary>Tells the caller of a violation at once.</summary>
    public void Announce(string property) => watchdog.Announce(property);

    /// <inheritdoc cref="Watchdog.RunWithGrace"/>
    public void RunWithGrace(TimeSpan grace, Action work) => watchdog.RunWithGrace(grace, work);

    /// <summary>Merges what the workers have found, while none of them works, and says why the search must stop now, if it must.</summary>
    public StopReason Gather()
    {
        foreach (Worker worker in Workers) Findings.Merge(worker.Findings);
        Findings.SettleLongWait();
        Findings.DropPastFault();
        foreach (Worker worker in Workers) worker.Learn(Findings);

        bool violated = Findings.Deadlock is not null;
        if (violated) Announce(nameof(PropertyKind.Deadlock));
        for (int i = 0; i < System.Description.Properties.Count; i++)
        {
            if (!Findings.HasEvidenceOf(i) || !System.Description.Properties[i].IsViolatedByWitness) continue;
            violated = true;
            Announce(System.Description.Properties[i].Name);
        }

        if (Findings.Fault is not null) return StopReason.Fault;
        bool hasFoundEnough = (violated && Options.FailFast) || Findings.Matches.Count >= Query?.Count;
        return hasFoundEnough ? StopReason.Found : StopReason.None;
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
        WorkerPool.Dispose();
        if (watchdog.Stuck is not null) return;
        foreach (Worker worker in Workers)
        {
            Array.ForEach(worker.System.Agents, worker.System.Touch);
            worker.System.LoadAll(worker.System.Start);
        }
    }
}
