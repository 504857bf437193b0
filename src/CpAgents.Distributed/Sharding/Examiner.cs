using System.Runtime.CompilerServices;

namespace CpAgents.Distributed;

/// <summary>One thread of a shard. It examines states in any order, and keeps the least that decides each property, or faults.</summary>
sealed class Examiner(Worker worker, SearchSession session, int shards)
{
    readonly int words = worker.System.Words;

    // Room for the state that is examined, if that is compressed in the list.
    readonly ulong[] source = new ulong[worker.System.Words];
    ulong[]? last;
    bool routes;

    public Router Router { get; } = new(worker.System.Words, shards, session.Budget);

    /// <summary>By property, and last for the deadlock: the least witness in this level.</summary>
    public ulong[]?[] Least { get; } = new ulong[]?[worker.Findings.Witnesses.Length + 1];

    /// <summary>The least state of this level from which a wait was followed far in vain.</summary>
    public LongWaitReport? LongWait { get; private set; }

    public FaultReport? Fault { get; private set; }

    public bool IsDeadlockUndecided => worker.Findings.IsDeadlockUndecided;

    /// <summary>Tells a worker which properties need no more judging.</summary>
    public static void Teach(Worker worker, bool[] decided, bool hasWaitedTooLong)
    {
        // A worker asks only whether there is a witness, not which.
        var some = new Witness(0, []);
        var known = Findings.For(worker.System.Description);
        known.Deadlock = decided[^1] ? some : null;
        known.HasWaitedTooLong = hasWaitedTooLong;
        for (int i = 0; i < known.Witnesses.Length; i++) known.Witnesses[i] = decided[i] ? some : null;
        worker.Learn(known);
    }

    public void Begin(ExpandOrder order)
    {
        last = order.Last;
        routes = order.Fate != SuccessorFate.Drop;
        Fault = null;
        Array.Clear(Least);
        LongWait = null;
        Teach(worker, order.Decided, order.HasWaitedTooLong);
    }

    public void Examine(StateList states, long start, long end)
    {
        // A fault does not end the level: which of its states come before the faulty one is a matter of chance.
        for (long number = start; number < end; number++)
        {
            try
            {
                if (words == 1) Examine<OneWord>(states, ref number, end);
                else Examine<ManyWords>(states, ref number, end);
            }
            catch (FaultException fault)
            {
                Collect();
                if (PackedOrder.IsBelow(states[number], Fault?.State)) Fault = FaultReport.Of(fault, states[number].ToArray());
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    void Examine<TWidth>(StateList states, ref long number, long end) where TWidth : struct, IWidth
    {
        StopSignal stop = session.Stop;
        Successors successors = worker.Tick.Successors;
        for (; number < end; number++)
        {
            stop.ThrowIfRequested();
            StateRef state = states.Read<TWidth>(number, source);
            if (last is not null && state.AsSpan(words).SequenceCompareTo(last) > 0) continue;
            if (Least[^1] is { } deadlock) worker.SeekDeadlock(PackedOrder.IsBelow(state.AsSpan(words), deadlock));
            if (LongWait is { } wait) worker.FollowLongWaits(PackedOrder.IsBelow(state.AsSpan(words), wait.State));
            worker.Examine<TWidth>(state, number);
            if (routes) Router.Take<TWidth>(state, successors);
            Collect();
        }
    }

    // A worker keeps the first witness that it meets, so each is taken away from it at once.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Collect()
    {
        Findings found = worker.Findings;
        Witness?[] witnesses = found.Witnesses;
        for (int i = 0; i < witnesses.Length; i++)
        {
            if (witnesses[i] is not { } witness) continue;
            if (PackedOrder.IsBelow(witness.State, Least[i])) Least[i] = witness.State;
            witnesses[i] = null;
        }

        if (found.Deadlock is { } deadlock)
        {
            Least[^1] = deadlock.State;
            found.Deadlock = null;
        }

        if (found.LongWait is { } wait)
        {
            LongWait = new(wait.Start.State, wait.IsDeadlock);
            found.LongWait = null;
        }
    }
}
