namespace CpAgents;

/// <summary>Why something that a verdict rests on is not proved.</summary>
public enum AssumptionKind
{
    /// <summary>The model calls code that could not be seen, and that is not known to be pure.</summary>
    UnseenCode,

    /// <summary>The model does what a rule of the analyzers forbids, where that rule is excused or was never applied.</summary>
    ExcusedRule,

    /// <summary>The claim that agents are interchangeable was only tried on a sample.</summary>
    UnprovedSymmetry,

    /// <summary>
    /// Two things count as alike but could not be compared in full, such as a setting and its copy in a checkpoint, or a simulated run and
    /// the simpler system that is to follow it.
    /// </summary>
    UncomparedValue,
}

/// <summary>Something that a verdict rests on, and that is not proved. If it is false, the verdict may be wrong.</summary>
public sealed record VerdictAssumption
{
    internal VerdictAssumption(AssumptionKind kind, string subject, string message)
    {
        Kind = kind;
        Subject = subject;
        Message = message;
    }

    /// <summary>Why it is not proved.</summary>
    public AssumptionKind Kind { get; }

    /// <summary>The method, field or property that it is about.</summary>
    public string Subject { get; }

    /// <summary>Whole sentences that say what is assumed, and how to do without the assumption.</summary>
    public string Message { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
