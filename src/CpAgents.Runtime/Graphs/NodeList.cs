using System.Numerics;

namespace CpAgents.Engine.Graphs;

/// <summary>Nodes in native memory, which may be divided into groups.</summary>
/// <param name="capacity">The most nodes that it can take.</param>
/// <param name="budget">The limit on memory.</param>
sealed class NodeList(int capacity, MemoryBudget budget) : IDisposable
{
    // The last node of a group that has not been taken yet is kept as its complement.
    readonly NativeArray<int> nodes = new(capacity, budget);
    int taken;

    public int Count { get; private set; }

    public void Add(int node) => nodes[Count++] = node;

    /// <summary>Adds the members of a set in ascending order.</summary>
    public void AddSet(ReadOnlySpan<ulong> set)
    {
        Span<int> room = nodes.Span;
        int count = Count;
        for (int word = 0; word < set.Length; word++)
        {
            for (ulong rest = set[word]; rest != 0; rest &= rest - 1) room[count++] = (word << 6) + BitOperations.TrailingZeroCount(rest);
        }

        Count = count;
    }

    /// <summary>Makes a group of the nodes that were added since the last one, of which there must be some.</summary>
    public void EndGroup() => nodes[Count - 1] = ~nodes[Count - 1];

    /// <summary>Takes the next group, if there is one.</summary>
    public bool TryTake(out Nodes group)
    {
        group = default;
        if (taken == Count) return false;
        int length = nodes.Span[taken..].IndexOfAnyInRange(int.MinValue, -1) + 1;
        group = new(nodes, taken, length);
        taken += length;
        nodes[taken - 1] = ~nodes[taken - 1];
        return true;
    }

    /// <summary>All nodes of a list that has no groups.</summary>
    public Nodes ToNodes() => new(nodes, 0, Count);

    public void Dispose() => nodes.Dispose();
}

/// <summary>A run of nodes in a <see cref="NodeList"/>. Unlike a span, it can be handed to other threads.</summary>
readonly struct Nodes(NativeArray<int> array, int start, int count)
{
    public int Count => count;

    public ReadOnlySpan<int> Span => array.Span.Slice(start, count);
}
