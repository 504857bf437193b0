namespace CpAgents.Generators;

/// <summary>An instance field, with what the user wrote to get it: a field, a property or a captured constructor parameter.</summary>
sealed record Slot(IFieldSymbol Field, ISymbol Declared)
{
    public string Name => Declared.Name;

    public ITypeSymbol Type => Field.Type;

    public bool IsParameter => Declared is IParameterSymbol;

    /// <summary>An override has a field of its own, and keeps the bounds of the property that it overrides unless it names any.</summary>
    public AttributeData? Bounded => Inherited("BoundedAttribute");

    public AttributeData? BoundedKeys => Inherited("BoundedKeysAttribute");

    public static IEnumerable<Slot> Of(INamedTypeSymbol type) => type.GetMembers().OfType<IFieldSymbol>()
        .Where(field => !field.IsStatic)
        .Select(field => new Slot(field, Definition(field.AssociatedSymbol ?? Origin(field) ?? field)))
        .Where(slot => slot.Name.Length > 0) // A member that is still being typed may have no name.
        .InSourceOrder(slot => slot.Declared);

    public static bool HasBounds(ISymbol member) =>
        (member.Attribute("BoundedAttribute") ?? member.Attribute("BoundedKeysAttribute")) is not null;

    public static bool HasEvents(INamedTypeSymbol type) => Events(type).Any();

    /// <summary>The events that keep their subscribers in a field, which the compiler does not list.</summary>
    public static IEnumerable<IEventSymbol> Events(INamedTypeSymbol type) => type.GetMembers().OfType<IEventSymbol>()
        .Where(member => member is { IsStatic: false, IsAbstract: false } && !member.Syntax().Any(node => node is EventDeclarationSyntax));

    public static IMethodSymbol? PrimaryConstructor(INamedTypeSymbol type) =>
        type.InstanceConstructors.FirstOrDefault(constructor => constructor.Syntax().Any(node => node is TypeDeclarationSyntax));

    AttributeData? Inherited(string name) => new[] { Declared, Field }.Concat(Declared.AndOverridden().Skip(1))
        .Select(member => member.Attribute(name))
        .FirstOrDefault(attribute => attribute is not null);

    /// <summary>A field belongs to the implementing part of a partial property, but a type lists the defining part.</summary>
    public static ISymbol Definition(ISymbol member) => (member as IPropertySymbol)?.PartialDefinitionPart ?? member;

    // Metadata does not link a backing field to its property, and nothing links a capture to its parameter, but the names do.
    static ISymbol? Origin(IFieldSymbol field)
    {
        int end = field.Name.LastIndexOf('>');
        if (end < 0) return null;
        string name = field.Name.Substring(1, end - 1);
        INamedTypeSymbol owner = field.ContainingType;
        bool isCapture = field.Name.EndsWith(">P", StringComparison.Ordinal);
        if (!isCapture) return owner.GetMembers(name).OfType<IPropertySymbol>().FirstOrDefault();

        // Metadata does not say which constructor is the primary one, so any with such a parameter will do.
        IMethodSymbol? primary = PrimaryConstructor(owner);
        return owner.InstanceConstructors.OrderByDescending(constructor => constructor.Same(primary))
            .SelectMany(constructor => constructor.Parameters)
            .FirstOrDefault(parameter => parameter.Name == name);
    }
}
