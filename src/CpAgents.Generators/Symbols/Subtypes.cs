using System.Runtime.CompilerServices;

namespace CpAgents.Generators;

/// <summary>Which of a compilation's own types derive from a class or implement an interface. Built once, and only if asked.</summary>
static class Subtypes
{
    static readonly ConditionalWeakTable<Compilation, ILookup<ISymbol?, INamedTypeSymbol>> Cache = new();

    public static IEnumerable<INamedTypeSymbol> Of(ITypeSymbol type, Compilation compilation) =>
        type is INamedTypeSymbol { IsSealed: false } ? Cache.GetValue(compilation, Build)[type.OriginalDefinition] : [];

    public static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) =>
        container.GetTypeMembers().SelectMany(type => TypesIn(type).Prepend(type))
            .Concat((container as INamespaceSymbol)?.GetNamespaceMembers().SelectMany(TypesIn) ?? []);

    /// <summary>Whether a value of the type can be an agent or a system.</summary>
    public static bool MayBePart(ITypeSymbol type, Compilation compilation) =>
        type.IsAgent() || type.IsSystem()
        || (!type.IsFramework() && Of(type, compilation).Any(subtype => subtype.IsAgent() || subtype.IsSystem()));

    static ILookup<ISymbol?, INamedTypeSymbol> Build(Compilation compilation) => TypesIn(compilation.Assembly.GlobalNamespace)
        .SelectMany(type => type.AndBases().Skip(1).Concat(type.AllInterfaces), (type, above) => (type, above))
        .ToLookup(pair => (ISymbol?)pair.above.OriginalDefinition, pair => pair.type, SymbolEqualityComparer.Default);
}
