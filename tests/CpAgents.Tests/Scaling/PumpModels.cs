namespace CpAgents.Tests.Scaling.Pumps;

readonly record struct Open;

readonly record struct Close;

[Agent]
sealed partial class Pump
{
    public bool IsRunning { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (IsRunning) propose.Add(new Close());
        else propose.Add(new Open());
    }

    [Action] void Start(Open open) => IsRunning = true;

    [Action] void Stop(Close close) => IsRunning = false;
}

/// <summary>Overflows if its guard sees no open pump while one is open.</summary>
[Agent]
sealed partial class Tank(Pump[] pumps, int full, bool missesLast)
{
    readonly PerAgent<bool> open = new(pumps);

    [Bounded(0, 100_000)]
    public int Level { get; private set; }

    [Reacts] void Opened(Open action, Actor pump) => open[pump] = true;

    [Reacts] void Closed(Close action, Actor pump) => open[pump] = false;

    [TickEnd]
    void Flow()
    {
        bool isFilling = open.Values.Contains(true);
        if (Level < full && isFilling) Level++;
        else if (Level == full) Level = isFilling && !SeesOpenPump() ? Level + 1 : 0;
    }

    bool SeesOpenPump()
    {
        for (int i = open.Count - (missesLast ? 2 : 1); i >= 0; i--)
        {
            if (open.Values[i]) return true;
        }

        return false;
    }
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Station
{
    readonly Pump[] pumps;
    readonly Tank tank;
    readonly int full;

    public Station(int n = 4, int full = 100, bool missesLast = false)
    {
        this.full = full;
        pumps = [.. Enumerable.Range(0, n).Select(_ => new Pump())];
        tank = new Tank(pumps, full, missesLast);
        foreach (Pump pump in pumps) Connect(pump, tank);
        Interchangeable(pumps);
    }

    [Never] bool Overflows => tank.Level > full;
}

/// <summary>Pumps on their own, with properties that go by position.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class PumpRow
{
    readonly Pump[] pumps;

    public PumpRow(int n)
    {
        pumps = [.. Enumerable.Range(0, n).Select(_ => new Pump())];
        Interchangeable(pumps);
    }

    [Always] bool Counted => Running(pumps.Length) >= 0;

    [Reachable] bool AllRun => Running(pumps.Length) == pumps.Length;

    int Running(int count) => count == 0 ? 0 : Running(count - 1) + (pumps[count - 1].IsRunning ? 1 : 0);
}

/// <summary>The property is fine for the compiler, which cannot know that the field holds only one of the pumps.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class NamedPumps
{
    readonly Pump main = new();
    readonly Pump spare = new();

    public NamedPumps() => Interchangeable([main, spare]);

    [Never] bool OnlySpare => spare.IsRunning && !main.IsRunning;
}

/// <summary>The pumps are in two arrays, and the property goes through one.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class TwoRows
{
    readonly Pump[] left = [new(), new()];
    readonly Pump[] right = [new(), new()];

    public TwoRows() => Interchangeable([.. left, .. right]);

    [Never] bool OnlyRight => right.All(pump => pump.IsRunning) && !left.Any(pump => pump.IsRunning);
}

/// <summary>The system's configuration names one of the pumps.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class WatchedPump
{
    readonly Pump[] pumps = [new(), new(), new()];
    readonly AgentRef watched;

    public WatchedPump()
    {
        watched = pumps[2];
        Interchangeable(pumps);
    }

    [Never] bool OnlyWatched => pumps.All(pump => pump.IsRunning == (watched == pump));
}

/// <summary>Prints alike whatever its limit.</summary>
sealed class Rating(int limit)
{
    public int Limit { get; } = limit;
}

[Agent]
sealed partial class RatedPump(Rating rating, int capacity = 2, int serial = 0)
{
    readonly BoundedSet<bool> seen = new(capacity);

    [Bounded(0, 3)]
    public int Serial { get; private set; } = serial;

    [Bounded(0, 3)]
    public int Speed { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Speed < rating.Limit && !seen.IsFull) propose.Add(new Open());
    }

    [Action]
    void Start(Open open)
    {
        Speed++;
        seen.Add(true);
    }
}

[AgentSystem]
sealed partial class RatedPumps
{
    readonly RatedPump[] pumps;

    public RatedPumps(int limit = 2, int capacity = 2, int serial = 0)
    {
        pumps = [new(new(2)), new(new(limit), capacity, serial)];
        Interchangeable(pumps);
    }
}

readonly record struct Greet;

/// <summary>Keeps its peers in an array, whose order no swap preserves.</summary>
[Agent]
sealed partial class Neighbour(int others)
{
    bool isGreeted;

    public AgentRef[] Others { get; } = new AgentRef[others];

    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (AgentRef other in Others) propose.Add(new Greet(), to: other);
    }

    [Action] void Wave(Greet greet) { }

    [Reacts] void Answer(Greet greet) => isGreeted = !isGreeted;
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Street
{
    readonly Neighbour[] neighbours = [new(3), new(3), new(3), new(3)];

    public Street()
    {
        foreach (Neighbour one in neighbours)
        {
            foreach ((int i, Neighbour other) in neighbours.Where(other => other != one).Index()) one.Others[i] = other;
        }

        Interchangeable(neighbours);
    }
}
