namespace CpAgents.Robotics;

/// <summary>
/// A battery whose level is piecewise linear in time, between 0 and 100%. Charging and discharging set its slope; reading does not.
/// It starts full and level, and refuses nothing.
/// </summary>
[Agent]
public sealed partial class ContinuousBattery
{
    /// <summary>A battery for ticks of one second, whose level moves in steps of 0.01%.</summary>
    public ContinuousBattery(Fixed capacity) : this(capacity, secondsPerTick: 1, resolution: 0.01m) { }

    /// <summary>A battery with its own scale of time and of level.</summary>
    /// <param name="capacity">The capacity C, in the unit of power times seconds per percent.</param>
    /// <param name="secondsPerTick">How long a tick lasts.</param>
    /// <param name="resolution">
    /// The step of the level, in percent. A tick's change that is no multiple of it is a fault: nothing is rounded.
    /// </param>
    public ContinuousBattery(Fixed capacity, Fixed secondsPerTick, Fixed resolution)
    {
        if (capacity <= 0) throw new ArgumentException("A battery's capacity must be greater than 0.", nameof(capacity));
        if (secondsPerTick <= 0) throw new ArgumentException("A tick must last more than 0 seconds.", nameof(secondsPerTick));
        if (resolution <= 0 || 100 % resolution != 0)
            throw new ArgumentException("The resolution must be greater than 0 and divide 100.", nameof(resolution));
        Capacity = capacity;
        SecondsPerTick = secondsPerTick;
        Resolution = resolution;
    }

    /// <summary>The capacity C.</summary>
    public Fixed Capacity { get; }

    /// <summary>How long a tick lasts.</summary>
    public Fixed SecondsPerTick { get; }

    /// <summary>The step of the level, in percent.</summary>
    public Fixed Resolution { get; }

    /// <summary>The true level in percent, whether or not anybody reads it.</summary>
    [Bounded(0, 100, Step = nameof(Resolution))]
    public Fixed Level { get; private set; } = 100;

    /// <summary>The percent by which the level changes in a tick, until it is full or empty.</summary>
    [Bounded(-100, 100, Step = nameof(Resolution))]
    public Fixed Slope { get; private set; }

    [Reacts]
    void Feed(PoweredMove move) => Slope = -OnGrid(Positive(move.Power) * SecondsPerTick / Capacity);

    [Reacts]
    void Fall(Discharge discharge) => Slope = -OnGrid(Positive(discharge.Rate) * SecondsPerTick);

    [Reacts]
    void Rise(Recharge recharge) => Slope = OnGrid(Positive(recharge.Rate) * SecondsPerTick);

    [Reacts]
    void Display(ReadLevel read, out BatteryLevel level) => level = new(Level);

    [Reacts]
    void Display(ReadCapacity read, out BatteryCapacity capacity) => capacity = new(Capacity);

    [TickEnd]
    void Elapse() => Level = Fixed.Clamp(Level + Slope, 0, 100);

    static Fixed Positive(Fixed value) =>
        value >= 0 ? value : throw new ArgumentException($"A rate or a power must be 0 or more, not {value}.");

    // More than all of the battery in one tick has the same effect as all of it.
    Fixed OnGrid(Fixed change) => change >= 100 ? 100
        : change % Resolution == 0 ? change
        : throw new ArgumentException(
            $"A change of {change}% a tick is no multiple of the battery's resolution, {Resolution}. Give it a finer one.");
}
