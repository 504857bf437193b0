using CpAgents.Examples;
using CpAgents.Robotics;

namespace CpAgents.Tests.Physical;

public sealed class ContinuousBatteryTests
{
    static readonly Chore Read = new ReadLevel();

    [Fact]
    public void TheLevelIsPiecewiseLinearAndClamped() => Assert.Equal(
        ["70", "40", "10", "0", "12.5", "25", "37.5", "50", "62.5", "75", "87.5", "100", "100", "100"],
        Levels(() => new Bench(new(10), 2,
            [new PoweredMove(Direction.East, 300), Read, new Recharge(12.5m), Read, Read, Read, new ReadCapacity()]), 14));

    [Fact]
    public void AShorterTickScalesTheSlope() =>
        Assert.Equal(["99.25", "98.5"],
            Levels(() => new Bench(new(10, secondsPerTick: 0.25m, resolution: 0.25m), 1, [new PoweredMove(Direction.East, 30)]), 2));

    [Fact]
    public void ADischargeSetsTheRateDirectly() =>
        Assert.Single(Checker.Find(() => new Loaded(), loaded => loaded.Level == 92.5m).Matches, trace => trace.Steps.Count == 3);

    [Fact]
    public void TheRobotLearnsTheCapacityAndTheLevel() => Assert.Single(Checker.Find(
        () => new Bench(new(2000), 1, [new ReadCapacity(), new PoweredMove(Direction.East, 3000), Read], inOrder: false),
        bench => bench.Robot.Capacity == 2000 && bench.Robot.Level == 98.5m).Matches, trace => trace.Steps.Count == 3);

    [Fact]
    public void ARateOffTheGridIsAFaultAndIsNotRounded() => Assert.Contains(
        "A change of 0.005% a tick is no multiple of the battery's resolution, 0.01.",
        Checker.Check(() => new Bench(new(2000), 1, [new PoweredMove(Direction.East, 10)])).Fault!.Message);

    [Fact]
    public void SenselessBatteriesAreRefused()
    {
        Assert.Throws<ArgumentException>(() => new ContinuousBattery(0));
        Assert.Throws<ArgumentException>(() => new ContinuousBattery(1, 0, 1));
        Assert.Throws<ArgumentException>(() => new ContinuousBattery(1, 1, 3));
        Assert.Throws<ArgumentException>(() => new PeriodicRobot([]));
    }

    [Fact]
    public void APropertyCanHoldOfEverySampleAndBeFalseOfTheBattery()
    {
        CheckResult result = Checker.Check(() => new Patrol(period: 8));

        Assert.Equal(Verdict.Holds, result["SamplesAreSafe"].Verdict);
        Assert.Equal(11, result["BatteryIsSafe"].Trace!.Steps.Count);
    }

    [Fact]
    public void APeriodIsSafeOnlyIfEveryShorterOneIs()
    {
        SweepResult patrol = Sweep.Run(ModelInfo.Of<Patrol>(), [SweepAxis.Range("period", 1, 12)]);
        SweepResult inspection = Sweep.Run(ModelInfo.Of<Inspection>(), [SweepAxis.Range("period", 1, 12)]);

        Assert.Equal((10, 5), (patrol.HoldsUpTo("period", "SamplesAreSafe"), patrol.HoldsUpTo("period", "BatteryIsSafe")));
        Assert.Equal([4, 8, 12], inspection.Rows.Where(row => row.Result["SamplesAreSafe"].Verdict == Verdict.Holds)
            .Select(row => (int)row["period"]!));
        Assert.Null(inspection.HoldsUpTo("period", "SamplesAreSafe"));
    }

    static string[] Levels(Func<Bench> factory, int ticks)
    {
        FindResult states = Checker.Find(factory, _ => true, ticks + 1);
        return [.. states.Matches.Skip(1)
            .Select(trace => trace.StateAfter(trace.Steps.Count).Single(f => f is { Agent: "battery", Field: "Level" }).Value.Text)];
    }
}

[AgentSystem]
sealed partial class Bench
{
    readonly PeriodicRobot robot;
    readonly ContinuousBattery battery;

    public Bench(ContinuousBattery battery, int period, Chore[] chores, bool inOrder = true)
    {
        (this.battery, robot) = (battery, new PeriodicRobot(chores, inOrder));
        Connect(robot, this.battery);
        SetPeriod(robot, period);
    }

    public PeriodicRobot Robot => robot;
}

[AgentSystem]
sealed partial class Loaded
{
    readonly Protocol<int> load = new ProtocolBuilder<int>("Load", 0).On(0, 1, ActionPattern.Own(new Discharge(2.5m))).Build();
    readonly ContinuousBattery battery = new(1);

    public Loaded() => Connect(load, battery);

    public Fixed Level => battery.Level;
}
