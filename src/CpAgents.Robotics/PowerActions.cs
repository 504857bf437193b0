namespace CpAgents.Robotics;

/// <summary>Drives one cell, and from then on draws this power from a <see cref="ContinuousBattery"/>.</summary>
/// <param name="Direction">Where to.</param>
/// <param name="Power">The power p. A battery of capacity C then loses p / C percent a second.</param>
public readonly record struct PoweredMove(Direction Direction, Fixed Power);

/// <summary>Makes a <see cref="ContinuousBattery"/> fall from now on.</summary>
/// <param name="Rate">In percent a second.</param>
public readonly record struct Discharge(Fixed Rate);

/// <summary>Makes a <see cref="ContinuousBattery"/> rise from now on.</summary>
/// <param name="Rate">In percent a second.</param>
public readonly record struct Recharge(Fixed Rate);

/// <summary>Asks a <see cref="ContinuousBattery"/> for its <see cref="BatteryLevel"/>.</summary>
public readonly record struct ReadLevel;

/// <summary>Asks a <see cref="ContinuousBattery"/> for its <see cref="BatteryCapacity"/>.</summary>
public readonly record struct ReadCapacity;

/// <summary>How full a <see cref="ContinuousBattery"/> is, as it outputs it.</summary>
/// <param name="Percent">From 0 to 100.</param>
public readonly record struct BatteryLevel([property: Bounded(0, 100)] Fixed Percent);

/// <summary>How much a <see cref="ContinuousBattery"/> holds when full, as it outputs it.</summary>
/// <param name="Value">The capacity C.</param>
public readonly record struct BatteryCapacity(Fixed Value);
