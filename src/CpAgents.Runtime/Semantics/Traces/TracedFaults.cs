namespace CpAgents.Engine.Semantics;

static class TracedFaults
{
    /// <summary>The fault as a user sees it, with the run that leads to it.</summary>
    public static ModelFault ToFault(this FaultException fault, RunTrace? trace) => new(fault) { Trace = trace };
}
