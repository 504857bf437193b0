namespace CpAgents.Generators;

/// <summary>Decides whether a value can change while the variable that holds it does not.</summary>
/// <param name="compilation">Where to look for subclasses.</param>
/// <param name="needsProof">Whether a type that only its uses, or only the live object, can settle counts as mutable.</param>
sealed class Immutability(Compilation compilation, bool needsProof)
{
    const int DeepestNesting = 32;

    readonly HashSet<ITypeSymbol> seen = new(SymbolEqualityComparer.Default);

    /// <summary>Whether a value passes that could change, so long as the start of a system can see whether it does.</summary>
    bool IsInspected { get; init; }

    /// <summary>The type, somewhere inside <paramref name="type"/>, through which a value could change; null if there is none.</summary>
    public static ITypeSymbol? MutablePart(ITypeSymbol type, Compilation compilation) =>
        new Immutability(compilation, needsProof: false).Find(type, 0);

    /// <summary>
    /// Whether the declarations alone show that no value of the type can change. Generic subclasses, a library's records and captured
    /// structs are accepted as configuration without that, so the analyzer follows what the model does with them.
    /// </summary>
    public static bool IsProved(ITypeSymbol type, Compilation compilation) =>
        new Immutability(compilation, needsProof: true).Find(type, 0) is null;

    /// <summary>
    /// The type that keeps a field which is never assigned from being configuration, or null. Tables, delegates, interfaces and the
    /// user's classes pass, since what the model does with them is inspected when a system starts, and guarded while it runs.
    /// </summary>
    public static ITypeSymbol? ChangingPart(Slot slot, Compilation compilation) => slot.HasChangingItems(compilation)
        ? Subtypes.PartIn(slot.Type, compilation) ?? slot.Type
        : new Immutability(compilation, needsProof: false) { IsInspected = true }.Find(slot.Type, 0);

    /// <summary>The user's struct whose methods would change a copy when it is read from a readonly field.</summary>
    public static ITypeSymbol? MutableStruct(ITypeSymbol type) => type switch
    {
        INamedTypeSymbol { IsTupleType: true } tuple =>
            tuple.TupleElements.Select(item => MutableStruct(item.Type)).FirstOrDefault(found => found is not null),
        INamedTypeSymbol { TypeKind: TypeKind.Struct, IsReadOnly: false } named when !named.IsFramework() =>
            Slot.Of(named).Any(slot => !slot.Field.IsReadOnly) ? type : null,
        _ => null,
    };

    ITypeSymbol? Find(ITypeSymbol type, int depth)
    {
        if (depth > DeepestNesting) return type;
        if (type.TypeKind is TypeKind.Enum or TypeKind.Error || !seen.Add(type)) return null;
        if (IsInspected && InspectedParts(type) is { } parts) return First(parts, depth);
        if (type is ITypeParameterSymbol parameter)
        {
            bool isPlain = parameter.HasUnmanagedTypeConstraint || parameter.ConstraintTypes.Any(bound => bound.Is("System", "Enum"));
            return isPlain ? null : type;
        }

        if (type is not INamedTypeSymbol named || named.TypeKind == TypeKind.Delegate) return type;
        if (named.IsTupleType) return First(named.TupleElements.Select(item => item.Type), depth);
        if (named.IsAnonymousType) return First(named.GetMembers().OfType<IPropertySymbol>().Select(property => property.Type), depth);
        if (named.IsFramework()) return IsImmutableInFramework(named) ? First(named.TypeArguments, depth) : type;
        if (named.IsIn("CpAgents") && named.Name is "AgentRef" or "Fixed" or "Actor" or "Reaction" or "Formula" or "Fairness") return null;
        if (Subtypes.MayBePart(named, compilation)) return type;
        if (named.IsVouchedImmutable()) return null;
        if (named.TypeKind == TypeKind.Interface || Slot.HasEvents(named)) return type;
        if (named.IsValueType) return First(Slot.Of(named).Select(slot => slot.Type), depth);
        IEnumerable<ITypeSymbol> subtypes = Subtypes.Of(named, compilation).Where(subtype => needsProof || !subtype.IsGenericType);
        return InClass(named, depth) ?? First(subtypes, depth);
    }

    /// <summary>The types inside one that the inspection can follow, or null if the declarations must settle it.</summary>
    IEnumerable<ITypeSymbol>? InspectedParts(ITypeSymbol type)
    {
        if (type is IArrayTypeSymbol array) return [array.ElementType];
        if (Subtypes.MayBePart(type, compilation) || type.IsVouchedImmutable()) return null;
        if (type is not INamedTypeSymbol named) return type is ITypeParameterSymbol ? [] : null;
        if (named.TypeKind == TypeKind.Delegate) return [];
        if (named.IsFramework()) return IsTableInFramework(named) ? named.TypeArguments : null;
        if (named.IsBoundedCollection()) return named.TypeArguments;
        if (named.TypeKind == TypeKind.Interface) return named.TypeArguments;
        if (named.TypeKind != TypeKind.Class || named.IsAnonymousType || named.MarkedMembers().Any()) return null;
        if (named.AndBases().Any(part => part.IsFramework() || part.ContainingAssembly.Name == "CpAgents.Abstractions")) return null;
        if (named.AndBases().Any(part => part.IsInSource(compilation) && Slot.HasEvents(part))) return null;

        // A library hides the private fields of its classes from the compiler, but not from the inspection.
        return named.AndBases()
            .SelectMany(part => part.IsInSource(compilation) ? Slot.Of(part).Select(slot => slot.Type) : part.TypeArguments);
    }

    static bool IsTableInFramework(INamedTypeSymbol type)
    {
        if (type.IsIn("System")) return type.Name == "ReadOnlyMemory";
        if (type.IsIn("System.Collections")) return type.Name == "BitArray";
        bool isCollection = type.IsIn("System.Collections.Generic") || type.IsIn("System.Collections.ObjectModel");
        return isCollection && type is { IsReferenceType: true, ContainingType: null, Name: not "IEnumerator" };
    }

    ITypeSymbol? InClass(INamedTypeSymbol type, int depth)
    {
        foreach (INamedTypeSymbol part in type.AndBases())
        {
            if (Slot.Of(part).Any(CanBeReplaced)) return type;
            IEnumerable<ITypeSymbol> inside = Slot.Of(part).Select(slot => slot.Type);
            if (!part.IsInSource(compilation))
            {
                // The private fields of another assembly's class cannot be seen. A record's properties stand for them.
                if (needsProof) return type;
                IPropertySymbol[] properties = [.. part.GetMembers().OfType<IPropertySymbol>().Where(property => !property.IsStatic)];
                if (!part.IsRecord || properties.Any(property => property.SetMethod is { IsInitOnly: false })) return type;
                inside = inside.Concat(properties.Select(property => property.Type));
            }

            if (First(inside, depth) is { } found) return found;
        }

        return null;
    }

    bool CanBeReplaced(Slot slot)
    {
        if (!slot.IsParameter) return !slot.Field.IsReadOnly && (needsProof || !slot.IsSteady(compilation));
        bool mayChangeInPlace =
            slot.Type is { IsValueType: true, IsReadOnly: false, SpecialType: SpecialType.None, TypeKind: not TypeKind.Enum };
        return (needsProof && mayChangeInPlace) || CapturedParameters.IsChanged(slot, compilation);
    }

    ITypeSymbol? First(IEnumerable<ITypeSymbol> types, int depth) =>
        types.Select(type => Find(type, depth + 1)).FirstOrDefault(found => found is not null);

    static bool IsImmutableInFramework(INamedTypeSymbol type) => type.ContainingNamespace.ToDisplayString() switch
    {
        _ when type.ContainingType is not null => false,
        "System" when type.IsValueType => type.Name is not ("Memory" or "ReadOnlyMemory" or "ArraySegment"),
        "System" => type.Name is "String" or "Type" or "Uri" or "Version" or "Tuple" or "StringComparer",
        "System.Numerics" or "System.Drawing" => type.IsValueType,
        "System.Collections.Immutable" or "System.Collections.Frozen" => true,
        "System.Collections.Generic" => type.Name == "KeyValuePair",
        "System.Buffers" => type.Name == "SearchValues",
        _ => false,
    };
}
