using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>Makes runs on one thread, and judges the properties on each. Property 0 is <c>Deadlock</c>, and the system's follow.</summary>
sealed class RunJudge
{
    readonly Claims claims;
    readonly Labeller labeller;
    readonly RunDeadlocks? deadlocks;
    readonly PropertyKind[] kinds;
    readonly TermMonitor[][] monitorsOf;
    readonly TermMonitor[] monitors;
    readonly ulong[] values, everTrue, everFalse, waiting;
    readonly bool[] held;
    ulong[] remembered = [];
    bool isWaiting;

    public RunJudge(Tick tick, SimulationOptions options, bool isLabelled, long cacheBytes)
    {
        claims = new(tick, forSimulation: true);
        labeller = new(claims);
        Walker = new(tick, options, isLabelled || claims.Tests.Count > 0, cacheBytes, claims.ValueWords);
        if (options.CheckDeadlock ?? tick.System.Description.CheckDeadlock)
            deadlocks = new(tick, options.Scheduler == SimulationScheduler.RandomOrder);
        kinds = [.. tick.System.Description.Properties.Select(property => property.Kind)];
        monitorsOf = [.. claims.Of.Select(parts => parts.Select(claim => new TermMonitor(claim.Term, tick.Budget, tick.Stop)).ToArray())];
        monitors = [.. monitorsOf.SelectMany(some => some)];
        (values, everTrue, everFalse) = (new ulong[claims.ValueWords], new ulong[claims.ValueWords], new ulong[claims.ValueWords]);
        (waiting, Last, held) = (new ulong[tick.System.Words], new ulong[tick.System.Words], new bool[kinds.Length + 1]);
    }

    public Walker Walker { get; }

    /// <summary>The ticks of the run so far.</summary>
    public long Ticks { get; private set; }

    /// <summary>Whether the run came to a state with no successor.</summary>
    public bool IsAtDeadEnd { get; private set; }

    /// <summary>The last state of a finished run.</summary>
    public ulong[] Last { get; }

    /// <summary>Draws the first state of a run. The caller then calls <see cref="Observe"/>.</summary>
    public void Start(long run)
    {
        (Ticks, IsAtDeadEnd, isWaiting) = (0, false, false);
        Array.Clear(everTrue);
        Array.Clear(everFalse);
        foreach (TermMonitor monitor in monitors) monitor.Start();
        Walker.Start(run);
    }

    /// <summary>Judges the predicates in the current state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe()
    {
        // The bit that is free in every set of values marks the remembered ones.
        int at = Walker.Place * values.Length;
        if (at < 0 || at + values.Length > remembered.Length || !BitSet.Has(remembered.AsSpan(at), claims.DeadEnd)) Evaluate(at);
        for (int word = 0; word < values.Length; word++)
        {
            ulong bits = at < 0 ? values[word] : values[word] = remembered[at + word];
            everTrue[word] |= bits;
            everFalse[word] |= ~bits;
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
        StopSignal stop = Walker.Tick.Stop;
        while (Ticks < ticks && Step())
        {
            Observe();
            stop.ThrowIfRequested();
        }
    }

    /// <summary>Takes the measures, and says for each property whether it held. The walker is then of no more use for this run.</summary>
    public ReadOnlySpan<bool> Finish(Span<double> measures)
    {
        SystemInstance system = Walker.Tick.System;
        Walker.State.CopyTo(Last);
        if (!measures.IsEmpty) system.LoadAll(Last);
        for (int i = 0; i < measures.Length; i++)
        {
            if (!double.IsFinite(measures[i] = Walker.Tick.Observer.Measure(i, Last)))
                throw new FaultException(null, system.Description.Measures[i].Name,
                    "is not a finite number at the end of a run. Check its divisions");
        }

        if (!IsAtDeadEnd && (deadlocks is not null || monitors.Length > 0)) LookAhead();

        // A run that meets a deadlock only idles from there on, so its last state with proposals is one too.
        held[0] = deadlocks is null || !(IsAtDeadEnd || (isWaiting && deadlocks.IsDeadlock(waiting)));
        for (int i = 0; i < kinds.Length; i++)
        {
            held[i + 1] = kinds[i] is PropertyKind.Always or PropertyKind.Never or PropertyKind.Temporal
                ? !HasFailed(i + 1)
                : BitSet.Has(everTrue, claims.PredicateOf[i]);
            foreach (TermMonitor monitor in monitorsOf[i]) held[i + 1] &= monitor.Finish(values, labeller.Of([]), IsAtDeadEnd);
        }

        return held;
    }

    /// <summary>Whether the run so far breaks one of the system's properties, whatever follows.</summary>
    public bool HasFailed(int property) => kinds[property - 1] switch
    {
        PropertyKind.Always => BitSet.Has(everFalse, claims.PredicateOf[property - 1]),
        PropertyKind.Never => BitSet.Has(everTrue, claims.PredicateOf[property - 1]),
        _ => Array.Exists(monitorsOf[property - 1], monitor => monitor.HasFailed),
    };

    public bool IsDeadlock(ReadOnlySpan<ulong> state) => deadlocks!.IsDeadlock(state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Move()
    {
        int from = Walker.Place;
        IsAtDeadEnd = !Walker.Step(out TickOutcome outcome);
        if (outcome.Moved) isWaiting = false;
        else if (outcome.Proposed && !IsAtDeadEnd) NoteWaiting(from);
        return !IsAtDeadEnd;
    }

    void NoteWaiting(int from)
    {
        Walker.StateBefore(from).CopyTo(waiting);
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
        ReadOnlySpan<ulong> label = labeller.Of(claims.Tests.Count == 0 ? [] : Walker.Actions);
        foreach (TermMonitor monitor in monitors) monitor.Step(values, label);
    }

    void Evaluate(int at)
    {
        claims.Evaluate(Walker.State, values);
        if (at < 0) return;
        BitSet.Set(values, claims.DeadEnd);
        Walker.Tick.Budget.Ensure(ref remembered, at + values.Length);
        values.CopyTo(remembered, at);
    }
}
