using System.Runtime.CompilerServices;

namespace CpAgents.Generators;

/// <summary>Which types derive from a class or implement an interface: in this compilation, and in the library that declares it.</summary>
static class Subtypes
{
    static readonly ConditionalWeakTable<IAssemblySymbol, ILookup<ISymbol?, INamedTypeSymbol>> Cache = new();

    public static IEnumerable<INamedTypeSymbol> Of(ITypeSymbol type, Compilation compilation)
    {
        if (type is not INamedTypeSymbol { IsSealed: false, ContainingAssembly: { } home }) return [];
        IEnumerable<INamedTypeSymbol> here = In(compilation.Assembly, type);
        bool isOfLibrary = !type.IsInSource(compilation) && !type.IsFramework() && !type.IsIn("CpAgents");
        return isOfLibrary ? here.Concat(In(home, type)) : here;
    }

    /// <summary>The subtypes of a class, also those in the other libraries that this compilation references.</summary>
    public static IEnumerable<INamedTypeSymbol> Everywhere(INamedTypeSymbol type, Compilation compilation)
    {
        if (type.IsSealed || type.IsInSource(compilation)) return Of(type, compilation);
        IEnumerable<IAssemblySymbol> dependents = compilation.SourceModule.ReferencedAssemblySymbols
            .Where(library => library.Modules.Any(module => module.ReferencedAssemblySymbols.Any(type.ContainingAssembly.Same)));
        return Of(type, compilation).Concat(dependents.SelectMany(library => In(library, type)));
    }

    public static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container)
    {
        IEnumerable<INamedTypeSymbol> types = container.GetTypeMembers().SelectMany(type => TypesIn(type).Prepend(type));
        return container is INamespaceSymbol space ? types.Concat(space.GetNamespaceMembers().SelectMany(TypesIn)) : types;
    }

    /// <summary>Whether a value of the type can be an agent or a system.</summary>
    public static bool MayBePart(ITypeSymbol type, Compilation compilation) =>
        type.IsAgent() || type.IsSystem()
        || (!type.IsFramework() && Of(type, compilation).Any(subtype => subtype.IsAgent() || subtype.IsSystem()));

    /// <summary>An agent or system that the type is or contains. A handle contains none.</summary>
    public static ITypeSymbol? PartIn(ITypeSymbol type, Compilation compilation)
    {
        if (type.IsOurs("AgentRef")) return null;
        if (MayBePart(type, compilation)) return type;
        if (type is IArrayTypeSymbol array) return PartIn(array.ElementType, compilation);
        if (type is not INamedTypeSymbol named) return null;
        return named.TypeArguments.Select(inner => PartIn(inner, compilation)).FirstOrDefault(found => found is not null);
    }

    static IEnumerable<INamedTypeSymbol> In(IAssemblySymbol assembly, ITypeSymbol type) =>
        Cache.GetValue(assembly, Build)[type.OriginalDefinition];

    static ILookup<ISymbol?, INamedTypeSymbol> Build(IAssemblySymbol assembly) => TypesIn(assembly.GlobalNamespace)
        .SelectMany(type => type.AndBases().Skip(1).Concat(type.AllInterfaces), (type, above) => (type, above))
        .ToLookup(pair => (ISymbol?)pair.above.OriginalDefinition, pair => pair.type, SymbolEqualityComparer.Default);
}
