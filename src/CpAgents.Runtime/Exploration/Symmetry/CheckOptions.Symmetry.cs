namespace CpAgents;

public sealed partial record CheckOptions
{
    /// <summary>
    /// Keeps one of the states that differ only by a swap of the agents that the system declares <c>Interchangeable</c>. A claim that
    /// turns out false, or a mix that would be unsound, ends the check with an <see cref="ArgumentException"/>.
    /// </summary>
    public bool Symmetry { get; init; }
}
