using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Graphs;

/// <summary>
/// Works on sets of nodes with all threads, by sweeping over the nodes in order until nothing changes. A sweep reads the edges front
/// to back and looks targets up in bits that fit the cache, so it is many times as fast as a depth-first walk. It needs no predecessors.
/// </summary>
/// <param name="edges">The graph, which must not grow meanwhile.</param>
/// <param name="threads">The threads.</param>
/// <param name="pulse">Is called now and then, on any thread, with the steps done since. It may throw to stop the work.</param>
sealed class Sweeper(SparseGraph edges, WorkerPool threads, Action<int> pulse)
{
    const int WordsPerPiece = 32;

    // A graph with long paths needs a sweep for every few steps of them, and is better served by a walk.
    const int MostSweeps = 48, MostVisitsPerNode = 8;

    // In a graph that is numbered breadth first, the way back to a lower number often starts with a few steps forward.
    const int LongestDetour = 3;

    readonly int words = (edges.Count >> 6) + 1;

    /// <summary>Says which tags belong to edges that do not count. Null if all count.</summary>
    public Predicate<int>? IsCut { get; set; }

    public static int CountOf(NativeArray<ulong> set)
    {
        int count = 0;
        foreach (ulong word in set.Span) count += BitOperations.PopCount(word);
        return count;
    }

    /// <summary>An empty set of nodes, which the caller disposes.</summary>
    public NativeArray<ulong> NewSet() => new(words, edges.Budget);

    /// <summary>Adds to a set all that it leads to within another.</summary>
    public void AddDescendants(NativeArray<ulong> set, NativeArray<ulong> within)
    {
        using NativeArray<ulong> done = NewSet();
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            if (Sweep(descends: false, word => Spread(word, set, done, within)).Changed == 0) return;
        }

        Walk(set.Span, done.Span, within.Span);
    }

    /// <summary>Adds to a set all that leads to it within another, or gives up half way and returns false.</summary>
    public bool TryAddAncestors(NativeArray<ulong> set, NativeArray<ulong> within)
    {
        long allowed = (long)CountOf(within) * MostVisitsPerNode;
        for (int sweep = 0; sweep < MostSweeps && allowed > 0; sweep++)
        {
            bool descends = sweep % 2 == 1;
            int detour = sweep % 4 == 0 ? LongestDetour : 0;
            Tally tally = Sweep(descends, word => Join(word, set, within, descends, detour));
            if (tally.Changed == 0) return true;
            allowed -= tally.Visited;
        }

        return false;
    }

    /// <summary>Takes nodes out of a set that have no edge into it, for as long as that is worth a sweep.</summary>
    public void Trim(NativeArray<ulong> set)
    {
        Tally tally;
        do
        {
            tally = Sweep(descends: true, word => Drop(word, set));
        }
        while (tally.Changed > tally.Visited / 8);
    }

    /// <summary>A low node at the end of a long, fixed walk within a set. It mostly lies in a component that leads to no other.</summary>
    public int Wander(int start, ReadOnlySpan<ulong> within)
    {
        const int Tries = 4096;
        ulong dice = 1;
        int node = start;
        for (int i = 0; i < Tries; i++)
        {
            ReadOnlySpan<int> targets = edges.EdgesOf(node, out ReadOnlySpan<int> tags);
            if (targets.IsEmpty) break;
            dice = (dice * 6364136223846793005) + 1442695040888963407;
            int edge = (int)((dice >> 33) % (uint)targets.Length);
            if (MayTake(within, targets[edge], tags, edge)) node = targets[edge];
        }

        // Then it goes downhill.
        int lowest = node;
        for (int i = 0; i < Tries / 16 && node >= 0; i++)
        {
            lowest = Math.Min(lowest, node);
            node = LowestAfter(node, within);
        }

        return lowest;
    }

    Tally Sweep(bool descends, Func<int, Tally> visit)
    {
        int pieces = ((words - 1) / WordsPerPiece) + 1;
        int visited = 0, changed = 0;
        threads.ForEach(pieces, (_, piece) =>
        {
            int ownVisited = 0, ownChanged = 0;
            for (int at = piece * WordsPerPiece; at < Math.Min(words, (piece + 1) * WordsPerPiece); at++)
            {
                Tally tally = visit(descends ? words - 1 - at : at);
                ownVisited += tally.Visited;
                ownChanged += tally.Changed;
            }

            if (ownVisited == 0) return;
            Interlocked.Add(ref visited, ownVisited);
            Interlocked.Add(ref changed, ownChanged);
            pulse(ownVisited);
        });
        return new(visited, changed);
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    Tally Spread(int word, NativeArray<ulong> set, NativeArray<ulong> done, NativeArray<ulong> within)
    {
        Span<ulong> reached = set.Span;
        ReadOnlySpan<ulong> allowed = within.Span;
        Predicate<int>? isCut = IsCut;
        ulong finished = done[word];
        int visited = 0;
        for (ulong open; (open = reached[word] & ~finished) != 0; visited++)
        {
            int bit = BitOperations.TrailingZeroCount(open);
            finished |= 1UL << bit;
            ReadOnlySpan<int> targets = edges.EdgesOf((word << 6) + bit, out ReadOnlySpan<int> tags);
            for (int edge = 0; edge < targets.Length; edge++)
            {
                int target = targets[edge];
                if (target < 0 || (isCut is not null && isCut(tags[edge]))) continue;
                ulong added = allowed[target >> 6] & ~reached[target >> 6] & (1UL << target);
                if (added != 0) Interlocked.Or(ref reached[target >> 6], added);
            }
        }

        done[word] = finished;
        return new(visited, visited);
    }

    // Here and in Drop a word is written only by the thread that visits it. A thread that reads it too early is put right by the next
    // sweep, and the last sweep changes nothing.
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    Tally Join(int word, NativeArray<ulong> set, NativeArray<ulong> within, bool descends, int detour)
    {
        Span<ulong> members = set.Span;
        ulong outside = within[word] & ~members[word];
        int visited = 0, changed = 0;
        for (ulong open = outside; open != 0;)
        {
            int bit = descends ? BitOperations.Log2(open) : BitOperations.TrailingZeroCount(open);
            open ^= 1UL << bit;
            int node = (word << 6) + bit;
            bool arrives = LeadsInto(members, node);
            for (int steps = 0; !arrives && steps < detour; steps++, visited++)
            {
                node = LowestAfter(node, within.Span);
                if (node < 0) break;
                arrives = LeadsInto(members, node);
            }

            visited++;
            if (!arrives) continue;
            members[word] |= 1UL << bit;
            changed++;
        }

        return new(visited, changed);
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    Tally Drop(int word, NativeArray<ulong> set)
    {
        Span<ulong> members = set.Span;
        ulong before = members[word];
        for (ulong open = before; open != 0;)
        {
            int bit = BitOperations.Log2(open);
            open ^= 1UL << bit;
            if (!LeadsInto(members, (word << 6) + bit)) members[word] ^= 1UL << bit;
        }

        return new(BitOperations.PopCount(before), BitOperations.PopCount(before ^ members[word]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool LeadsInto(ReadOnlySpan<ulong> set, int node)
    {
        ReadOnlySpan<int> targets = edges.EdgesOf(node, out ReadOnlySpan<int> tags);
        for (int edge = 0; edge < targets.Length; edge++)
        {
            if (MayTake(set, targets[edge], tags, edge)) return true;
        }

        return false;
    }

    /// <summary>The lowest other node within a set that a node has an edge to, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int LowestAfter(int node, ReadOnlySpan<ulong> within)
    {
        uint lowest = uint.MaxValue;
        ReadOnlySpan<int> targets = edges.EdgesOf(node, out ReadOnlySpan<int> tags);
        for (int edge = 0; edge < targets.Length; edge++)
        {
            int target = targets[edge];
            if (target != node && MayTake(within, target, tags, edge)) lowest = Math.Min(lowest, (uint)target);
        }

        return (int)lowest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool MayTake(ReadOnlySpan<ulong> within, int target, ReadOnlySpan<int> tags, int edge) =>
        target >= 0 && BitSet.Has(within, target) && IsCut?.Invoke(tags[edge]) != true;

    void Walk(Span<ulong> set, ReadOnlySpan<ulong> done, ReadOnlySpan<ulong> within)
    {
        const int StepsPerPulse = 4096;
        using var queue = new NativeArray<int>(edges.Count, edges.Budget);
        int count = 0;
        for (int node = BitSet.Next(set, 0); node >= 0; node = BitSet.Next(set, node + 1))
        {
            if (!BitSet.Has(done, node)) queue[count++] = node;
        }

        for (int next = 0; next < count; next++)
        {
            if (next % StepsPerPulse == 0) pulse(StepsPerPulse);
            ReadOnlySpan<int> targets = edges.EdgesOf(queue[next], out ReadOnlySpan<int> tags);
            for (int edge = 0; edge < targets.Length; edge++)
            {
                int target = targets[edge];
                if (!MayTake(within, target, tags, edge) || BitSet.Has(set, target)) continue;
                BitSet.Set(set, target);
                queue[count++] = target;
            }
        }
    }

    readonly record struct Tally(int Visited, int Changed);
}
