using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Graphs;

/// <summary>A graph whose nodes and edges have the marks of an <see cref="Acceptance"/>. An edge has those of its tag.</summary>
abstract class MarkedGraph
{
    readonly ulong[] marksOfTags;

    /// <summary>Marks a graph, which must not grow while this is in use.</summary>
    /// <param name="edges">The graph.</param>
    /// <param name="words">The length of a set of marks.</param>
    /// <param name="marksOfTags">The sets of all tags, one after the other.</param>
    protected MarkedGraph(SparseGraph edges, int words, ulong[] marksOfTags)
    {
        Edges = edges;
        Words = words;
        this.marksOfTags = marksOfTags;
        EdgeMarks = new ulong[words];
        for (int at = 0; at < marksOfTags.Length && edges.IsTagged; at++) EdgeMarks[at % words] |= marksOfTags[at];
    }

    public SparseGraph Edges { get; }

    public int Words { get; }

    /// <summary>The marks that some edge may have.</summary>
    public ulong[] EdgeMarks { get; }

    /// <summary>The sets of all tags, one after the other.</summary>
    public ReadOnlySpan<ulong> MarksOfTags => marksOfTags;

    /// <summary>The marks of a node. It may be asked by several threads at once.</summary>
    public abstract ReadOnlySpan<ulong> MarksOf(int node);

    /// <summary>What a cycle through a node must meet. It is the same for all nodes of a strongly connected component.</summary>
    public abstract Acceptance ConditionAt(int node);

    /// <summary>The marks of the edges with a tag. In a graph without tags there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> MarksOfTag(int tag) => Edges.IsTagged ? marksOfTags.AsSpan(tag * Words, Words) : EdgeMarks;

    /// <summary>Says of a tag whether its edges have one of these marks. It is null if no edge has.</summary>
    public Predicate<int>? CutBy(ulong[] avoided) => BitSet.Overlaps(avoided, EdgeMarks) ? HasAnyOf(avoided) : null;

    Predicate<int> HasAnyOf(ulong[] marks) => tag => BitSet.Overlaps(MarksOfTag(tag), marks);
}
