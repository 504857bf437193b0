namespace CpAgents;

/// <summary>What a search found out about a property.</summary>
public enum Verdict
{
    /// <summary>The search did not get far enough to say.</summary>
    Inconclusive,

    /// <summary>The claim is true.</summary>
    Holds,

    /// <summary>The claim is false.</summary>
    Violated,
}
