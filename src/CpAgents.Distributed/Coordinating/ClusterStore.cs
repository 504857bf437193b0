namespace CpAgents.Distributed;

/// <summary>Workers that are ready for a search, until this is disposed.</summary>
interface IWorkerConnection : IDisposable
{
    /// <summary>The first is the one that requests pass through.</summary>
    Peer[] Peers { get; }
}

/// <summary>Gets the workers for a search.</summary>
/// <param name="stop">Ends the wait for them.</param>
/// <param name="earlier">The connection in which this check lost a worker, if it did. It is disposed.</param>
delegate IWorkerConnection Connector(StopSignal stop, IWorkerConnection? earlier);

/// <summary>What the workers of a search are told, and where they come from.</summary>
sealed record ClusterPlan(ModelBinding Model, SharedOptions Options, Connector Connect, Timeouts Timeouts);

/// <summary>
/// Keeps the states in the shards of a cluster. One step is a whole level: this process only starts it, and merges what was found.
/// </summary>
sealed class ClusterStore : StateStore
{
    readonly SearchSession session;
    readonly ShardGroup shards;
    readonly ClusterFindings findings;
    readonly long mostStates;
    ClusterCheckpoints? checkpoints;
    long states, numbered;

    public ClusterStore(SearchSession session, ClusterPlan plan)
    {
        this.session = session;
        shards = new(session, plan);
        findings = new(session, shards);
        mostStates = session.Options.MaxStates ?? long.MaxValue;
    }

    public override bool CanResume => checkpoints is { HasCheckpoint: true };

    public override long States => states;

    /// <summary>The states of the levels that are whole, as far as the limit on states admits them.</summary>
    public override long Numbered => numbered;

    /// <summary>The bytes that count towards the workers' limits, in all.</summary>
    public long Memory { get; private set; }

    public IReadOnlyList<WorkerUsage> Usage { get; private set; } = [];

    public override void Open()
    {
        // A fault at the start is met here, with the exception behind it, and before any process is started for nothing.
        session.Workers[0].Tick.Initialize();
        if (session.Options.CheckpointDirectory is not null) checkpoints = new(session, shards, findings);
        if (checkpoints?.Resume() is { } mark)
        {
            Cursor.Restore(mark);
            numbered = mark.States;
            states = mark.States;
            shards.Open(checkpoints.States);
            return;
        }

        shards.Open(checkpoints?.States);
        Admit(shards.Ledger.SizeOf(0), level: 0);
        Cursor.Start(numbered);
    }

    public override StopReason Step()
    {
        session.Stop.ThrowIfRequested();
        int level = Cursor.Level;
        SuccessorFate fate = FateOfSuccessors();
        ulong[]? last = fate == SuccessorFate.Drop ? BoundOfLeast(level, Queued) : null;

        shards.Reported = ReportLevel;
        Reply[] replies = shards.Give(new ExpandOrder(level, fate, findings.Decided(), last, session.Findings.HasWaitedTooLong));
        shards.Reported = _ => session.Report("building traces", States, 0, Depth);
        findings.Merge(replies, level);
        StopReason stop = session.Gather();
        if (stop == StopReason.Fault) return stop;

        long found = NewStates(replies);
        Cursor.Next = Cursor.LevelEnd;
        if (found == 0) return stop;
        if (fate == SuccessorFate.Store) Admit(found, level + 1);
        if (fate == SuccessorFate.Probe) Cursor.Cut = level == session.Options.MaxDepth ? StopReason.DepthLimit : StopReason.StateLimit;
        return stop;
    }

    public override void Mark()
    {
        // What a limit has shaped does not belong in a checkpoint, which may be resumed with other limits.
        if (Cursor.Cut == StopReason.None && !session.Findings.IsDeadlockUndecided) checkpoints?.Mark(Cursor.ToMark(numbered));
    }

    public override void Save(StopReason reason) => checkpoints?.WriteLast(reason);

    /// <summary>Every path is known by the time the search ends, so the workers are freed at once.</summary>
    public override void Close()
    {
        using (shards) Usage = shards.Close();
    }

    public override List<ulong[]> PathTo(Witness witness, Tick tick) => [.. findings.PathTo(witness)];

    public override void Dispose() => checkpoints?.Dispose();

    long NewStates(Reply[] replies) => shards.RequireDone(replies).Sum(reply => reply.Level!.NewStates);

    void Admit(long found, int level)
    {
        long room = mostStates - numbered;
        if (found > room) Cursor.Cut = StopReason.StateLimit;
        numbered += Math.Min(found, room);
        states = numbered;
        Cursor.Depth = level;
    }

    SuccessorFate FateOfSuccessors()
    {
        if (Cursor.Cut != StopReason.None) return SuccessorFate.Drop;
        bool isAtLimit = numbered == mostStates || Cursor.Level == session.Options.MaxDepth;
        return isAtLimit ? SuccessorFate.Probe : SuccessorFate.Store;
    }

    /// <summary>A bound that just <paramref name="count"/> states of a level do not exceed, found byte by byte.</summary>
    ulong[] BoundOfLeast(int level, long count)
    {
        ulong[] bound = [.. Enumerable.Repeat(ulong.MaxValue, session.System.Words)];
        for (int bytes = 0; ; bytes++)
        {
            Reply[] replies = shards.RequireDone(shards.Give(new HistogramOrder(level, [.. bound], bytes)));
            int value = 0;
            while (StatesWith(value) < count)
            {
                count -= StatesWith(value);
                value++;
            }

            PackedOrder.SetByte(bound, bytes, (byte)value);
            if (StatesWith(value) == count) return bound;

            long StatesWith(int nextByte) => replies.Sum(reply => reply.Histogram![nextByte]);
        }
    }

    void ReportLevel(Coordinator coordinator)
    {
        states = Math.Clamp(coordinator.States, numbered, mostStates);
        Cursor.Depth = states > numbered ? Cursor.Level + 1 : Cursor.Level;
        Memory = coordinator.Memory;
        session.Report("searching", states, coordinator.Queued, Depth);
    }
}
