namespace CpAgents.Examples;

/// <summary>The controller runs the pump for one tick.</summary>
public readonly record struct Inflow(Fixed Litres);

/// <summary>What the tank really holds.</summary>
public readonly record struct WaterLevel(Fixed Litres);

/// <summary>What the sensor makes of it.</summary>
public readonly record struct LevelReading(Fixed Litres);

/// <summary>A tank that loses a tenth of its water in each tick.</summary>
[Agent]
public sealed partial class WaterTank
{
    [Bounded(0, 100, Step = 0.5)]
    public Fixed Litres { get; set; }

    [Reacts]
    void Fill(Inflow inflow, out WaterLevel level)
    {
        Litres += inflow.Litres - Fixed.DivideNearest(Litres, 10, step: 0.5m);
        level = new WaterLevel(Litres);
    }
}

/// <summary>A sensor that reads whole litres, and may be off by its noise.</summary>
[Agent]
public sealed partial class LevelSensor(int noise)
{
    [Reacts]
    void Measure(Inflow inflow, WaterLevel level, Choice choose, out LevelReading reading) =>
        reading = new LevelReading(Fixed.Round(level.Litres, step: 1) + choose.OneOf(0, -noise, noise));
}

/// <summary>A PI controller. It limits its integral to what the pump can do, so that it does not wind up.</summary>
[Agent]
public sealed partial class PiController(Fixed target, Fixed proportionalGain, Fixed integralGain)
{
    const int MostFlow = 10;

    [Bounded(0, MostFlow, Step = 0.1)]
    Fixed integral;

    [Bounded(0, MostFlow, Step = 0.5)]
    Fixed flow;

    /// <summary>Takes over a running pump without a bump.</summary>
    public void TakeOver(Fixed running) => integral = flow = running;

    [Proposes] void Decide(Proposals propose) => propose.Add(new Inflow(flow));

    [Action]
    void Adjust(Inflow inflow, LevelReading reading)
    {
        Fixed error = target - reading.Litres;
        integral = Fixed.Clamp(integral + Fixed.MultiplyNearest(integralGain, error, step: 0.1m), 0, MostFlow);
        flow = Fixed.Clamp(Fixed.Round((proportionalGain * error) + integral, step: 0.5m), 0, MostFlow);
    }
}

/// <summary>A tank, a noisy sensor and a PI controller close their loop in every tick, and hold the level at 50 litres.</summary>
[AgentSystem]
public sealed partial class Regulator : ISketchable
{
    const int Target = 50;

    readonly WaterTank tank = new();
    readonly LevelSensor sensor;
    readonly PiController controller;

    /// <summary>Tunes the loop. With <c>ki=0</c> the level stays too low, and with <c>kp=2</c> it swings.</summary>
    /// <param name="kp">The proportional gain.</param>
    /// <param name="ki">The integral gain.</param>
    /// <param name="noise">How many litres a reading may be off.</param>
    public Regulator(decimal kp = 0.4m, decimal ki = 0.08m, int noise = 1)
    {
        sensor = new LevelSensor(noise);
        controller = new PiController(Target, kp, ki);

        // The tank comes first, since the sensor takes its output.
        Connect(controller, tank, sensor);
    }

    [Always]
    bool OvershootIsSmall => tank.Litres <= Target + 12;

    [Always]
    StepProperty NeverSurges => StepProperty.Of(() => tank.Litres, (before, after) => after - before <= 10);

    [Temporal]
    Formula Settles => Formula.Eventually(Formula.Always(() => tank.Litres >= Target - 3 && tank.Litres <= Target + 3));

    /// <summary>The water, and a line at the target.</summary>
    public void Draw(Sketch sketch)
    {
        sketch.Box(0, 0, width: 60, height: (double)tank.Litres, SketchColor.Blue);
        sketch.Box(0, 0, width: 60, height: 100, filled: false);
        sketch.Line(-5, Target, 65, Target);
        sketch.Text(30, -8, $"{tank.Litres} litres", height: 7);
    }

    /// <summary>The plant starts empty, or at some level with the flow that keeps it there.</summary>
    [Initial]
    void Begin(Choice choose)
    {
        tank.Litres = choose.OneOf(0, 30, 60);
        controller.TakeOver(tank.Litres / 10);
    }
}
