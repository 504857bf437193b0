using CpAgents.Robotics;

namespace CpAgents.Examples;

/// <summary>A robot of some period drives, reads, charges and reads, and its battery is lowest when it is not looking.</summary>
[AgentSystem]
public sealed partial class Patrol
{
    readonly PeriodicRobot robot;
    readonly ContinuousBattery battery;
    readonly int low;

    public Patrol(int period = 8, int power = 10000, int capacity = 2000, int low = 50)
    {
        if (power < 0) throw new ArgumentException("The power must be 0 or more.", nameof(power));
        this.low = low;
        robot = new PeriodicRobot([new PoweredMove(Direction.East, power), new ReadLevel(), new Recharge(10), new ReadLevel()]);
        battery = new ContinuousBattery(capacity);
        Connect(robot, battery);
        SetPeriod(robot, period);
    }

    [Always]
    bool SamplesAreSafe => robot.Level is not { } level || level >= low;

    [Always]
    bool BatteryIsSafe => battery.Level >= low;
}

/// <summary>One robot drains and charges a battery every 12 seconds, and another samples it with a period of its own.</summary>
[AgentSystem(Strategy = Strategy.Largest)]
public sealed partial class Inspection
{
    readonly PeriodicRobot worker;
    readonly PeriodicRobot inspector;
    readonly ContinuousBattery battery;
    readonly int low;

    public Inspection(int period = 12, int low = 50)
    {
        this.low = low;
        worker = new PeriodicRobot([new PoweredMove(Direction.East, 20000), new Recharge(10)]);
        inspector = new PeriodicRobot([new ReadLevel()]);
        battery = new ContinuousBattery(2000);
        Connect(worker, battery);
        Connect(inspector, battery);
        SetPeriod(worker, 6);
        SetPeriod(inspector, period);
    }

    [Always]
    bool SamplesAreSafe => inspector.Level is not { } level || level >= low;

    [Always]
    bool BatteryIsSafe => battery.Level >= low;
}
