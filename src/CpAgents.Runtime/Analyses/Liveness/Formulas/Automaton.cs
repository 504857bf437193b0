using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>A step of an automaton to a location.</summary>
/// <param name="Target">The location.</param>
/// <param name="Postponed">The acceptance sets that the step is not in, because it puts their untils off.</param>
sealed record AutomatonTransition(int Target, int[] Postponed);

/// <summary>
/// Accepts the runs on which a term holds: a generalised Büchi automaton with acceptance on transitions. Its states are called
/// <em>locations</em>, to tell them from the system's. Each is a set of obligations, and location 0 is the first. The automaton is
/// built only as far as it is asked, for the points that a system really has.
/// </summary>
sealed class Automaton
{
    const int BytesPerTransition = 96;

    // A key is a location's number, then the values of the predicates that the term reads, then those of its action tests.
    const int LocationBits = 32;

    readonly MemoryBudget budget;
    readonly WordNumbers locations, rows, points;
    readonly int[] predicates, tests;
    readonly ulong[] key;
    AutomatonTransition[]?[] transitions = [];

    /// <summary>Starts the automaton.</summary>
    /// <param name="term">The term.</param>
    /// <param name="budget">The limit on memory.</param>
    /// <param name="spend">Is told of the steps of work as they are done. It may throw to stop the work.</param>
    /// <param name="alsoRead">Further predicates that a row must tell apart.</param>
    public Automaton(Term term, MemoryBudget budget, Action<int> spend, IEnumerable<int> alsoRead)
    {
        this.budget = budget;
        Tableau = new(term, spend);
        locations = new(budget);
        rows = new(budget);
        points = new(budget);
        predicates = [.. Tableau.Predicates.Union(alsoRead)];
        tests = [.. Tableau.Tests];
        key = new ulong[BitWriter.WordsFor(LocationBits + predicates.Length + tests.Length)];
        locations.Add([Tableau.Start]);
    }

    public Tableau Tableau { get; }

    /// <summary>Whether a location must show every open obligation, for a run may end in it. That takes more locations.</summary>
    public bool FollowsFiniteRuns { get; init; }

    public int Locations => locations.Count;

    public ReadOnlySpan<ulong> ObligationsOf(int location) => locations[location];

    /// <summary>Whether a location may lie on an accepting cycle.</summary>
    public bool Recurs(int location)
    {
        foreach (ulong obligation in locations[location])
        {
            if (!Tableau.Recurs(obligation)) return false;
        }

        return true;
    }

    /// <summary>The conditions on cycles that a location carries along.</summary>
    public Acceptance ConditionAt(int location) =>
        Acceptance.All(locations[location].ToArray().Select(Tableau.ConditionOf).OfType<Acceptance>());

    /// <summary>A small number that two states share if the location cannot tell them apart.</summary>
    [MethodImpl(Hot.Loop)]
    public int RowOf(int location, ReadOnlySpan<ulong> values)
    {
        StartKey(location, values);
        return rows.Add(key);
    }

    /// <summary>The transitions from a location at a point of a run.</summary>
    public AutomatonTransition[] Step(int location, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label)
    {
        StartKey(location, values);
        AddToKey(label, tests, LocationBits + predicates.Length);
        int point = points.Add(key);
        budget.Ensure(ref transitions, point + 1L);
        return transitions[point] ??= Build(location, values, label);
    }

    AutomatonTransition[] Build(int location, ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label)
    {
        List<ulong[]> branches = Tableau.Unfold(locations[location], values, label);
        budget.Take(branches.Count * (long)BytesPerTransition);
        var built = new AutomatonTransition[branches.Count];
        for (int i = 0; i < built.Length; i++)
        {
            int target = locations.Add(Tableau.LeftBy(branches[i], FollowsFiniteRuns));
            built[i] = new(target, Tableau.PostponedBy(branches[i]));
        }

        return built;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void StartKey(int location, ReadOnlySpan<ulong> values)
    {
        key[0] = (uint)location;
        for (int word = 1; word < key.Length; word++) key[word] = 0;
        AddToKey(values, predicates, LocationBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void AddToKey(ReadOnlySpan<ulong> bits, int[] wanted, int position)
    {
        foreach (int bit in wanted)
        {
            ulong value = (bits[bit >> 6] >> bit) & 1;
            key[position >> 6] |= value << position;
            position++;
        }
    }
}
