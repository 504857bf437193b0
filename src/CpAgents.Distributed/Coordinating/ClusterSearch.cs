namespace CpAgents.Distributed;

/// <summary>Workers that are ready for a search, until this is disposed.</summary>
interface IWorkerPool : IDisposable
{
    /// <summary>The first is the one that requests pass through.</summary>
    Peer[] Peers { get; }
}

/// <summary>What the workers of a search are told, and where they come from.</summary>
sealed record ClusterPlan(ModelBinding Model, SharedOptions Options, Func<StopSignal, IWorkerPool> Connect, Patience Patience);

/// <summary>The search on a cluster. The workers hold every state; this process only starts each level and merges what was found.</summary>
sealed class ClusterSearch(SearchSession session, ClusterPlan plan) : StateSearch
{
    ClusterFindings? findings;
    long states;
    int depth;

    public override long States => states;

    public override int Depth => depth;

    /// <summary>The bytes that count towards the workers' limits, in all.</summary>
    public long Memory { get; private set; }

    public IReadOnlyList<WorkerUsage> Usage { get; private set; } = [];

    public override StopReason Run()
    {
        // A fault at the start is met here, with the exception behind it, and before any process is started for nothing.
        session.Workers[0].Tick.Initialize();
        session.Report("connecting", 0, 0, 0);
        try
        {
            using IWorkerPool pool = plan.Connect(session.Stop);
            using var team = new Team(pool.Peers, session, plan.Patience);
            try
            {
                return Search(team, Open(team, pool.Peers));
            }
            finally
            {
                Usage = team.Close();
            }
        }
        catch (ClusterException stop)
        {
            StopMessage = stop.Message;
            return stop.Reason;
        }
    }

    public override List<ulong[]> PathTo(Witness witness, Tick tick) => [.. findings!.PathTo(witness)];

    /// <summary>The workers are freed when the search ends, since every path is known by then.</summary>
    public override void Dispose() { }

    static long NewStates(Reply[] replies) => replies.Sum(reply => reply.Level!.NewStates);

    /// <summary>A bound that just <paramref name="count"/> states of a level do not exceed, found byte by byte.</summary>
    static ulong[] BoundOfLeast(Team team, int level, long count, int words)
    {
        ulong[] bound = [.. Enumerable.Repeat(ulong.MaxValue, words)];
        for (int bytes = 0; ; bytes++)
        {
            Reply[] replies = team.RequireDone(team.Give(new TallyOrder(level, [.. bound], bytes)));
            (int value, long alike) = (0, 0);
            for (; (alike = replies.Sum(reply => reply.RunTotals![value])) < count; value++) count -= alike;
            PackedOrder.SetByte(bound, bytes, (byte)value);
            if (alike == count) return bound;
        }
    }

    long Open(Team team, Peer[] peers)
    {
        string[] settings = [.. plan.Model.Parameters.Where(parameter => parameter.IsGiven).Select(given => $"{given.Name}={given.Text}")];
        string model = plan.Model.Model.Type.FullName!.Replace('+', '.');
        byte[] identity = Identity.Of(session);
        return NewStates(team.RequireDone(team.Open(shard => new(model, settings, plan.Options, identity, peers, shard))));
    }

    StopReason Search(Team team, long size)
    {
        findings = new(session, team);
        long most = session.Options.MaxStates ?? long.MaxValue, counted = 0;
        for (int level = 0; size > 0; level++)
        {
            long room = most - counted;
            bool isCut = size > room;
            counted += Math.Min(size, room);
            (states, depth) = (counted, level);
            session.Stop.ThrowIfRequested();
            ulong[]? last = isCut ? BoundOfLeast(team, level, room, session.System.Words) : null;
            SuccessorFate fate = isCut ? SuccessorFate.Drop
                : counted == most || level == session.Options.MaxDepth ? SuccessorFate.Probe : SuccessorFate.Store;

            team.Reported = () => Report(team, counted, most, level);
            Reply[] replies = team.Give(new ExpandOrder(level, fate, findings.Decided(), last));
            team.Reported = () => session.Report("building traces", states, 0, depth);
            findings.Merge(replies, level);
            StopReason stop = session.Gather();
            if (stop == StopReason.Fault) return stop;

            size = NewStates(team.RequireDone(replies));
            if (!isCut && size == 0) break;
            if (stop != StopReason.None) return stop;
            if (fate != SuccessorFate.Store)
                return !isCut && level == session.Options.MaxDepth ? StopReason.DepthLimit : StopReason.StateLimit;
        }

        session.Report("searching", states, 0, depth);
        return StopReason.None;
    }

    void Report(Team team, long counted, long most, int level)
    {
        states = Math.Clamp(team.States, counted, most);
        depth = states > counted ? level + 1 : level;
        session.Report("searching", states, team.Queued, depth);
        Memory = team.Memory;
    }
}
