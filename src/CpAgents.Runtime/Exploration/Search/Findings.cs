namespace CpAgents.Engine.Exploration;

/// <summary>A state that decides something, with its number in the order of the search.</summary>
sealed record Witness(long Number, ulong[] State);

/// <summary>A state from which idle ticks were followed far without a clique: to their end if it is a deadlock, else to a limit.</summary>
sealed record LongWait(Witness Start, bool IsDeadlock);

/// <summary>A caller's question for <see cref="Checker.Find"/>.</summary>
sealed record Query(Func<SystemBase, bool> Predicate, int Count);

/// <summary>The first states that decide each property, and the first fault. "First" is by number, so no race decides it.</summary>
sealed class Findings(int properties, bool hasConstraints = false)
{
    /// <summary>
    /// By property: the first state that violates it, or that reaches it. For a property of steps or a constraint, it is the first state
    /// with a step that breaks it. Under constraints a second slot for each property follows: see <see cref="SlotBeyond"/>.
    /// </summary>
    public Witness?[] Witnesses { get; } = new Witness?[hasConstraints ? 2 * properties : properties];

    /// <summary>By property: a whole run that decides it, where the run does not pass the numbered states.</summary>
    public Dictionary<int, List<ulong[]>> Runs { get; } = [];

    /// <summary>The refinements that needed a search of their own, and that it has shown to hold.</summary>
    public HashSet<int> ProvedRefinements { get; } = [];

    public Witness? Deadlock { get; set; }

    /// <summary>Some state idles for so long that it is not known whether it is a deadlock.</summary>
    public bool IsDeadlockUndecided { get; set; }

    /// <summary>The first long wait since the last <see cref="SettleLongWait"/>.</summary>
    public LongWait? LongWait { get; set; }

    /// <summary>Whether a wait was followed to its limit. That is too costly to do again, so only short waits are followed then.</summary>
    public bool HasWaitedTooLong { get; set; }

    /// <summary>The states that answer a <see cref="Query"/>.</summary>
    public List<Witness> Matches { get; } = [];

    public FaultException? Fault { get; private set; }

    /// <summary>The state in which the fault happened, or null if there was none yet.</summary>
    public Witness? FaultAt { get; private set; }

    public static Findings For(SystemDescription system) => new(system.Properties.Count, system.HasConstraints);

    /// <summary>The slot of the first state with a successor that breaks a constraint and decides a property.</summary>
    public int SlotBeyond(int property) => properties + property;

    /// <summary>The number of the property that a slot of <see cref="Witnesses"/> belongs to.</summary>
    public int PropertyOf(int slot) => slot % properties;

    public Witness? WitnessBeyond(int property) => hasConstraints ? Witnesses[SlotBeyond(property)] : null;

    /// <summary>Whether anything has been found that decides a property, or that breaks a constraint.</summary>
    public bool HasEvidenceOf(int property) => (Witnesses[property] ?? WitnessBeyond(property)) is not null || Runs.ContainsKey(property);

    public void AddFault(FaultException fault, Witness? at)
    {
        bool isFirst = Fault is null || at?.Number < FaultAt?.Number;
        if (!isFirst) return;
        Fault = fault;
        FaultAt = at;
    }

    public void Merge(Findings other)
    {
        for (int i = 0; i < Witnesses.Length; i++) Witnesses[i] = First(Witnesses[i], other.Witnesses[i]);
        Deadlock = First(Deadlock, other.Deadlock);
        IsDeadlockUndecided |= other.IsDeadlockUndecided;
        if (LongWait is null || other.LongWait?.Start.Number < LongWait.Start.Number) LongWait = other.LongWait;
        other.LongWait = null;
        if (other.Fault is not null) AddFault(other.Fault, other.FaultAt);
        Matches.AddRange(other.Matches);
        other.Matches.Clear();
    }

    /// <summary>
    /// Once all threads' findings are merged, lets the first long wait count. One thread would have followed no later one, so a
    /// deadlock that another found there must not decide the verdict.
    /// </summary>
    public void SettleLongWait()
    {
        if (LongWait is not { } first) return;
        LongWait = null;
        if (first.IsDeadlock)
        {
            Deadlock = First(Deadlock, first.Start);
            return;
        }

        HasWaitedTooLong = true;
        IsDeadlockUndecided = true;
    }

    /// <summary>Drops what other threads found past the fault, which one thread would not have reached.</summary>
    public void DropPastFault()
    {
        if (FaultAt is not { Number: var last }) return;
        for (int i = 0; i < Witnesses.Length; i++)
        {
            if (Witnesses[i]?.Number > last) Witnesses[i] = null;
        }

        if (Deadlock?.Number > last) Deadlock = null;
        Matches.RemoveAll(match => match.Number > last);
    }

    /// <summary>Gives the states new numbers, in the same order and none of them greater.</summary>
    public void Renumber(Func<long, long> renumber)
    {
        for (int i = 0; i < Witnesses.Length; i++) Witnesses[i] = Renumbered(Witnesses[i]);
        Deadlock = Renumbered(Deadlock);
        FaultAt = Renumbered(FaultAt);

        Witness? Renumbered(Witness? witness) => witness is null ? null : witness with { Number = renumber(witness.Number) };
    }

    static Witness? First(Witness? first, Witness? second) => first is null || second?.Number < first.Number ? second : first;
}
