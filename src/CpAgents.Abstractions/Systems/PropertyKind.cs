namespace CpAgents;

/// <summary>What a property claims.</summary>
public enum PropertyKind
{
    /// <summary>No reachable state is a deadlock.</summary>
    Deadlock,

    /// <summary>True in every reachable state.</summary>
    Always,

    /// <summary>False in every reachable state.</summary>
    Never,

    /// <summary>True in some reachable state.</summary>
    Reachable,

    /// <summary>Every run passes a state where it is true.</summary>
    Eventually,

    /// <summary>From every reachable state, a state where it is true can be reached.</summary>
    AlwaysReachable,

    /// <summary>Every run satisfies a <see cref="Formula"/>.</summary>
    Temporal,

    /// <summary>Every step passes the test of <see cref="StepProperty.Of"/>.</summary>
    Step,

    /// <summary>Every step is a step of a simpler system, or none. See <see cref="StepProperty.Refines"/>.</summary>
    Refinement,

    /// <summary>It claims nothing, but bounds the search. Results list constraints apart from the properties.</summary>
    Constraint,
}
