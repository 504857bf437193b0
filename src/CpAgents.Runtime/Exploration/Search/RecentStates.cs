using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// A small cache of the states that one thread has passed on lately, with one place for each hash. Most successors are repeats of
/// those, self-loops among them, and are dropped here without a look at a table or a trip to another machine.
/// </summary>
sealed class RecentStates(int words)
{
    const int FewestStates = 16;

    ulong[] cache = [];
    int shift;

    /// <summary>The bytes that the cache takes.</summary>
    public long Bytes => (long)cache.Length * sizeof(ulong);

    /// <summary>Grows the cache to about so many states. No place is ever empty: it starts out full of a state that is stored.</summary>
    public void Grow(long states, ReadOnlySpan<ulong> stored)
    {
        int log = (int)long.Log2(Math.Max(FewestStates, states));
        if (cache.Length >= words << log) return;
        cache = new ulong[words << log];
        shift = 64 - log;
        for (int at = 0; at < cache.Length; at += words) stored.CopyTo(cache.AsSpan(at));
    }

    /// <summary>Gives a view for an inner loop, whose fields stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public View Open() => new(new(cache, 0), shift);

    public readonly ref struct View(StateRef cache, int shift)
    {
        readonly StateRef cache = cache;

        /// <summary>Remembers a state, and says whether it was there already. It does not branch.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Remember<TWidth>(StateRef state, ulong hash, int words) where TWidth : struct, IWidth
        {
            StateRef cached = cache.Skip((nint)(hash >> shift) * TWidth.Of(words));
            bool isRecent = state.Matches<TWidth>(cached, words);
            state.CopyTo<TWidth>(cached, words);
            return isRecent;
        }
    }
}
