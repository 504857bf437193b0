using CpAgents.Robotics;

namespace CpAgents.Examples;

/// <summary>A buggy with slipping wheels parks at a wall that its faulty sonar sometimes misses.</summary>
[AgentSystem]
public sealed partial class Parking
{
    readonly Buggy buggy;
    readonly Battery battery;
    readonly Driveway driveway;

    /// <summary>Puts the buggy 2 to 4 cells from the wall.</summary>
    /// <param name="miss">The probability that a ping misses the wall.</param>
    /// <param name="pings">How many pings must find the way clear before each move.</param>
    /// <param name="slip">The probability that a move gets nowhere.</param>
    /// <param name="capacity">How many moves the battery pays for.</param>
    public Parking(double miss = 0.2, int pings = 1, double slip = 0.1, int capacity = 10)
    {
        if (miss is not (>= 0 and <= 1) || slip is not (>= 0 and <= 1)) throw new ArgumentException("miss and slip must be from 0 to 1.");
        if (pings < 1) throw new ArgumentException("There must be at least 1 ping.", nameof(pings));
        buggy = new Buggy(pings);
        battery = new Battery(capacity);
        driveway = new Driveway(miss, slip);
        Connect(buggy, battery, driveway);
    }

    [Never]
    bool Crash => driveway.HasCrashed;

    [Eventually]
    bool Parks => buggy.HasStopped && driveway.Distance == 0 && !driveway.HasCrashed;

    [Temporal]
    Formula StopsAtOnce => Formula.State(() => driveway.Distance == 0).LeadsTo(() => buggy.HasStopped, within: 1);

    [Measure]
    int EnergyUsed => battery.Capacity - battery.Level;
}

public readonly record struct Sonar(bool IsWall);

/// <summary>Pings and drives in turn, and stops when it hears the wall or has no energy left.</summary>
[Agent]
public sealed partial class Buggy(int pings)
{
    [Bounded(0, nameof(Pings))] int clear;

    public bool HasStopped { get; private set; }

    int Pings => pings;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (HasStopped) return;
        if (clear < Pings) propose.Add(new Read());
        else propose.Add(new Move(Direction.East));
    }

    [Action]
    void Listen(Read read, Sonar sonar, Energy energy)
    {
        HasStopped = sonar.IsWall || energy.Level == 0;
        clear++;
    }

    [Action] void Drive(Move move) => clear = 0;
}

/// <summary>Knows where the buggy really is, and what its sonar and wheels make of that.</summary>
[Agent]
public sealed partial class Driveway(double miss, double slip)
{
    [Bounded(0, 4)] public int Distance { get; private set; }

    public bool HasCrashed { get; private set; }

    [Initial] void Place(Choice choose) => Distance = choose.OneOf(2, 3, 4);

    [Reacts] void Reflect(Read read, Choice choose, out Sonar sonar) => sonar = new(Distance == 0 && !choose.Flip(miss));

    [Reacts]
    void Roll(Move move, Choice choose)
    {
        if (Distance == 0) HasCrashed = true;
        else if (!choose.Flip(slip)) Distance--;
    }
}
