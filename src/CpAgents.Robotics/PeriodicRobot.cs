using System.Collections.Immutable;

namespace CpAgents.Robotics;

/// <summary>One thing that a <see cref="PeriodicRobot"/> can do. Each of its actions converts to this.</summary>
public readonly record struct Chore
{
    internal PoweredMove? Move { get; private init; }

    internal Recharge? Recharge { get; private init; }

    internal bool ReadsCapacity { get; private init; }

    /// <summary>Drives.</summary>
    public static implicit operator Chore(PoweredMove move) => new() { Move = move };

    /// <summary>Charges.</summary>
    public static implicit operator Chore(Recharge recharge) => new() { Recharge = recharge };

    /// <summary>Reads the battery's level. This is the default.</summary>
    public static implicit operator Chore(ReadLevel read) => default;

    /// <summary>Reads the battery's capacity.</summary>
    public static implicit operator Chore(ReadCapacity read) => new() { ReadsCapacity = true };
}

/// <summary>
/// Does one chore each time that it is due, and knows of its battery only what it last read. <c>SetPeriod</c> gives it its period.
/// </summary>
[Agent]
public sealed partial class PeriodicRobot
{
    readonly ImmutableArray<Chore> chores;
    readonly bool inOrder;
    readonly int last;

    [Bounded(0, nameof(last))]
    int next;

    /// <summary>A robot that goes round its chores, or with <paramref name="inOrder"/> false may do any of them each time.</summary>
    public PeriodicRobot(IEnumerable<Chore> chores, bool inOrder = true)
    {
        this.chores = [.. chores];
        if (this.chores.IsEmpty) throw new ArgumentException("A robot needs at least one chore.", nameof(chores));
        this.inOrder = inOrder;
        last = inOrder ? this.chores.Length - 1 : 0;
    }

    /// <summary>The level in percent, as it last read it.</summary>
    [Bounded(0, 100)]
    public Fixed? Level { get; private set; }

    /// <summary>The battery's capacity, once it has read it.</summary>
    public Fixed? Capacity { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (Chore chore in inOrder ? chores.AsSpan(next, 1) : chores.AsSpan())
        {
            if (chore.Move is { } move) propose.Add(move);
            else if (chore.Recharge is { } recharge) propose.Add(recharge);
            else if (chore.ReadsCapacity) propose.Add(new ReadCapacity());
            else propose.Add(new ReadLevel());
        }
    }

    [Action]
    void Drive(PoweredMove move) => Advance();

    [Action]
    void Dock(Recharge recharge) => Advance();

    [Action]
    void Sample(ReadLevel read, BatteryLevel level)
    {
        Level = level.Percent;
        Advance();
    }

    [Action]
    void Identify(ReadCapacity read, BatteryCapacity capacity)
    {
        Capacity = capacity.Value;
        Advance();
    }

    void Advance() => next = next == last ? 0 : next + 1;
}
