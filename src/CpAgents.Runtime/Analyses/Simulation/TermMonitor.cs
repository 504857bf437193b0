namespace CpAgents.Engine.Analyses;

/// <summary>Follows one run through the automaton of a term, in all the locations that it can be in.</summary>
sealed class TermMonitor(Term term, MemoryBudget budget, StopSignal stop)
{
    readonly Automaton automaton = new(term, budget, _ => stop.ThrowIfRequested(), alsoRead: []) { FollowsFiniteRuns = true };
    List<int> locations = [];
    List<int> next = [];
    long[] seenAt = [];
    long steps;

    /// <summary>Whether the points so far break the term, whatever follows.</summary>
    public bool HasFailed => locations.Count == 0;

    public void Start()
    {
        locations.Clear();
        locations.Add(0);
    }

    public void Step(ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> label)
    {
        steps++;
        next.Clear();
        foreach (int location in locations)
        {
            AutomatonTransition[] transitions = automaton.Step(location, values, label);
            budget.Ensure(ref seenAt, automaton.Locations);
            foreach (AutomatonTransition transition in transitions)
            {
                if (seenAt[transition.Target] != steps) next.Add(transition.Target);
                seenAt[transition.Target] = steps;
            }
        }

        (locations, next) = (next, locations);
    }

    /// <summary>Takes the last state, and says whether the term held.</summary>
    /// <param name="values">The last state's predicates.</param>
    /// <param name="noActions">The empty label.</param>
    /// <param name="staysForever">Whether the state has no successor, so that the whole run is known.</param>
    public bool Finish(ReadOnlySpan<ulong> values, ReadOnlySpan<ulong> noActions, bool staysForever)
    {
        // No tick leaves the last state, so it is no point for a term that speaks of actions.
        if (!staysForever && automaton.Tableau.Tests.Count == 0) Step(values, noActions);
        foreach (int location in locations)
        {
            bool isMet = true;
            foreach (ulong obligation in automaton.ObligationsOf(location))
            {
                Tableau tableau = automaton.Tableau;
                isMet &= staysForever ? tableau.IsMetAtRest(obligation, values, noActions) : tableau.IsExcused(obligation);
            }

            if (isMet) return true;
        }

        return false;
    }
}
