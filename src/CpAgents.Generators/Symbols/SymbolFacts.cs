namespace CpAgents.Generators;

/// <summary>Questions about symbols that the parser and the analyzers share.</summary>
static class SymbolFacts
{
    public static string Code(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Short(this ITypeSymbol type) =>
        type.WithNullableAnnotation(NullableAnnotation.None).ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    public static bool Same(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    /// <summary>Whether the symbol is directly in a namespace. This is asked very often, so it builds no string.</summary>
    public static bool IsIn(this ISymbol symbol, string space)
    {
        INamespaceSymbol? inner = symbol.ContainingNamespace;
        int end = space.Length;
        for (; inner is { IsGlobalNamespace: false }; inner = inner.ContainingNamespace)
        {
            int start = end - inner.Name.Length;
            if (start < 0 || string.CompareOrdinal(space, start, inner.Name, 0, inner.Name.Length) != 0) return false;
            if (start > 0 && space[start - 1] != '.') return false;
            end = start - 1;
        }

        return end == -1;
    }

    /// <summary>Whether the symbol is in the namespace or in one inside it.</summary>
    public static bool IsUnder(this ISymbol symbol, string space)
    {
        for (ISymbol? inner = symbol; inner is not null; inner = inner.ContainingNamespace)
        {
            if (inner.IsIn(space)) return true;
        }

        return false;
    }

    public static bool Is(this ITypeSymbol? type, string space, string name) =>
        type is INamedTypeSymbol { ContainingType: null } && type.Name == name && type.IsIn(space);

    public static bool IsOurs(this ITypeSymbol? type, string name) => type.Is("CpAgents", name);

    public static bool IsInSource(this ISymbol symbol, Compilation compilation) => symbol.ContainingAssembly.Same(compilation.Assembly);

    /// <summary>Whether the type belongs to .NET, whose reference assemblies do not show its real fields.</summary>
    public static bool IsFramework(this ITypeSymbol type) =>
        type.DeclaringSyntaxReferences.IsEmpty && type.ContainingAssembly?.Name is { } name
        && (name is "System" or "mscorlib" or "netstandard" || name.StartsWith("System.", StringComparison.Ordinal)
            || name.StartsWith("Microsoft.", StringComparison.Ordinal));

    public static AttributeData? Attribute(this ISymbol symbol, string name, string space = "CpAgents") =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.Is(space, name));

    public static object? Named(this AttributeData attribute, string name)
    {
        TypedConstant value = attribute.NamedArguments.FirstOrDefault(pair => pair.Key == name).Value;
        return value.Kind == TypedConstantKind.Array ? null : value.Value;
    }

    public static bool IsMarkedAgent(this ITypeSymbol type) => type.Attribute("AgentAttribute") is not null;

    public static bool IsMarkedSystem(this ITypeSymbol type) => type.Attribute("AgentSystemAttribute") is not null;

    public static bool IsAgent(this ITypeSymbol type) =>
        type.IsOurs("IAgent") || type.AllInterfaces.Any(face => face.IsOurs("IAgent")) || type.AndBases().Any(IsMarkedAgent)
        || (type is ITypeParameterSymbol parameter && parameter.ConstraintTypes.OfType<INamedTypeSymbol>().Any(IsAgent));

    public static bool IsSystem(this ITypeSymbol type) =>
        type.AndBases().Any(part => part.IsOurs("SystemBase") || part.IsMarkedSystem())
        || (type is ITypeParameterSymbol parameter && parameter.ConstraintTypes.OfType<INamedTypeSymbol>().Any(IsSystem));

    /// <summary>The type and its base classes, from the most derived, without <see cref="object"/>.</summary>
    public static IEnumerable<INamedTypeSymbol> AndBases(this ITypeSymbol type)
    {
        for (var part = type as INamedTypeSymbol; part is { SpecialType: not SpecialType.System_Object }; part = part.BaseType)
            yield return part;
    }

    /// <summary>The type and those around it, from the innermost.</summary>
    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol? type)
    {
        for (; type is not null; type = type.ContainingType) yield return type;
    }

    /// <summary>The type arguments as the runtime counts them: those of the types around it come first.</summary>
    public static IEnumerable<ITypeSymbol> AllTypeArguments(this INamedTypeSymbol type) =>
        type.AndContainers().Reverse().SelectMany(part => part.TypeArguments);

    /// <summary>The type and every type that its name mentions.</summary>
    public static IEnumerable<ITypeSymbol> Mentioned(this ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => array.ElementType.Mentioned(),
        INamedTypeSymbol named => named.AndContainers().SelectMany(part => part.TypeArguments.SelectMany(Mentioned).Prepend(part)),
        _ => [type],
    };

    public static bool IsUnresolved(this ITypeSymbol type) => type.Mentioned().Any(part => part.TypeKind == TypeKind.Error);

    public static bool IsOpen(this ITypeSymbol type) => type.Mentioned().Any(part => part is ITypeParameterSymbol);

    public static ITypeSymbol? NullableValue(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } named ? named.TypeArguments[0] : null;

    public static ITypeSymbol? ArgumentOf(this ITypeSymbol? type, string space, string name) =>
        type is INamedTypeSymbol { Arity: 1 } named && type.Is(space, name) ? named.TypeArguments[0] : null;

    /// <summary>The element type of an array or an immutable array.</summary>
    public static ITypeSymbol? Element(this ITypeSymbol type) =>
        (type as IArrayTypeSymbol)?.ElementType ?? type.ArgumentOf("System.Collections.Immutable", "ImmutableArray");

    /// <summary>The type of the items of an array, or of a collection of .NET that has one type argument.</summary>
    public static ITypeSymbol? SequenceElement(this ITypeSymbol type)
    {
        if (type.Element() is { } element) return element;
        return type is INamedTypeSymbol { TypeArguments: [var only] } list && list.IsFramework() ? only : null;
    }

    /// <summary>The type without any arrays and nullables around it.</summary>
    public static ITypeSymbol Innermost(this ITypeSymbol type)
    {
        ITypeSymbol? inner = type.Element() ?? type.NullableValue();
        return inner is null ? type : inner.Innermost();
    }

    /// <summary>Whether the type is an array or a collection whose contents are state.</summary>
    public static bool IsStorage(this ITypeSymbol type) => type is IArrayTypeSymbol || type.IsBoundedCollection();

    public static bool IsBoundedCollection(this ITypeSymbol type) =>
        type is INamedTypeSymbol { Name: "BoundedQueue" or "BoundedList" or "BoundedSet" or "BoundedBag" or "BoundedMap" or "PerAgent" }
        && type.IsOurs(type.Name);

    /// <summary>Whether the type is a class or an interface of .NET's generic collections, through which items can be changed.</summary>
    public static bool IsWritableCollection(this INamedTypeSymbol type) =>
        type is { IsReferenceType: true, ContainingType: null } && type.IsIn("System.Collections.Generic") && type.IsFramework()
        && type.AllInterfaces.Any(face => face.SpecialType == SpecialType.System_Collections_IEnumerable)
        && type.Name != "IEnumerable" && !type.Name.StartsWith("IReadOnly", StringComparison.Ordinal);

    public static int? InlineLength(this ITypeSymbol type) =>
        type.Attribute("InlineArrayAttribute", "System.Runtime.CompilerServices")?.ConstructorArguments.FirstOrDefault().Value as int?;

    public static bool IsVouchedImmutable(this ITypeSymbol type) =>
        type.Attribute("ImmutableObjectAttribute", "System.ComponentModel") is { ConstructorArguments: [{ Value: true }] };

    public static Location Place(this ISymbol symbol) => symbol.Locations.FirstOrDefault() ?? Location.None;

    /// <summary>Partial files by path, then by position: the same order however the compiler was given the files.</summary>
    public static IEnumerable<T> InSourceOrder<T>(this IEnumerable<T> items, Func<T, ISymbol> symbol) => items
        .OrderBy(item => symbol(item).Place().SourceTree?.FilePath.Replace('\\', '/'), StringComparer.Ordinal)
        .ThenBy(item => symbol(item).Place().SourceSpan.Start);

    public static IEnumerable<SyntaxNode> Syntax(this ISymbol symbol) => symbol.DeclaringSyntaxReferences.Select(part => part.GetSyntax());
}
