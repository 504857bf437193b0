namespace CpAgents.Robotics;

/// <summary>Drives one cell.</summary>
/// <param name="Direction">Where to.</param>
public readonly record struct Move(Direction Direction);

/// <summary>
/// Reads the sensors: a field gives a <see cref="Cell"/> and the blocked <see cref="Directions"/>, a battery its <see cref="Energy"/>.
/// </summary>
public readonly record struct Read;

/// <summary>Takes energy from a station.</summary>
/// <param name="Amount">How many moves' worth.</param>
public readonly record struct Charge(int Amount);

/// <summary>What a <see cref="Battery"/> holds, as it outputs it.</summary>
/// <param name="Level">How many moves it can still pay for.</param>
public readonly record struct Energy(int Level);

/// <summary>Begins the <see cref="Swap"/> of two robots.</summary>
/// <param name="First">The robot in the west.</param>
/// <param name="Second">The robot directly east of it.</param>
public readonly record struct Start(AgentRef First, AgentRef Second);

/// <summary>Ends a <see cref="Swap"/>.</summary>
public readonly record struct Finish;
