namespace CpAgents.Generators;

/// <summary>Static types, of which null stands for any. Most questions are settled by a look-up, however many there are.</summary>
sealed class TypeSet(IEnumerable<ITypeSymbol?> types, Wiring wiring)
{
    readonly HashSet<ITypeSymbol?> all = new(types, SymbolEqualityComparer.Default);
    ITypeSymbol?[]? inexact;

    /// <summary>Whether a value of one of the types could be of this one.</summary>
    public bool MayInclude(ITypeSymbol type) => all.Contains(type)
        || (wiring.FactsOf(type) is null ? all.AsEnumerable() : inexact ??= [.. all.Where(other => wiring.FactsOf(other) is null)])
            .Any(other => wiring.MayBe(other, type));
}
