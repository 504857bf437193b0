namespace CpAgents.Engine.Exploration;

/// <summary>Finds the way to a state backwards. No parent is stored, so it runs the ticks of the states that could be one again.</summary>
sealed class PathFinder(SearchSession session, LocalStore store, Ancestry ancestry, Tick tick)
{
    // In a deep and narrow search, many steps of a path have their parents in one stretch of states. From the second such step on,
    // the first parent of every successor is remembered, so that the stretch is run once for all of them.
    readonly WordMap<long> knownParents = new();
    long lastStretch = -1;

    public List<ulong[]> To(Witness witness)
    {
        List<ulong[]> path = [witness.State];
        long child = witness.Number;
        for (long stretch = ancestry.NearParentOf(child); stretch >= 0; stretch = ancestry.NearParentOf(child))
        {
            session.Report("building traces", store.States, queued: child);
            child = ParentOf(child, path[^1], stretch);
            path.Add(store.StateAt(child).ToArray());
        }

        path.Reverse();
        return path;
    }

    long ParentOf(long number, ulong[] child, long stretch)
    {
        bool isSameStretch = stretch == lastStretch;
        lastStretch = stretch;
        if (!isSameStretch) knownParents.Clear();
        if (knownParents.TryGet(child, out long known)) return known;
        for (long parent = stretch; parent < number; parent++)
        {
            if (LeadsTo(parent, child, remembers: isSameStretch)) return parent;
        }

        throw Blame(stretch, number, child);
    }

    bool LeadsTo(long parent, ulong[] child, bool remembers)
    {
        session.Expand(tick, store.StateAt(parent));
        bool leads = false;
        for (int result = 0; result < tick.Successors.Count; result++)
        {
            ReadOnlySpan<ulong> successor = tick.Successors[result];
            leads |= successor.SequenceEqual(child);
            if (remembers && !knownParents.TryGet(successor, out _)) knownParents.Add(successor, parent);
        }

        return leads;
    }

    // A state that has no parent any more shows that the model is not deterministic. The nearest miss names the agent.
    FaultException Blame(long firstParent, long number, ulong[] child)
    {
        const int MostParents = 128;
        var mismatch = new Mismatch(tick.System.Agents, child);
        for (long parent = firstParent; parent < Math.Min(number, firstParent + MostParents); parent++)
        {
            session.Expand(tick, store.StateAt(parent));
            mismatch.Consider(tick.Successors);
        }

        return mismatch.ToFault("a tick");
    }
}
