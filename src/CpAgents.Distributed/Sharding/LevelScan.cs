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
        ForEach((thread, state) =>
        {
            if (!PackedOrder.IsBelow(state, least[thread])) return;
            Tick tick = session.Workers[thread].Tick;
            tick.Expand(state);
            canonizers?[thread].Reduce(state, tick.Successors);
            for (int result = 0; result < tick.Successors.Count; result++)
            {
                if (tick.Successors[result].SequenceEqual(child)) least[thread] = state.ToArray();
            }
        });
        return PackedOrder.Least(least);
    }

    /// <inheritdoc cref="HistogramOrder"/>
    public long[] Histogram(ulong[] prefix, int bytes)
    {
        long[][] counts = Array.ConvertAll(session.Workers, _ => new long[256]);
        ForEach((thread, state) =>
        {
            if (PackedOrder.StartAlike(state, prefix, bytes)) counts[thread][PackedOrder.ByteOf(state, bytes)]++;
        });
        return [.. Enumerable.Range(0, 256).Select(value => counts.Sum(count => count[value]))];
    }

    void ForEach(Action<int, ReadOnlySpan<ulong>> visit)
    {
        long size = Math.Max(1, (end - start) / (session.WorkerPool.Size * 64));
        session.WorkerPool.ForEach((int)((end - start + size - 1) / size), (thread, piece) =>
        {
            var buffer = new ulong[states.Words];
            long first = start + (piece * size);
            for (long number = first; number < Math.Min(end, first + size); number++)
            {
                session.Stop.ThrowIfRequested();
                visit(thread, states.Read<ManyWords>(number, buffer).AsSpan(states.Words));
            }
        });
    }
}
