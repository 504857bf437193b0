using System.Runtime.CompilerServices;

namespace CpAgents.Distributed;

/// <summary>Sorts one thread's successors by the shard that owns them. A cache drops what the thread has passed on lately.</summary>
sealed class Router(int words, int shards, MemoryBudget budget)
{
    ulong[] recent = [];
    int shift;

    /// <summary>By shard: the states that wait to go there.</summary>
    public StateBuffer[] Bound { get; } = StateBuffer.Several(shards, budget);

    /// <summary>How many words wait, in all.</summary>
    public long Load { get; private set; }

    /// <summary>The owner of a state. The hash is mixed again, or each shard would fill only a part of its table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ShardOf(ulong hash, int shards) => (int)((((hash ^ (hash >> 29)) * 0xBF58476D1CE4E5B9) >> 32) * (ulong)shards >> 32);

    /// <summary>Grows the cache to about so many words. It starts out full of a state that its owner has stored.</summary>
    public void Prepare(long cacheWords, ReadOnlySpan<ulong> stored)
    {
        int log = (int)long.Log2(Math.Max(16, cacheWords / words));
        if (recent.Length >= words << log) return;
        budget.Ensure(ref recent, words << log);
        shift = 64 - log;
        for (int at = 0; at < words << log; at += words) stored.CopyTo(recent.AsSpan(at));
    }

    [MethodImpl(Hot.Loop)]
    public void Take<TWidth>(StateRef source, Successors successors) where TWidth : struct, IWidth
    {
        (int width, int added) = (TWidth.Of(words), 0);
        var cache = new StateRef(recent, 0);
        source.CopyTo<TWidth>(cache.Skip((nint)(source.Hash<TWidth>(width) >> shift) * width), width);
        for (int i = 0; i < successors.Count; i++)
        {
            StateRef state = successors.At<TWidth>(i);
            ulong hash = state.Hash<TWidth>(width);
            StateRef cached = cache.Skip((nint)(hash >> shift) * width);
            if (state.Matches<TWidth>(cached, width)) continue;
            state.CopyTo<TWidth>(cached, width);
            Bound[ShardOf(hash, shards)].Add<TWidth>(state, width);
            added += width;
        }

        Load += added;
    }

    public void Clear()
    {
        foreach (StateBuffer buffer in Bound) buffer.Clear();
        Load = 0;
    }
}
