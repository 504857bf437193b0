namespace CpAgents.Generators;

/// <summary>Decides whether a value can change while the variable that holds it does not.</summary>
/// <param name="compilation">Where to look for subclasses.</param>
/// <param name="needsProof">Whether a type that only its uses, or only the live object, can settle counts as mutable.</param>
sealed class Immutability(Compilation compilation, bool needsProof)
{
    const int DeepestNesting = 32;

    readonly HashSet<ITypeSymbol> seen = new(SymbolEqualityComparer.Default);

    /// <summary>The type, somewhere inside <paramref name="type"/>, through which a value could change; null if there is none.</summary>
    public static ITypeSymbol? MutablePart(ITypeSymbol type, Compilation compilation) =>
        new Immutability(compilation, needsProof: false).Find(type, 0);

    /// <summary>
    /// Whether the declarations alone show that no value of the type can change. Generic subclasses, a library's records and captured
    /// structs are accepted as configuration without that, so the analyzer follows what the model does with them.
    /// </summary>
    public static bool IsProved(ITypeSymbol type, Compilation compilation) =>
        new Immutability(compilation, needsProof: true).Find(type, 0) is null;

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
        if (!slot.IsParameter) return !slot.Field.IsReadOnly;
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
