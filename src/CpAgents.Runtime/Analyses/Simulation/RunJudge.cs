using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>Makes runs on one thread, and judges the properties on each. Property 0 is <c>Deadlock</c>, and the system's follow.</summary>
sealed class RunJudge
{
    public const int Deadlock = 0;

    readonly Claims claims;
    readonly Labeller labeller;
    readonly RunDeadlocks? deadlocks;
    readonly PropertyKind[] kinds;
    readonly TermMonitor[][] monitorsOf;
    readonly TermMonitor[] monitors;
    readonly bool[] held;

    // A bit for each predicate: whether it is true now, was ever true in this run, and was ever false.
    readonly ulong[] values;
    readonly ulong[] everTrue;
    readonly ulong[] everFalse;

    // The last state in which agents proposed in vain. It counts only if no clique has happened since.
    readonly ulong[] waiting;
    bool isWaiting;

    // The predicates' values, by a state's place in the walk's cache.
    ulong[] remembered = [];

    public RunJudge(Tick tick, SimulationOptions options, bool isLabelled, long cacheBytes, SimplerSystem?[] simpler)
    {
        if (tick.System.Description.FirstOfSteps is not null) Steps = new(tick, simpler);
        claims = new(tick, forSimulation: true);
        labeller = new(claims);
        Walk = new(tick, options, isLabelled || claims.Tests.Count > 0, cacheBytes, claims.ValueWords);
        if (options.CheckDeadlock ?? tick.System.Description.CheckDeadlock)
            deadlocks = new(tick, options.Scheduler == SimulationScheduler.RandomOrder);
        kinds = [.. tick.System.Description.Properties.Select(property => property.Kind)];
        monitorsOf = Array.ConvertAll(claims.Of, parts => parts.Select(MonitorOf).ToArray());
        monitors = [.. monitorsOf.SelectMany(some => some)];
        values = new ulong[claims.ValueWords];
        everTrue = new ulong[claims.ValueWords];
        everFalse = new ulong[claims.ValueWords];
        waiting = new ulong[tick.System.Words];
        Last = new ulong[tick.System.Words];
        held = new bool[kinds.Length + 1];

        TermMonitor MonitorOf(Claim claim) => new(claim.Term, tick.Budget, tick.Stop);
    }

    public RandomWalk Walk { get; }

    /// <summary>The judge of the properties of steps, if there are any.</summary>
    public RunSteps? Steps { get; }

    /// <summary>The ticks of the run so far.</summary>
    public long Ticks { get; private set; }

    /// <summary>Whether the run came to a state with no successor.</summary>
    public bool IsAtDeadEnd { get; private set; }

    /// <summary>The last state of a finished run.</summary>
    public ulong[] Last { get; }

    /// <summary>Draws the first state of a run. The caller then calls <see cref="Observe"/>.</summary>
    public void Start(long run)
    {
        Ticks = 0;
        IsAtDeadEnd = false;
        isWaiting = false;
        Array.Clear(everTrue);
        Array.Clear(everFalse);
        foreach (TermMonitor monitor in monitors) monitor.Start();
        Walk.Start(run);
    }

    /// <summary>Judges the predicates in the current state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe()
    {
        Steps?.Observe(Walk.State, isFirst: Ticks == 0);
        int at = Walk.Place * values.Length;
        if (!IsRemembered(at)) Evaluate(at);
        for (int word = 0; word < values.Length; word++)
        {
            if (at >= 0) values[word] = remembered[at + word];
            everTrue[word] |= values[word];
            everFalse[word] |= ~values[word];
        }
    }

    /// <summary>Makes a tick, or returns false at a dead end. The caller then calls <see cref="Observe"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Step()
    {
        if (!Move()) return false;
        Ticks++;
        if (monitors.Length > 0) StepMonitors();
        return true;
    }

    /// <summary>Goes on until the run has this many ticks or ends.</summary>
    [MethodImpl(Hot.Loop)]
    public void RunTo(long ticks)
    {
        StopSignal stop = Walk.Tick.Stop;
        while (Ticks < ticks && Step())
        {
            Observe();
            stop.ThrowIfRequested();
        }
    }

    /// <summary>Takes the measures, and says for each property whether it held. The walk is then of no more use for this run.</summary>
    public ReadOnlySpan<bool> Finish(Span<double> measures)
    {
        Walk.State.CopyTo(Last);
        if (!measures.IsEmpty) TakeMeasures(measures);
        if (!IsAtDeadEnd && (deadlocks is not null || monitors.Length > 0)) LookAhead();

        // A run that meets a deadlock only idles from there on, so its last state with proposals is one too.
        bool hasDeadlock = deadlocks is not null && (IsAtDeadEnd || (isWaiting && deadlocks.IsDeadlock(waiting)));
        held[Deadlock] = !hasDeadlock;
        for (int i = 0; i < kinds.Length; i++)
        {
            held[i + 1] = kinds[i] is PropertyKind.Reachable or PropertyKind.Eventually or PropertyKind.AlwaysReachable
                ? BitSet.Has(everTrue, claims.PredicateOf[i])
                : !HasFailed(i + 1);
            foreach (TermMonitor monitor in monitorsOf[i]) held[i + 1] &= monitor.Finish(values, labeller.Of([]), IsAtDeadEnd);
        }

        return held;
    }

    /// <summary>Whether the run so far breaks one of the system's properties, whatever follows.</summary>
    public bool HasFailed(int property) => kinds[property - 1] switch
    {
        PropertyKind.Always => BitSet.Has(everFalse, claims.PredicateOf[property - 1]),
        PropertyKind.Never => BitSet.Has(everTrue, claims.PredicateOf[property - 1]),
        PropertyKind.Step or PropertyKind.Refinement => Steps!.HasFailed(property - 1),
        _ => Array.Exists(monitorsOf[property - 1], monitor => monitor.HasFailed),
    };

    public bool IsDeadlock(ReadOnlySpan<ulong> state) => deadlocks!.IsDeadlock(state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Move()
    {
        int from = Walk.Place;
        IsAtDeadEnd = !Walk.Step(out TickOutcome outcome);
        if (outcome.Moved) isWaiting = false;
        else if (outcome.Proposed && !IsAtDeadEnd) NoteWaiting(from);
        return !IsAtDeadEnd;
    }

    void TakeMeasures(Span<double> measures)
    {
        SystemInstance system = Walk.Tick.System;
        system.LoadAll(Last);
        for (int i = 0; i < measures.Length; i++)
        {
            measures[i] = Walk.Tick.Observer.Measure(i, Last);
            if (double.IsFinite(measures[i])) continue;
            string name = system.Description.Measures[i].Name;
            throw new FaultException(null, name, "is not a finite number at the end of a run. Check its divisions");
        }
    }

    void NoteWaiting(int from)
    {
        Walk.StateBefore(from).CopyTo(waiting);
        isWaiting = true;
    }

    // Only a tick from the last state shows whether that is a deadlock. It is no part of the run, and neither is a fault in it.
    void LookAhead()
    {
        try
        {
            Move();
        }
        catch (FaultException)
        {
            isWaiting = false;
        }
    }

    void StepMonitors()
    {
        ReadOnlySpan<ulong> label = labeller.Of(claims.Tests.Count == 0 ? [] : Walk.Actions);
        foreach (TermMonitor monitor in monitors) monitor.Step(values, label);
    }

    // The bit for a dead end is not used otherwise here, so it marks the values that are remembered.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool IsRemembered(int at) => at >= 0 && at + values.Length <= remembered.Length && BitSet.Has(remembered.AsSpan(at), claims.DeadEnd);

    void Evaluate(int at)
    {
        claims.Evaluate(Walk.State, values);
        if (at < 0) return;
        BitSet.Set(values, claims.DeadEnd);
        Walk.Tick.Budget.Ensure(ref remembered, at + values.Length);
        values.CopyTo(remembered, at);
    }
}
