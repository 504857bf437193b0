namespace CpAgents.Engine.Exploration;

/// <summary>Symmetry for one search: its checked declaration, and the way back from representatives to the system as it is.</summary>
sealed class Reduction
{
    readonly Canonizer canonizer;

    /// <exception cref="ArgumentException">The claim is false, or the mix is unsound.</exception>
    public Reduction(SystemInstance system, TickSettings settings)
    {
        var members = new Members(system);
        SymmetryClaim.RequireSoundMix(system.Description, settings);
        SymmetryClaim.RequireAlike(system.Agents, members);
        Cells = new(system, members);

        // Traces are built after a stop too.
        canonizer = Canonizer.For(Cells, new());
    }

    public StateCells Cells { get; }

    /// <summary>The parts of the claim that were only tried on a sample.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions { get; } =
        [new(AssumptionKind.UnprovedSymmetry, "Interchangeable", "The agents are interchangeable. This was tried on a sample.")];

    /// <summary>Reduces the successors of a representative, for one thread outside the workers.</summary>
    public void Reduce(ReadOnlySpan<ulong> source, Successors successors) => canonizer.Reduce(source, successors);

    /// <summary>Finds the run of the system that a path of representatives stands for.</summary>
    /// <exception cref="ArgumentException">There is none, so the claim is false.</exception>
    public List<ulong[]> Unfold(List<ulong[]> path, Tick tick)
    {
        List<ulong[]> run = [];
        var reduced = new ulong[tick.System.Words];
        foreach (ulong[] representative in path)
        {
            if (run.Count == 0) tick.Initialize();
            else tick.Expand(run[^1]);
            run.Add(Find(representative) ?? throw SymmetryClaim.False(
                $"tick {Words.Digits(run.Count - 1)} of a trace is possible for some of them and not for others",
                "Recheck every step to find what tells them apart"));
        }

        return run;

        ulong[]? Find(ulong[] representative)
        {
            for (int result = 0; result < tick.Successors.Count; result++)
            {
                tick.Successors[result].CopyTo(reduced);
                canonizer.Reduce(reduced);
                if (reduced.AsSpan().SequenceEqual(representative)) return tick.Successors[result].ToArray();
            }

            return null;
        }
    }

    /// <summary>Counts a method as covered for every agent that one that ran it stood in for.</summary>
    public void Share(bool[] covered, AgentSlot[] agents)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (AgentSlot agent in agents)
            {
                int first = agents[Cells.Members.FirstLike(agent.Index)].FirstSite;
                for (int i = 0; i < agent.Handlers.Length; i++)
                    covered[agent.FirstSite + i] = covered[first + i] |= covered[agent.FirstSite + i];
            }
        }
    }
}
