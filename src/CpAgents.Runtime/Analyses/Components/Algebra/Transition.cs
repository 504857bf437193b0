namespace CpAgents.Components;

/// <summary>A step of a <see cref="Component"/>.</summary>
/// <param name="Events">What is observed.</param>
/// <param name="Delay">The ticks since the previous observation, 1 or more.</param>
/// <param name="Target">The state that it leads to.</param>
public readonly record struct Transition(EventSet Events, int Delay, int Target)
{
    internal TimedLabel Label => new(Events, Delay);
}
