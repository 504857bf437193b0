using System.Runtime.CompilerServices;

namespace CpAgents.Distributed;

/// <summary>
/// Sorts one thread's successors by the shard that owns them. It is the first half of a <see cref="DuplicateFilter"/>, the cache of
/// recent states, with the network behind it: only the owner has the table, so its <see cref="Block"/> does the second half.
/// </summary>
sealed class Router(int words, int shards, MemoryBudget budget)
{
    readonly RecentStates recent = new(words);

    /// <summary>By shard: the states that wait to go there.</summary>
    public StateBuffer[] Outgoing { get; } = [.. Enumerable.Range(0, shards).Select(_ => new StateBuffer(budget))];

    /// <summary>How many words wait, in all.</summary>
    public long WaitingWords { get; private set; }

    /// <summary>The owner of a state. The hash is mixed again, or each shard would fill only a part of its table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ShardOf(ulong hash, int shards)
    {
        ulong mixed = (hash ^ (hash >> 29)) * 0xBF58476D1CE4E5B9;
        return (int)((mixed >> 32) * (ulong)shards >> 32);
    }

    /// <summary>Grows the cache to about so many states. It needs some state that its owner has stored.</summary>
    public void FitCache(long states, ReadOnlySpan<ulong> stored)
    {
        long before = recent.Bytes;
        recent.Grow(states, stored);
        budget.Take(recent.Bytes - before);
    }

    [MethodImpl(Hot.Loop)]
    public void Take<TWidth>(StateRef source, Successors successors) where TWidth : struct, IWidth
    {
        int width = TWidth.Of(words);
        int added = 0;
        RecentStates.View cache = recent.Open();
        cache.Remember<TWidth>(source, source.Hash<TWidth>(width), width);
        for (int i = 0; i < successors.Count; i++)
        {
            StateRef state = successors.At<TWidth>(i);
            ulong hash = state.Hash<TWidth>(width);
            if (cache.Remember<TWidth>(state, hash, width)) continue;
            Outgoing[ShardOf(hash, shards)].Add<TWidth>(state, width);
            added += width;
        }

        WaitingWords += added;
    }

    public void Clear()
    {
        foreach (StateBuffer buffer in Outgoing) buffer.Clear();
        WaitingWords = 0;
    }
}
