using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace CpAgents.Generators;

/// <summary>
/// Knows the types of helper objects, whose changing fields are the state of the agent that owns one: classes that can change, and
/// structs that are more than plain values.
/// </summary>
sealed class Helpers(Compilation compilation)
{
    const int DeepestNesting = 32;

    static readonly ConditionalWeakTable<Compilation, ConcurrentDictionary<ITypeSymbol, bool>> Verdicts = new();

    readonly HashSet<ITypeSymbol> seen = new(SymbolEqualityComparer.Default);

    /// <summary>Whether a value of the type may be a helper object.</summary>
    public static bool Include(ITypeSymbol type, Compilation compilation) => MayBeOne(type) && Verdicts
        .GetValue(compilation, static _ => new(SymbolEqualityComparer.Default))
        .GetOrAdd(type, key => new Helpers(compilation).IsHelper(key, depth: 0));

    /// <summary>The exact classes of the helper objects that a variable of the type can hold.</summary>
    public static IEnumerable<INamedTypeSymbol> ClassesOf(INamedTypeSymbol type, Compilation compilation) =>
        Candidates(type, compilation).Where(one => new Helpers(compilation).CanChange(one, depth: 0));

    /// <summary>Whether a variable of the type can hold an object with fields that a library hides.</summary>
    public static bool MayBeHidden(INamedTypeSymbol type, Compilation compilation) => Subtypes.Of(type, compilation).Prepend(type)
        .Any(one => IsOwnable(one) && !one.IsRecord && !IsAllInSource(one, compilation) && !one.AndBases().Any(part => part.IsFramework()));

    /// <summary>The fields of a helper object, those of its bases first.</summary>
    public static Slot[] SlotsOf(INamedTypeSymbol type) => [.. type.AndBases().Reverse().SelectMany(Slot.Of)];

    static bool MayBeOne(ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct or TypeKind.Interface, IsRefLikeType: false }
        && !type.IsFramework() && !type.IsTupleType && type.ContainingAssembly?.Name != "CpAgents.Abstractions";

    static bool IsOwnable(INamedTypeSymbol type) => type is { TypeKind: TypeKind.Class, IsAbstract: false } && !type.IsVouchedImmutable();

    static bool IsAllInSource(INamedTypeSymbol type, Compilation compilation) => type.AndBases().All(part => part.IsInSource(compilation));

    // A generic subclass counts only if the type settles its type arguments.
    static IEnumerable<INamedTypeSymbol> Candidates(INamedTypeSymbol type, Compilation compilation) => Subtypes.Of(type, compilation)
        .Select(subtype => Unions.Closed(subtype, type))
        .OfType<INamedTypeSymbol>()
        .Where(subtype => IsSettled(subtype, type))
        .OrderBy(subtype => subtype.Code(), StringComparer.Ordinal)
        .Prepend(type)
        .Where(one => IsOwnable(one) && IsAllInSource(one, compilation));

    /// <summary>Generated code must be able to name the subclass, so its type arguments must be known and meet their constraints.</summary>
    static bool IsSettled(INamedTypeSymbol subtype, INamedTypeSymbol type)
    {
        if (subtype.Mentioned().Any(part => part is ITypeParameterSymbol && !type.Mentioned().Any(part.Same))) return false;
        return subtype.AndContainers().All(part => part.TypeParameters.Zip(part.TypeArguments, Admits).All(fits => fits));
    }

    static bool Admits(ITypeParameterSymbol parameter, ITypeSymbol argument)
    {
        if (parameter.HasValueTypeConstraint && (!argument.IsValueType || argument.NullableValue() is not null)) return false;
        if (parameter.HasUnmanagedTypeConstraint && !argument.IsUnmanagedType) return false;
        if (parameter.HasReferenceTypeConstraint && !argument.IsReferenceType) return false;
        if (parameter.HasConstructorConstraint && !argument.IsValueType) return false;
        IEnumerable<INamedTypeSymbol> above = argument.AndBases().Concat(argument.AllInterfaces);
        return parameter.ConstraintTypes.All(bound => above.Any(one => one.OriginalDefinition.Same(bound.OriginalDefinition)));
    }

    static bool NamesOwnMember(Slot slot)
    {
        if (slot.Bounded is not { } bounds) return false;
        INamedTypeSymbol owner = slot.Field.ContainingType;
        IEnumerable<ISymbol> members = owner.GetMembers().Concat(Slot.PrimaryConstructor(owner)?.Parameters ?? []);
        return bounds.ConstructorArguments.Concat(bounds.NamedArguments.Select(pair => pair.Value))
            .Where(argument => argument.Kind == TypedConstantKind.Primitive)
            .Any(argument => members.Any(member => !member.IsStatic && member.Name == argument.Value as string));
    }

    bool IsHelper(ITypeSymbol type, int depth)
    {
        if (!MayBeOne(type) || depth > DeepestNesting || !seen.Add(type)) return false;
        if (type.IsVouchedImmutable() || Subtypes.MayBePart(type, compilation)) return false;
        var named = (INamedTypeSymbol)type;
        if (!type.IsValueType) return MayBeHidden(named, compilation) || Candidates(named, compilation).Any(one => CanChange(one, depth));

        Slot[] slots = [.. Slot.Of(named)];
        if (slots.Any(slot => HasContents(slot, depth))) return true;
        return !type.IsReadOnly && slots.Any(slot => !slot.IsSteady(compilation)) && slots.Any(IsMoreThanValue);
    }

    bool CanChange(INamedTypeSymbol type, int depth) => SlotsOf(type).Any(slot => !slot.IsSteady(compilation) || HasContents(slot, depth));

    bool HasContents(Slot slot, int depth) => slot.Type.IsStorage() || IsHelper(slot.Type, depth + 1);

    bool IsMoreThanValue(Slot slot)
    {
        if (NamesOwnMember(slot)) return true;
        if (slot.Type.IsUnmanagedType || slot.Type is ITypeParameterSymbol || !slot.IsSteady(compilation)) return false;
        return slot.Type.IsReferenceType || slot.Type.Element() is not null;
    }
}
