namespace CpAgents;

/// <summary>What came of running a saved trace, or a log, on today's code.</summary>
public enum ReplayOutcome
{
    /// <summary>It cannot be told within the limits, or a log has nothing to judge.</summary>
    Inconclusive,

    /// <summary>The counterexample still violates its property.</summary>
    Reproduced,

    /// <summary>The counterexample can no longer happen, or no longer violates its property. Another run still may.</summary>
    Gone,

    /// <summary>The model allows the log or the plain run, or the witness still reaches its property.</summary>
    Allowed,

    /// <summary>The model does not allow the log or the plain run, or the witness no longer reaches its property.</summary>
    NotAllowed,

    /// <summary>The run meets a fault in the model.</summary>
    Fault,
}
