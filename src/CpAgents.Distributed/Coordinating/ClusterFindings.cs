namespace CpAgents.Distributed;

/// <summary>
/// Turns what the shards found in a level into the session's findings. The way to each is traced at once, so that a violation stays
/// known whatever happens to the workers later.
/// </summary>
sealed class ClusterFindings(SearchSession session, ShardGroup shards)
{
    readonly Dictionary<ulong[], ulong[]> parents = new(WordComparer.Instance);
    readonly Findings known = session.Findings;

    /// <summary>By property, and last for the deadlock: whether there is a witness.</summary>
    public bool[] Decided() => [.. known.Witnesses.Append(known.Deadlock).Select(witness => witness is not null)];

    public void Merge(Reply[] replies, int level)
    {
        LevelReport[] reports = [.. replies.Select(reply => reply.Level).OfType<LevelReport>()];
        bool[] covered = session.CoveredElsewhere ??= new bool[session.System.Sites.Taken.Length];
        foreach (LevelReport report in reports)
        {
            known.IsDeadlockUndecided |= report.IsDeadlockUndecided;
            for (int site = 0; site < covered.Length; site++) covered[site] |= report.Covered[site];
            session.Reduction?.Learn(report.SymmetryNotes);
        }

        FaultReport? faulty = FaultReport.Least(replies.Select(reply => reply.Fault));
        FaultException? fault = faulty is null ? null : Reproduce(faulty);
        try
        {
            MergeWitnesses(reports, level);
            if (fault is not null) known.AddFault(fault, Trace(faulty!.State!, level));
        }
        finally
        {
            // A fault is worth knowing even without the way to it.
            if (fault is not null && known.Fault is null) known.AddFault(fault, null);
        }
    }

    public IEnumerable<ulong[]> PathTo(Witness witness)
    {
        Stack<ulong[]> path = [];
        for (ulong[]? state = witness.State; state is not null; state = parents.GetValueOrDefault(state)) path.Push(state);
        return path;
    }

    /// <summary>Takes over the way to a finding of an earlier run, and gives the witness at its end.</summary>
    public Witness Adopt(ulong[][] path)
    {
        for (int level = 1; level < path.Length; level++) parents[path[level]] = path[level - 1];
        return new(path.Length - 1, path[^1]);
    }

    void MergeWitnesses(LevelReport[] reports, int level)
    {
        List<SystemProperty> properties = session.System.Description.Properties;
        for (int i = 0; i < known.Witnesses.Length; i++)
        {
            if (PackedOrder.Least(reports.Select(report => report.Witnesses[i])) is not { } state) continue;
            SystemProperty property = properties[known.PropertyOf(i)];
            if (property.IsViolatedByWitness) session.Announce(property.Name);
            known.Witnesses[i] = Trace(state, level);
        }

        // As in a local search, only the first long wait counts.
        LongWaitReport? wait = LongWaitReport.Least(reports.Select(report => report.LongWait));
        if (wait is { IsDeadlock: false })
        {
            known.HasWaitedTooLong = true;
            known.IsDeadlockUndecided = true;
        }

        ulong[]? longDeadlock = wait is { IsDeadlock: true } ? wait.State : null;
        if (PackedOrder.Least(reports.Select(report => report.Witnesses[^1]).Append(longDeadlock)) is not { } deadlock) return;
        session.Announce(nameof(PropertyKind.Deadlock));
        known.Deadlock = Trace(deadlock, level);
    }

    Witness Trace(ulong[] state, int level)
    {
        ulong[] child = state;
        for (int above = level - 1; above >= 0 && !parents.ContainsKey(child); above--)
        {
            Reply[] replies = shards.RequireDone(shards.Give(new ParentOrder(above, child)));
            ulong[] parent = PackedOrder.Least(replies.Select(reply => reply.Parent))
                ?? throw FaultException.NotDeterministic(null, "Some agent");
            parents.Add(child, parent);
            child = parent;
        }

        return new(level, state);
    }

    // What the model threw cannot travel, but the same state makes it throw here.
    FaultException Reproduce(FaultReport report)
    {
        var worker = new Worker(session.Workers[0].Tick, session.Options, null, session.Simpler);
        Examiner.Teach(worker, Decided(), known.HasWaitedTooLong);
        try
        {
            worker.Examine<ManyWords>(new(report.State), 0);
        }
        catch (FaultException fault)
        {
            if (fault.Message == report.Message) return fault;
        }
        catch (StopException)
        {
            // The worker's own words serve, without the exception.
        }

        return report.ToException();
    }
}
