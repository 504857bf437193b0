// A library that knows nothing of the programs that use it.
namespace Parts;

public abstract class Filter
{
    public abstract bool Trips(int sample);
}

[Agent]
public sealed partial class Alarm(Filter filter)
{
    [Bounded(0, 3)] int age;

    public bool Rings { get; private set; }

    [TickEnd]
    void Sample()
    {
        Rings = filter.Trips(age);
        age = Math.Min(3, age + 1);
    }
}

[AgentSystem]
public sealed partial class Rig(Filter filter)
{
    readonly Alarm alarm = new(filter);

    [Never] bool Rings => alarm.Rings;
}

public sealed record Odometer(int Limit)
{
    int total;

    public bool IsDue => total >= Limit;

    public void Add(int km)
    {
        if (total < Limit) total += km;
    }
}

[Agent]
public sealed partial class Watchdog
{
    [Bounded(0, 20)] int age;
    bool tripped;

    public bool Tripped
    {
        get
        {
            bool was = tripped;
            tripped = false;
            return was;
        }
    }

    public int Age => age;

    [TickEnd]
    void Count()
    {
        if (age < 20) age++;
        if (age == 15) tripped = true;
    }
}

[Agent]
public sealed partial class Meter
{
    public int[] Cells { get; } = [0, 0];

    [Bounded(0, 5)] public int Level { get; private set; }

    public int Home { get; set; }

    [TickEnd]
    void Rise()
    {
        Level = Math.Min(5, Level + 1);
        Cells[0] = Level;
    }
}

public readonly record struct Lift;

[Agent]
public sealed partial class Hand
{
    public bool HasLifted { get; private set; }

    [Proposes] void Decide(Proposals propose) { if (!HasLifted) propose.Add(new Lift()); }

    [Action] void Raise(Lift lift) => HasLifted = true;
}

[AgentSystem(CheckDeadlock = false)]
public sealed partial class Workshop
{
    readonly Meter meter = new();
    readonly Hand left = new(), right = new();
    readonly Filter permit;

    public Workshop(Func<Meter, Filter> permit) => this.permit = permit(meter);

    [Composable(Required = true)] bool Together(Lift first, Lift second) => permit.Trips(0);

    [Never] bool Lifts => left.HasLifted;
}

public static class Tools
{
    public static int Median(int[] values)
    {
        Array.Sort(values);
        return values[values.Length / 2];
    }

    public static int Scramble(int value) => HashCode.Combine(value, 7) & 63;

    public static int FirstOf(IEnumerable<KeyValuePair<string, int>> pairs) => pairs.First().Value;

    public static bool IsLater(DateTime time) => DateTime.UtcNow > time;
}
