namespace CpAgents;

public sealed partial record CheckOptions
{
    /// <summary>
    /// Keeps one of the states that differ only by a swap of the agents that the system declares <c>Interchangeable</c>. The claim is
    /// proved on the way. A false one, or a mix of options that would be unsound, ends the check with an <see cref="ArgumentException"/>.
    /// A part with too many cases to prove is listed in <see cref="CheckResult.Assumptions"/>.
    /// </summary>
    public bool Symmetry { get; init; }
}
