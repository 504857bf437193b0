namespace CpAgents.Engine.Exploration;

/// <summary>
/// Replaces a state by its representative: one of its permutations, and the same one for all of them. It belongs to one thread.
/// Checkpoints hold representatives, so which one is chosen is part of their format.
/// </summary>
abstract class Canonizer
{
    public static Canonizer For(StateCells cells, StopSignal stop) =>
        SortingCanonizer.Suits(cells) ? new SortingCanonizer(cells) : new RefiningCanonizer(cells, stop);

    public abstract void Reduce(Span<ulong> state);

    /// <summary>Reduces the successors of a representative.</summary>
    public virtual void Reduce(ReadOnlySpan<ulong> source, Successors successors)
    {
        for (int result = 0; result < successors.Count; result++)
        {
            if (!successors[result].SequenceEqual(source)) Reduce(successors[result]);
        }
    }
}
