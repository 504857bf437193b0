namespace CpAgents.Generators;

/// <summary>A read or a write of a variable.</summary>
/// <param name="Variable">A local, a parameter, a field or a property that stores its value. Null stands for any other place.</param>
/// <param name="Operation">For a write: a name that it shares only with writes that commute with it, or null if none need do.</param>
/// <param name="OwnKey">The variable of a loop over the agents of a <c>PerAgent</c>, if only that agent's value is touched.</param>
sealed record Access(ISymbol? Variable, string? Operation = null, ISymbol? OwnKey = null);

/// <summary>What some code does besides giving its value. That decides whether the order of a loop's rounds matters.</summary>
sealed class Footprint
{
    public HashSet<Access> Reads { get; } = [];

    public HashSet<Access> Writes { get; } = [];

    public bool MayThrow { get; set; }

    public void Add(Footprint? other)
    {
        if (other is null) return;
        Reads.UnionWith(other.Reads);
        Writes.UnionWith(other.Writes);
        MayThrow |= other.MayThrow;
    }

    /// <summary>Leaves out variables that nothing outside the code can see.</summary>
    public void Hide(Func<ISymbol, bool> isPrivate)
    {
        Reads.RemoveWhere(access => access.Variable is { } variable && isPrivate(variable));
        Writes.RemoveWhere(access => access.Variable is { } variable && isPrivate(variable));
    }
}

/// <summary>How the value of an expression in a swapped state relates to its value in the state itself.</summary>
/// <param name="IsUnordered">Whether it is a list that has the swapped items in some other order. If not, it is just swapped.</param>
/// <param name="Deferred">What happens each time the list is gone through, if it is a view of a collection or a lazy query.</param>
sealed record Image(bool IsUnordered, Footprint? Deferred = null)
{
    public static readonly Image Exact = new(IsUnordered: false);

    /// <summary>Whether the value can be stored anywhere, without the check losing sight of something.</summary>
    public bool IsExact => !IsUnordered && Deferred is null;

    public Image Join(Image other)
    {
        bool isUnordered = IsUnordered || other.IsUnordered;
        if (Deferred is null || other.Deferred is null) return new(isUnordered, Deferred ?? other.Deferred);
        var both = new Footprint();
        both.Add(Deferred);
        both.Add(other.Deferred);
        return new(isUnordered, both);
    }
}

/// <summary>Code that may tell agents apart, for all that the check can see. The message continues a sentence about its line.</summary>
sealed class ObstacleException(SyntaxNode? where, string message) : Exception(message)
{
    public SyntaxNode? Where { get; } = where;
}
