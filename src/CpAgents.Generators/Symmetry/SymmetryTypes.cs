namespace CpAgents.Generators;

/// <summary>What a swap of agents can do to the values of a type.</summary>
static class SymmetryTypes
{
    const int DeepestNesting = 16;

    public static bool IsHandle(this ITypeSymbol? type) => type.IsOurs("AgentRef") || type.IsOurs("Actor");

    public static bool IsBag(this ITypeSymbol? type) => type.IsOurs("BoundedSet") || type.IsOurs("BoundedBag");

    public static bool IsSpan(this ITypeSymbol? type) => type.Is("System", "ReadOnlySpan") || type.Is("System", "Span");

    /// <summary>Whether values hold no agent and have no identity. Any function of such values is the same after a swap.</summary>
    public static bool IsPlain(this ITypeSymbol? type) => IsMadeOf(type, _ => true, withHandles: false, depth: 0);

    /// <summary>Whether the type is plain, or a list of such values.</summary>
    public static bool IsData(this ITypeSymbol? type) => type.IsPlain() || (type.ItemType() is { } item && item.IsData());

    /// <summary>Whether two values are equal exactly when they are the same, so that it does not matter which of them is kept.</summary>
    public static bool HasExactEquality(this ITypeSymbol? type) => IsMadeOf(type, ComparesAllFields, withHandles: true, depth: 0);

    /// <summary>Whether the greatest of some values, and their sum, do not depend on their order.</summary>
    public static bool IsExactNumber(this ITypeSymbol? type) =>
        type is not null && (Numbers.IsWhole(type) || type.TypeKind == TypeKind.Enum || type.IsOurs("Fixed"));

    /// <summary>The type of the items, if this is a kind of list whose behaviour is known.</summary>
    public static ITypeSymbol? ItemType(this ITypeSymbol? type)
    {
        if (type?.Element() is { } element) return element;
        if (type is not INamedTypeSymbol { Arity: 1 } named) return null;
        bool isList = named.IsSpan() || named.IsBoundedCollection() || named.IsOurs("BoundedCollection") || named.IsListInterface();
        return isList ? named.TypeArguments[0] : null;
    }

    public static bool IsListInterface(this ITypeSymbol type) =>
        type.IsIn("System.Collections.Generic") && type.Name is "IEnumerable" or "IReadOnlyCollection" or "IReadOnlyList";

    /// <summary>
    /// Whether a swap may reorder any list of this type. A set sorts its items by their bits, and a list of agents that is
    /// configuration stays as it is while the agents change places.
    /// </summary>
    public static bool IsUnordered(this ITypeSymbol? type) =>
        type.IsBag() || type.IsOurs("PerAgent") || type.IsOurs("BoundedCollection")
        || (type.ItemType() is { } item && !item.IsData() && !type.IsOurs("BoundedQueue") && !type.IsOurs("BoundedList"));

    /// <summary>Whether the check can follow values of the type. It cannot where their real type might be anything.</summary>
    public static bool IsFollowed(this ITypeSymbol type)
    {
        if (type.ItemType() is { } item) return item.IsFollowed();
        if (type.NullableValue() is { } value) return value.IsFollowed();
        if (type.SpecialType == SpecialType.System_Void || type.IsPlain()) return true;
        return type switch
        {
            INamedTypeSymbol { IsTupleType: true } tuple => tuple.TupleElements.All(element => element.Type.IsFollowed()),
            { TypeKind: TypeKind.Interface } => type.IsAgent(),
            { TypeKind: TypeKind.Class or TypeKind.Struct } => !type.IsFramework(),
            _ => false,
        };
    }

    public static bool IsCompilerMade(this ISymbol symbol) =>
        symbol.IsImplicitlyDeclared || symbol.Attribute("CompilerGeneratedAttribute", "System.Runtime.CompilerServices") is not null;

    static bool IsMadeOf(ITypeSymbol? type, Func<ITypeSymbol, bool> suits, bool withHandles, int depth)
    {
        if (type.IsHandle()) return withHandles;
        if (type is not INamedTypeSymbol named || depth > DeepestNesting || named.IsRefLikeType) return false;
        if (named.SpecialType == SpecialType.System_String || named.TypeKind == TypeKind.Enum || named.IsOurs("Fixed")) return true;
        if (named.IsRecordClass()) return withHandles && IsUnionOf(named, suits, depth);
        if (named.TypeKind != TypeKind.Struct || named.IsOurs("Reaction")) return false;

        IEnumerable<ITypeSymbol> parts = Slot.Of(named).Select(slot => slot.Type);
        if (named.IsTupleType) parts = named.TupleElements.Select(element => element.Type);
        else if (named.NullableValue() is { } value) parts = [value];
        else if (named.IsFramework()) return IsPlainInFramework(named) && suits(named);
        else if (named.MayHaveUnseenParts() || !suits(named)) return false;
        return parts.All(part => IsMadeOf(part, suits, withHandles, depth + 1));
    }

    /// <summary>A library cannot know the cases that its users add to a public record.</summary>
    static bool IsUnionOf(INamedTypeSymbol union, Func<ITypeSymbol, bool> suits, int depth)
    {
        if (union.ContainingAssembly is not ISourceAssemblySymbol { Compilation: var compilation }) return false;
        bool isPublic = union.AndContainers().All(part => part.DeclaredAccessibility == Accessibility.Public);
        if (!union.IsSealed && isPublic && compilation.Options.OutputKind == OutputKind.DynamicallyLinkedLibrary) return false;
        return Unions.CasesOf(union, compilation).SelectMany(one => one.AndBases()).All(part =>
            part.IsInSource(compilation) && !part.MayHaveUnseenParts() && suits(part)
            && Slot.Of(part).All(slot => slot.Field.IsReadOnly && IsMadeOf(slot.Type, suits, withHandles: true, depth + 1)));
    }

    static bool IsPlainInFramework(INamedTypeSymbol type) =>
        !type.IsGenericType && (type.IsIn("System") || type.IsIn("System.Numerics") || type.IsIn("System.Drawing"));

    // The framework's other values, such as the two zeros of a double, can be equal without being the same.
    static bool ComparesAllFields(ITypeSymbol type)
    {
        if (type.IsFramework()) return type.SpecialType == SpecialType.System_Boolean || Numbers.IsWhole(type);
        return type.GetMembers().Where(IsEquality).All(IsCompilerMade);

        static bool IsEquality(ISymbol member) => member.Name.EndsWith("Equals", StringComparison.Ordinal)
            || member.Name.EndsWith("GetHashCode", StringComparison.Ordinal) || member.Name is "op_Equality" or "op_Inequality"
            or "EqualityContract";
    }

    /// <summary>Another generator may add members to a partial type, and no generator sees what the others add.</summary>
    public static bool MayHaveUnseenParts(this ITypeSymbol type) =>
        type.Syntax().Any(node => node is TypeDeclarationSyntax declaration && declaration.Modifiers.Any(SyntaxKind.PartialKeyword));
}
