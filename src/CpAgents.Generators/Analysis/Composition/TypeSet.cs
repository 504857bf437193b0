namespace CpAgents.Generators;

/// <summary>Static types, of which null stands for any. Most questions are settled by a look-up, however many there are.</summary>
sealed class TypeSet(IEnumerable<ITypeSymbol?> types, Wiring wiring)
{
    readonly HashSet<ITypeSymbol?> all = new(types, SymbolEqualityComparer.Default);
    ITypeSymbol?[]? inexact;

    /// <summary>Whether a value of one of the types could be of this one.</summary>
    public bool MayInclude(ITypeSymbol type)
    {
        if (all.Contains(type)) return true;
        if (wiring.FactsOf(type) is null) return all.Any(other => wiring.MayBe(other, type));

        // A value of one exact class is never of another, so only the other types are left to try.
        inexact ??= [.. all.Where(other => wiring.FactsOf(other) is null)];
        return inexact.Any(other => wiring.MayBe(other, type));
    }
}
