namespace CpAgents.Engine.Analyses;

/// <summary>Gives out the marks by which the cycles of one claim are judged, and says what each stands for.</summary>
sealed class Marking
{
    readonly Dictionary<Subformula, int> marksOfPropositions = [];

    /// <summary>
    /// Starts with fairness. Condition number i has mark i where its actions are taken, and if it is weak, also where they are not
    /// enabled. If it is strong, it has a second mark where they are enabled.
    /// </summary>
    public Marking(FairnessCondition[] fairness)
    {
        Fairness = fairness;
        Count = fairness.Length;
        EnablingMarks = [.. fairness.Select((condition, mark) => condition.IsStrong ? Add() : mark)];
        Fair = Acceptance.All(fairness.Select((condition, mark) =>
            condition.IsStrong ? Acceptance.Any(Acceptance.Fin(EnablingMarks[mark]), Acceptance.Inf(mark)) : Acceptance.Inf(mark)));
    }

    public FairnessCondition[] Fairness { get; }

    /// <summary>By fairness condition: the mark that depends on whether it is enabled.</summary>
    public int[] EnablingMarks { get; }

    /// <summary>What a fair cycle meets.</summary>
    public Acceptance Fair { get; }

    public int Count { get; private set; }

    public int Words => (Count + 63) / 64;

    /// <summary>The propositions that mark the states in which they are true.</summary>
    public List<Proposition> OfStates { get; } = [];

    /// <summary>The propositions that read actions, and so mark edges.</summary>
    public List<Proposition> OfEdges { get; } = [];

    /// <summary>A new mark, which no state or edge has unless the caller gives it one.</summary>
    public int Add() => Count++;

    /// <summary>The mark of the points at which a proposition is true.</summary>
    public int MarkOf(Subformula proposition)
    {
        if (marksOfPropositions.TryGetValue(proposition, out int mark)) return mark;
        marksOfPropositions.Add(proposition, Count);
        (proposition.Term.ReadsActions ? OfEdges : OfStates).Add(new(Count, proposition.ToTerm()));
        return Add();
    }

    /// <summary>Adds the marks of an edge, given its label and the predicates' values in its source.</summary>
    public void MarkEdge(ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label, Span<ulong> marks)
    {
        for (int mark = 0; mark < Fairness.Length; mark++)
        {
            if (BitSet.Has(label, Fairness[mark].Test)) BitSet.Set(marks, mark);
        }

        foreach (Proposition proposition in OfEdges)
        {
            if (proposition.Term.HoldsAt(values, label)) BitSet.Set(marks, proposition.Mark);
        }
    }

    /// <summary>A term that does not look ahead, with its mark.</summary>
    public sealed record Proposition(int Mark, Term Term);
}
