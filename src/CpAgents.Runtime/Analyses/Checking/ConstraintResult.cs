namespace CpAgents;

/// <summary>What a state constraint did to a search.</summary>
public sealed class ConstraintResult
{
    internal ConstraintResult(string name, bool hasCut)
    {
        Name = name;
        HasCut = hasCut;
    }

    /// <summary>The constraint's name, after the path of the nested system that has it.</summary>
    public string Name { get; }

    /// <summary>Whether the search met a state that breaks it. If so, the verdicts are about the states within the constraints.</summary>
    public bool HasCut { get; }

    /// <summary>The name, and whether it cut anything.</summary>
    public override string ToString() => $"{Name}: {(HasCut ? "cut the search" : "cut nothing")}";
}
