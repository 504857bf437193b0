using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>A step of an automaton to another of its stages, with the promises that it puts off.</summary>
sealed record Passage(int Target, int[] Postponed);

/// <summary>
/// Accepts the runs on which a term holds: a generalised Büchi automaton with acceptance on transitions. Its <em>stages</em> are
/// sets of duties, and stage 0 is the first. It is built only as far as it is asked, for the points that a system really has.
/// </summary>
sealed class Automaton
{
    const int BytesPerTransition = 96;

    readonly MemoryBudget budget;
    readonly WordNumbers stages, rows, points;
    readonly int[] predicates, tests;
    readonly ulong[] key;
    Passage[]?[] steps = [];

    public Automaton(Term term, bool isNegated, MemoryBudget budget, StopSignal stop)
    {
        this.budget = budget;
        Tableau = new(term, isNegated, stop);
        (stages, rows, points) = (new(budget), new(budget), new(budget));
        (predicates, tests) = ([.. Tableau.Predicates], [.. Tableau.Tests]);
        key = new ulong[BitWriter.WordsFor(32 + predicates.Length + tests.Length)];
        stages.Add([Tableau.Start]);
    }

    public Tableau Tableau { get; }

    /// <summary>Whether a stage must show every open duty, for a run may end in it. That takes more stages.</summary>
    public bool FollowsFiniteRuns { get; init; }

    public int Stages => stages.Count;

    public ReadOnlySpan<ulong> DutiesOf(int stage) => stages[stage];

    /// <summary>Whether a stage may lie on an accepting cycle.</summary>
    public bool Recurs(int stage)
    {
        foreach (ulong duty in stages[stage])
        {
            if (!Tableau.Recurs(duty)) return false;
        }

        return true;
    }

    /// <summary>A small number that two states share if the stage cannot tell them apart.</summary>
    [MethodImpl(Hot.Loop)]
    public int RowOf(int stage, ReadOnlySpan<ulong> values)
    {
        Key(stage, values);
        return rows.Add(key);
    }

    /// <summary>The transitions from a stage at a point of a run.</summary>
    public Passage[] Step(int stage, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label)
    {
        Key(stage, values);
        Gather(label, tests, 32 + predicates.Length);
        int point = points.Add(key);
        budget.Ensure(ref steps, point + 1L);
        return steps[point] ??= Build(stage, values, label);
    }

    Passage[] Build(int stage, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label)
    {
        List<ulong[]> ways = Tableau.Unfold(stages[stage], values, label);
        budget.Take(ways.Count * (long)BytesPerTransition);
        return [.. ways.ConvertAll(way => new Passage(stages.Add(Tableau.LeftBy(way, FollowsFiniteRuns)), Tableau.PostponedBy(way)))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Key(int stage, ReadOnlySpan<ulong> values)
    {
        key[0] = (uint)stage;
        for (int word = 1; word < key.Length; word++) key[word] = 0;
        Gather(values, predicates, 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Gather(ReadOnlySpan<ulong> bits, int[] wanted, int position)
    {
        foreach (int bit in wanted) key[position >> 6] |= ((bits[bit >> 6] >> bit) & 1) << position++;
    }
}
