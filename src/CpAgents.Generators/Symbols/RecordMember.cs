namespace CpAgents.Generators;

/// <summary>A value that a record class stores. It has no <paramref name="Slot"/> if its field is hidden in a library.</summary>
sealed record RecordMember(ISymbol Declared, ITypeSymbol Type, Slot? Slot)
{
    public string Name => Declared.Name;

    public bool IsReadOnly => Slot?.Field.IsReadOnly ?? Declared is IPropertySymbol { SetMethod: null or { IsInitOnly: true } };

    public AttributeData? Bounded => Slot is not null
        ? Slot.Bounded
        : Declared.AndOverridden().Select(member => member.Attribute("BoundedAttribute")).FirstOrDefault(found => found is not null);

    /// <summary>The members of a record and of its bases, bases first.</summary>
    public static IEnumerable<RecordMember> Of(INamedTypeSymbol record) => record.AndBases().Reverse().SelectMany(Own);

    // A library does not show the private fields of a class, but it does show which properties have one that the compiler made.
    static IEnumerable<RecordMember> Own(INamedTypeSymbol part)
    {
        Slot[] slots = [.. Slot.Of(part)];
        IEnumerable<RecordMember> visible = slots.Select(slot => new RecordMember(slot.Declared, slot.Type, slot));
        if (!part.DeclaringSyntaxReferences.IsEmpty) return visible;
        return part.GetMembers().OfType<IPropertySymbol>()
            .Where(property => HasBackingField(property) && !slots.Any(slot => slot.Declared.Same(property)))
            .Select(property => new RecordMember(property, property.Type, null))
            .Concat(visible);
    }

    static bool HasBackingField(IPropertySymbol property) =>
        property is { IsStatic: false, IsAbstract: false, Name: not "EqualityContract" }
        && (property.GetMethod?.IsCompilerMade() == true || property.SetMethod?.IsCompilerMade() == true);
}
