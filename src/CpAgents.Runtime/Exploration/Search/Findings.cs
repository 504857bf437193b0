namespace CpAgents.Engine.Exploration;

/// <summary>A state that decides something, with its number in the order of the search.</summary>
sealed record Witness(long Number, ulong[] State);

/// <summary>A caller's question for <see cref="Checker.Find"/>.</summary>
sealed record Query(Func<SystemBase, bool> Predicate, int Count);

/// <summary>The first states that decide each property, and the first fault. "First" is by number, so no race decides it.</summary>
sealed class Findings(int properties)
{
    /// <summary>By property: the first state that violates it, or that reaches it.</summary>
    public Witness?[] Witnesses { get; } = new Witness?[properties];

    public Witness? Deadlock { get; set; }

    /// <summary>Some state idles for so long that it is not known whether it is a deadlock.</summary>
    public bool IsDeadlockUndecided { get; set; }

    /// <summary>The states that answer a <see cref="Query"/>.</summary>
    public List<Witness> Matches { get; } = [];

    public FaultException? Fault { get; private set; }

    /// <summary>The state in which the fault happened, or null if there was none yet.</summary>
    public Witness? FaultAt { get; private set; }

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
        if (other.Fault is not null) AddFault(other.Fault, other.FaultAt);
        Matches.AddRange(other.Matches);
        other.Matches.Clear();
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
