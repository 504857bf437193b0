namespace CpAgents;

/// <summary>What a simulation saw. It never says that a property holds.</summary>
public sealed class SimulationResult
{
    internal SimulationResult() { }

    /// <summary>The name of the system's class.</summary>
    public string Model { get; internal init; } = "";

    /// <summary>The strategy in force.</summary>
    public Strategy Strategy { get; internal init; }

    /// <summary>How many best values were kept, or 0 for all.</summary>
    public int Best { get; internal init; }

    /// <summary>The permitted orders within a clique.</summary>
    public ActionOrder Order { get; internal init; }

    /// <summary>How each tick was picked.</summary>
    public SimulationScheduler Scheduler { get; internal init; }

    /// <summary>The seed of the runs.</summary>
    public long Seed { get; internal init; }

    /// <summary>How many ticks a run was to last.</summary>
    public long Ticks { get; internal init; }

    /// <summary>How many runs the estimates rest on. After a stop, they are those before the first that did not finish.</summary>
    public long Runs { get; internal init; }

    /// <summary>The ticks of those runs together.</summary>
    public long TotalTicks { get; internal init; }

    /// <summary>Whether every run was made.</summary>
    public bool IsComplete => StopReason == StopReason.None;

    /// <summary>Why the simulation ended early, if it did.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>A sentence on why the simulation ended early, or null.</summary>
    public string? StopMessage { get; internal init; }

    /// <summary>How long it all took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary><c>Deadlock</c>, unless it is turned off, and then the system's properties in declared order.</summary>
    public IReadOnlyList<PropertyEstimate> Properties { get; internal init; } = [];

    /// <summary>What the estimates rest on and is not proved, such as code that could not be inspected.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions { get; internal init; } = [];

    /// <summary>The system's measures in declared order, if any run finished.</summary>
    public IReadOnlyList<MeasureEstimate> Measures { get; internal init; } = [];

    /// <summary>
    /// The fault of the model that ended the simulation, or null. It happened in the run with the number <see cref="Runs"/>.
    /// </summary>
    public ModelFault? Fault { get; internal init; }

    /// <summary>The run, if just one was asked for and it finished. It is replayed when it is first read.</summary>
    /// <exception cref="ModelException">The run did not replay, so the model is not deterministic.</exception>
    public RunTrace? Trace => Replay?.Value;

    internal Lazy<RunTrace>? Replay { get; init; }

    /// <summary>The estimate for the property with a name.</summary>
    /// <exception cref="KeyNotFoundException">There is no such property.</exception>
    public PropertyEstimate this[string name]
    {
        get
        {
            if (Properties.FirstOrDefault(property => property.Name == name) is { } found) return found;
            string names = string.Join(", ", Properties.Select(property => property.Name));
            throw new KeyNotFoundException($"{Model} has no property {name}. It has: {names}.");
        }
    }
}

public sealed partial class RunTrace
{
    /// <summary>
    /// Whether a simulated run went on past these steps, which are all that <see cref="SimulationOptions.TraceLimit"/> allows.
    /// </summary>
    public bool IsCut { get; internal init; }
}
