namespace CpAgents.Tests.Wide;

/// <summary>What the tables of wide agents must not hide: faults, small differences in outputs, and late changes.</summary>
public sealed partial class WideAgentTests
{
    [Fact]
    public void APropertyIsKeyedByTheFieldsThatItCanRead()
    {
        var system = new SystemInstance(SystemDescription.Of(() => new Journey(10)));

        Assert.Equal([ulong.MaxValue, 0, 0], system.BitsReadBy(0));
        Assert.Equal([0, ulong.MaxValue, ulong.MaxValue], system.BitsReadBy(1));
    }

    // Each state is new to the wide agent, so its tables pause on the way.
    [Fact]
    public void AViolationIsFoundAfterTheTablesHaveGivenUp()
    {
        CheckResult result = Checker.Check(() => new Journey(70_000), new() { Threads = 1, CheckDeadlock = false });

        Assert.Equal(70_001, result.States);
        Assert.Equal(Verdict.Holds, result["IsOnTheWay"].Verdict);
        Assert.Equal(5_000, result["IsEarly"].Trace!.Steps.Count);
    }

    [Fact]
    public void TablesKeepToTheirBudget()
    {
        const long TableBytes = 100_000;
        var budget = new MemoryBudget(1 << 30);
        var tick = new Tick(new(SystemDescription.Of(() => new Journey(20_000))), new(Strategy.All, 0, default), TableBytes, budget);
        ulong[] state = [.. tick.System.Start];
        while (tick.Expand(state).Moved) tick.Successors[0].CopyTo(state);

        Assert.Equal(20_000UL, state[0]);
        Assert.InRange(budget.Used, TableBytes / 4, TableBytes + 2_000);
    }

    [Fact]
    public void OutputsThatAreEqualButActOtherwiseAreKeptApart()
    {
        CheckResult result = Checker.Check(() => new Bench(), new() { Threads = 1 });

        Assert.Equal(Verdict.Holds, result["SeesBothSigns"].Verdict);
    }

    [Fact]
    public void AnItemOutsideItsBoundsIsNamedByItsPlace()
    {
        CheckResult result = Checker.Check(() => new Depot(), new() { Threads = 1 });

        Assert.Contains("crates[2].Weight is 300, outside its bounds 0 to 255", result.Fault!.Message, StringComparison.Ordinal);
    }

    readonly record struct Advance;

    readonly record struct Crate([property: Bounded(0, 255)] int Weight, int Label);

    [Agent]
    sealed partial class Walker(int length)
    {
        public long Steps { get; private set; }

        public long[] Marks { get; } = new long[2];

        [Proposes]
        void Decide(Proposals propose)
        {
            if (Steps < length) propose.Add(new Advance());
        }

        [Action]
        void Walk(Advance advance)
        {
            Steps++;
            Marks[1] = Steps / 1000;
        }
    }

    [AgentSystem]
    sealed partial class Journey(int length)
    {
        readonly Walker walker = new(length);

        [Always] bool IsOnTheWay => walker.Steps >= 0;

        [Always] bool IsEarly => walker.Marks[1] < 5;
    }

    [Agent]
    sealed partial class Probe
    {
        long turns;

        [Reacts]
        void Show(Advance advance, out double zero)
        {
            turns = Math.Min(turns + 1, 20);
            zero = turns == 20 ? -0.0 : 0.0;
        }
    }

    [Agent]
    sealed partial class Gauge
    {
        public long Sign { get; private set; } = 1;

        [Proposes] void Decide(Proposals propose) => propose.Add(new Advance());

        [Action] void Read(Advance advance, double zero) => Sign = double.IsNegative(zero) ? -1 : 1;
    }

    [AgentSystem]
    sealed partial class Bench
    {
        readonly Probe probe = new();
        readonly Gauge gauge = new();

        public Bench() => Connect(gauge, probe);

        [Reachable] bool SeesBothSigns => gauge.Sign < 0;
    }

    [Agent]
    sealed partial class Loader
    {
        readonly BoundedQueue<Crate> crates = new(4);

        [Proposes] void Decide(Proposals propose) => propose.Add(new Advance());

        [Action] void Load(Advance advance) => crates.Enqueue(new(100 * (crates.Count + 1), 7));
    }

    [AgentSystem]
    sealed partial class Depot
    {
        readonly Loader loader = new();
    }
}
