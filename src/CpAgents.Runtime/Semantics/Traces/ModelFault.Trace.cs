namespace CpAgents;

public sealed partial class ModelFault
{
    /// <summary>A shortest run to the state whose next tick, or property, is faulty. Null if there was no state yet.</summary>
    public RunTrace? Trace { get; internal init; }
}
