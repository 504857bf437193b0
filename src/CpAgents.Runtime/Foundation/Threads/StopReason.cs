namespace CpAgents;

/// <summary>Why work ended before it had finished.</summary>
public enum StopReason
{
    /// <summary>It finished.</summary>
    None,

    /// <summary>It found what it was asked to stop at: a violation, or enough matching states.</summary>
    Found,

    /// <summary>There are more states than allowed.</summary>
    StateLimit,

    /// <summary>There are states deeper than allowed.</summary>
    DepthLimit,

    /// <summary>The time ran out.</summary>
    TimeLimit,

    /// <summary>The memory ran out.</summary>
    MemoryLimit,

    /// <summary>The caller cancelled it.</summary>
    Cancelled,

    /// <summary>The model has a fault.</summary>
    Fault,

    /// <summary>Something that it relies on failed, such as a disk or another machine.</summary>
    Failure,
}
