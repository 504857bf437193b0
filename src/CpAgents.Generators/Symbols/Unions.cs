namespace CpAgents.Generators;

/// <summary>Knows the cases of a record class: the type itself and the records that derive from it, unless they are abstract.</summary>
static class Unions
{
    public static bool IsRecordClass(this ITypeSymbol? type) => type is INamedTypeSymbol { IsRecord: true, TypeKind: TypeKind.Class };

    /// <summary>Whether the type is an abstract record that derives from no other.</summary>
    public static bool IsUnionRoot(this ITypeSymbol type) => type.IsRecordClass() && type.IsAbstract && !type.BaseType.IsRecordClass();

    /// <summary>
    /// The cases in the order of their names, which is the same in source and in a library. A case keeps those of its type parameters
    /// that the union's type arguments do not settle.
    /// </summary>
    public static IEnumerable<INamedTypeSymbol> CasesOf(INamedTypeSymbol union, Compilation compilation) =>
        Subtypes.Everywhere(union, compilation).Select(subtype => Closed(subtype, union)).OfType<INamedTypeSymbol>().Append(union)
            .Where(type => !type.IsAbstract)
            .OrderBy(type => type.Code(), StringComparer.Ordinal);

    /// <summary>The subtype with the type arguments that make it derive from the union, or null if none do.</summary>
    public static INamedTypeSymbol? Closed(INamedTypeSymbol subtype, INamedTypeSymbol union)
    {
        Dictionary<ITypeSymbol, ITypeSymbol> arguments = new(SymbolEqualityComparer.Default);
        INamedTypeSymbol inherited = subtype.AndBases().Concat(subtype.AllInterfaces)
            .First(part => part.OriginalDefinition.Same(union.OriginalDefinition));
        return Unify(inherited, union, arguments) ? Construct(subtype, arguments) : null;
    }

    static bool Unify(ITypeSymbol pattern, ITypeSymbol type, Dictionary<ITypeSymbol, ITypeSymbol> arguments)
    {
        if (pattern is ITypeParameterSymbol)
        {
            if (!arguments.ContainsKey(pattern)) arguments.Add(pattern, type);
            return AgentFacts.Alike(arguments[pattern], type);
        }

        if (pattern is not INamedTypeSymbol open || type is not INamedTypeSymbol closed) return pattern.Same(type);
        return open.OriginalDefinition.Same(closed.OriginalDefinition)
            && open.AllTypeArguments().Zip(closed.AllTypeArguments(), (part, given) => Unify(part, given, arguments)).All(fits => fits);
    }

    static INamedTypeSymbol Construct(INamedTypeSymbol definition, Dictionary<ITypeSymbol, ITypeSymbol> arguments)
    {
        INamedTypeSymbol type = definition.ContainingType is { } outer
            ? Construct(outer, arguments).GetTypeMembers(definition.Name, definition.Arity)[0]
            : definition;
        if (definition.Arity == 0) return type;
        return type.Construct([.. definition.TypeParameters.Select(ArgumentFor)]);

        ITypeSymbol ArgumentFor(ITypeSymbol parameter) => arguments.TryGetValue(parameter, out ITypeSymbol? given) ? given : parameter;
    }
}
