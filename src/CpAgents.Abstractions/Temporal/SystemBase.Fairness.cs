namespace CpAgents;

public abstract partial class SystemBase
{
    internal List<Fairness> Assumptions { get; } = [];

    /// <summary>Judges every <c>[Eventually]</c> and <c>[Temporal]</c> property only on the runs that are fair in these ways.</summary>
    protected void Assume(params IEnumerable<Fairness> fairness) => Assumptions.AddRange(Fairness.Given(fairness));
}
