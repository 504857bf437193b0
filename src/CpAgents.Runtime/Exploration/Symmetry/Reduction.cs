namespace CpAgents.Engine.Exploration;

/// <summary>
/// Symmetry for one search: its checked declaration, what is proved of it, and the way back from representatives to the system as
/// it is. docs/symmetry.md gives the argument.
/// </summary>
sealed class Reduction
{
    /// <summary>What a note is about: a method, rule or property that is not proved, or a field that has changed.</summary>
    const string Unproved = "unproved ", Changed = "changed ";

    readonly SystemInstance system;
    readonly Canonizer canonizer;

    /// <exception cref="ArgumentException">The claim is false, or the mix is unsound.</exception>
    public Reduction(SystemInstance system, TickSettings settings, bool rechecks, long memoryLimit)
    {
        this.system = system;
        var members = new Members(system);
        SymmetryClaim.RequireSoundOrder(settings);
        SymmetryClaim.RequireSameClasses(system.Agents, members);
        var premises = new Premises(system, members);
        SymmetryClaim.RequireSameWiring(system.Agents, members);
        SymmetryClaim.RequireSameFields(system.Agents, members);
        Cells = new(system, members);
        foreach (AgentSlot agent in Cells.WithEmptyPlaces) premises.Doubt(agent, $"a PerAgent of {agent.Name} has values of no bits");
        Ledger = new(system, premises, settings, rechecks, memoryLimit);
        ConstantFields = new(system, Cells);

        // Traces are built after a stop too.
        canonizer = Canonizer.For(Cells, new());
    }

    public StateCells Cells { get; }

    public ProofLedger Ledger { get; }

    public ConstantFields ConstantFields { get; }

    /// <summary>What this process has learnt, as lines that a checkpoint keeps and that a cluster's workers send.</summary>
    public string[] Notes() =>
    [
        .. Ledger.GivenUp.Select(obligation => Unproved + obligation.Subject),
        .. ConstantFields.Changed.Select(field => Changed + field),
    ];

    /// <summary>Whether some notes tell of a part of the claim that is not proved.</summary>
    public static bool HasGaps(string[] notes) => Array.Exists(notes, note => note.StartsWith(Unproved, StringComparison.Ordinal));

    /// <summary>Takes over the <see cref="Notes"/> of another process. No worker may be running.</summary>
    public void Learn(string[] notes)
    {
        foreach (string note in notes)
        {
            if (note.StartsWith(Unproved, StringComparison.Ordinal)) Ledger.GiveUp(note[Unproved.Length..]);
            else if (note.StartsWith(Changed, StringComparison.Ordinal)) ConstantFields.MarkChanged(note[Changed.Length..]);
        }
    }

    /// <summary>The parts of the claim that were only tried on a sample. A property that a trace has decided rests on none.</summary>
    public IEnumerable<VerdictAssumption> Assumptions(Findings findings)
    {
        HashSet<Obligation?> moot = [];
        foreach ((int property, SystemProperty declared) in system.Description.Properties.Index())
        {
            bool isDecided = declared.Kind != PropertyKind.Constraint && findings.HasEvidenceOf(property);
            if (isDecided) moot.Add(Ledger[system.Sites.FirstProperty + property]);
        }

        return Ledger.GivenUp.Where(obligation => !moot.Contains(obligation)).Select(obligation => obligation.ToAssumption());
    }

    /// <summary>Reduces the successors of a representative, for one thread outside the workers.</summary>
    public void Reduce(ReadOnlySpan<ulong> source, Successors successors) => canonizer.Reduce(source, successors);

    /// <summary>Finds the run of the system that a path of representatives stands for.</summary>
    /// <exception cref="ArgumentException">There is none, so the claim is false.</exception>
    public List<ulong[]> Unfold(List<ulong[]> path, Tick tick)
    {
        List<ulong[]> run = [];
        foreach (ulong[] representative in path)
        {
            if (run.Count == 0) tick.Initialize();
            else tick.Expand(run[^1]);
            run.Add(FindImage(representative, tick.Successors) ?? throw SymmetryClaim.False(
                $"tick {Words.Digits(run.Count - 1)} of a trace is possible for some of them and not for others",
                "Check a smaller instance to find what tells them apart"));
        }

        return run;
    }

    /// <summary>Counts a method as covered for every agent that one that ran it stood in for.</summary>
    public void Share(bool[] covered, AgentSlot[] agents)
    {
        foreach (AgentSlot agent in agents)
        {
            int first = agents[Cells.Members.FirstLike(agent.Index)].FirstSite;
            for (int i = 0; i < agent.Handlers.Length; i++) covered[first + i] |= covered[agent.FirstSite + i];
        }

        foreach (AgentSlot agent in agents)
        {
            int first = agents[Cells.Members.FirstLike(agent.Index)].FirstSite;
            Array.Copy(covered, first, covered, agent.FirstSite, agent.Handlers.Length);
        }
    }

    ulong[]? FindImage(ulong[] representative, Successors successors)
    {
        var reduced = new ulong[representative.Length];
        for (int result = 0; result < successors.Count; result++)
        {
            successors[result].CopyTo(reduced);
            canonizer.Reduce(reduced);
            if (reduced.AsSpan().SequenceEqual(representative)) return successors[result].ToArray();
        }

        return null;
    }
}
