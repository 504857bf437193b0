namespace CpAgents;

/// <summary>How a simulation picks each tick.</summary>
public enum SimulationScheduler
{
    /// <summary>Lists the cliques that the strategy keeps, and draws uniformly from their distinct results.</summary>
    Uniform,

    /// <summary>Builds one clique by letting the agents act in random order. For systems with too many cliques to list.</summary>
    RandomOrder,
}

/// <summary>How to simulate. The defaults make one run of 100 ticks.</summary>
public sealed record SimulationOptions : RunOptions
{
    /// <summary>Decides every draw. A seed gives the same runs on any machine and any number of threads.</summary>
    public long Seed { get; init; }

    /// <summary>How many ticks a run lasts, unless it comes to a state with no successor.</summary>
    public long Ticks { get; init; } = 100;

    /// <summary>How many runs to make. The default is one, or as many as <see cref="Precision"/> needs.</summary>
    public long? Runs { get; init; }

    /// <summary>Makes enough runs that half the width of every probability's interval is at most this, such as 0.01.</summary>
    public double? Precision { get; init; }

    /// <summary>How each tick is picked.</summary>
    public SimulationScheduler Scheduler { get; init; }

    /// <summary>The most steps in a trace. A longer one holds only the first, and says so by <see cref="RunTrace.IsCut"/>.</summary>
    public int TraceLimit { get; init; } = 10_000;

    internal long RunsWanted => Runs ?? (Precision is { } precision ? Statistics.RunsFor(precision) : 1);

    internal override void Validate()
    {
        base.Validate();
        Require(Ticks >= 0, "Ticks must be 0 or more.");
        Require(Runs is null or >= 1, "Runs must be 1 or more.");
        Require(Precision is null or (>= 1e-6 and <= 0.5), "Precision must be from 0.000001 to 0.5.");
        Require(Runs is null || Precision is null, "Give Runs or Precision, not both: a precision decides the number of runs.");
        Require(Scheduler is SimulationScheduler.Uniform or SimulationScheduler.RandomOrder, "Scheduler must be Uniform or RandomOrder.");
        Require(TraceLimit >= 0, "TraceLimit must be 0 or more.");
    }

    /// <exception cref="ArgumentException">The scheduler would make ticks that the strategy does not keep.</exception>
    internal void Validate(TickSettings settings) => Require(
        Scheduler == SimulationScheduler.Uniform || !settings.ComparesCliques,
        "The random-order scheduler builds one clique, so it cannot tell which are maximal, largest or best. "
        + "Name the strategy all or interleaved with no best, or use the uniform scheduler.");
}
