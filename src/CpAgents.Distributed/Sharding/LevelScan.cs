namespace CpAgents.Distributed;

/// <summary>Answers a question about one level of a shard, on all threads.</summary>
sealed class LevelScan(SearchSession session, Canonizer[]? canonizers, StateList states, long start, long end)
{
    /// <summary>
    /// No parent is stored or sent, so the level's ticks are run again, each only if its state would be the least so far.
    /// </summary>
    public ulong[]? LeastParentOf(ulong[] child)
    {
        var least = new ulong[]?[session.WorkerPool.Size];
        ForEach((member, number) =>
        {
            if (!PackedOrder.IsBelow(states[number], least[member])) return;
            Tick tick = session.Workers[member].Tick;
            tick.Recover();
            tick.Run(states[number]);
            canonizers?[member].Reduce(states[number], tick.Successors);
            for (int result = 0; result < tick.Successors.Count; result++)
            {
                if (tick.Successors[result].SequenceEqual(child)) least[member] = states[number].ToArray();
            }
        });
        return PackedOrder.Least(least);
    }

    /// <inheritdoc cref="TallyOrder"/>
    public long[] RunTotals(ulong[] prefix, int bytes)
    {
        long[][] counts = Array.ConvertAll(session.Workers, _ => new long[256]);
        ForEach((member, number) =>
        {
            if (PackedOrder.StartAlike(states[number], prefix, bytes)) counts[member][PackedOrder.ByteOf(states[number], bytes)]++;
        });
        return [.. Enumerable.Range(0, 256).Select(value => counts.Sum(count => count[value]))];
    }

    void ForEach(Action<int, long> visit)
    {
        long size = Math.Max(1, (end - start) / (session.WorkerPool.Size * 64));
        session.WorkerPool.ForEach((int)((end - start + size - 1) / size), (member, piece) =>
        {
            for (long number = start + (piece * size), stop = Math.Min(end, number + size); number < stop; number++)
            {
                session.Stop.ThrowIfRequested();
                visit(member, number);
            }
        });
    }
}
