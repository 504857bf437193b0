namespace CpAgents.Generators;

/// <summary>Reads <c>[Bounded]</c> attributes, and finds what their <c>nameof</c> arguments name.</summary>
sealed class BoundsParser(ClassContext context)
{
    /// <summary>The declarations that copy constructor parameters, which would be captured if generated code read them later.</summary>
    public List<string> CopiedParameters { get; } = [];

    public Bounds? Parse(Slot slot, Slot root)
    {
        if (slot.Bounded is not { ConstructorArguments: [var least, var greatest] } attribute) return null;
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;
        if (syntax is not null && !context.Compilation.ContainsSyntaxTree(syntax.SyntaxTree)) syntax = null;
        Location location = syntax?.GetLocation() ?? root.Declared.Place();

        Bound? Read(TypedConstant argument)
        {
            object? value = argument.Kind == TypedConstantKind.Array ? null : argument.Value;
            if (argument.Kind == TypedConstantKind.Error) return null;
            if ((value is string name ? Named(name, slot, syntax) : Constant(value)) is { } bound) return bound;
            context.Report(Rules.WrongBounds, location, slot.Name, value is string
                ? $"names '{value}', which is no number that stays the same. Name a constant, a readonly member or a constructor parameter"
                : "has a bound that is no number. Use a number, or nameof a member that never changes");
            return null;
        }

        Bound? step = attribute.NamedArguments.Where(pair => pair.Key == "Step" && !pair.Value.IsNull).Select(pair => Read(pair.Value))
            .FirstOrDefault();
        return (Read(least), Read(greatest)) is ({ } min, { } max) ? new(context, slot.Name, location, min, max, step) : null;
    }

    static Bound? Constant(object? value) => value switch
    {
        char letter => new((int)letter, null),
        IFormattable => new(value, null),
        _ => null,
    };

    Bound? Named(string name, Slot slot, AttributeSyntax? syntax)
    {
        INamedTypeSymbol owner = slot.Field.ContainingType;
        if (syntax is null && owner.GetMembers(name).IsEmpty && LibraryConstants.Find(name, owner, context.Compilation) is { } value)
            return Constant(value);
        IEnumerable<ISymbol> candidates = owner.AndBases().Concat(context.Type.AndBases()).SelectMany(part => part.GetMembers(name))
            .Concat(new[] { owner, context.Type }.SelectMany(part => Slot.PrimaryConstructor(part)?.Parameters ?? [])
                .Where(item => item.Name == name))
            .Concat(owner.AndContainers().Skip(1).SelectMany(part => part.GetMembers(name)));

        // Only the last part of a qualified name is left in the attribute's value, so the source must say which member is meant.
        ExpressionSyntax? written = syntax?.DescendantNodes().OfType<ArgumentSyntax>().Select(argument => argument.Expression)
            .FirstOrDefault(expression => expression.GetLastToken().ValueText == name);
        if (written is not null && (written is not IdentifierNameSyntax || !candidates.Any()))
        {
            ISymbol? meant = context.Compilation.GetSemanticModel(written.SyntaxTree).GetSymbolInfo(written).Symbol;
            candidates = meant is null ? [] : [meant];
        }

        return candidates.FirstOrDefault() is { } symbol ? Of(symbol) : null;
    }

    Bound? Of(ISymbol symbol)
    {
        if (symbol is IFieldSymbol { HasConstantValue: true } constant) return Constant(constant.ConstantValue);
        ITypeSymbol? type = (symbol as IFieldSymbol)?.Type ?? (symbol as IPropertySymbol)?.Type ?? (symbol as IParameterSymbol)?.Type;
        if (type is null || !(Numbers.IsNumber(type) || type.TypeKind == TypeKind.Enum)) return null;
        if (symbol is IFieldSymbol { IsReadOnly: false } or IPropertySymbol { SetMethod.IsInitOnly: false }
            or IPropertySymbol { GetMethod: null })
            return null;
        if (symbol.IsStatic)
        {
            bool isVisible = context.Compilation.IsSymbolAccessibleWithin(symbol, context.Type);
            return isVisible ? new(null, $"{symbol.ContainingType.Code()}.{Literals.Name(symbol.Name)}") : null;
        }

        if (context.Chain.FirstOrDefault(part => part.OriginalDefinition.Same(symbol.ContainingType.OriginalDefinition)) is not { } owner)
            return null;
        if (symbol is IPropertySymbol property) return new(null, context.Access.Value(property, "agent"));
        if (Slot.Of(owner).FirstOrDefault(slot => slot.Declared.OriginalDefinition.Same(symbol.OriginalDefinition)) is { } held)
            return new(null, context.Access.Value(held, "agent"));
        if (!owner.Same(context.Type)) return owner.IsMarkedAgent() ? new(null, $"agent.__{symbol.Name}Of{owner.Name}") : null;
        string copy = $"__{symbol.Name}Of{owner.Name}";
        string declaration =
            $"{(owner.IsSealed ? "private" : "private protected")} readonly {type.Code()} {copy} = {Literals.Name(symbol.Name)};";
        if (!CopiedParameters.Contains(declaration)) CopiedParameters.Add(declaration);
        return new(null, $"agent.{copy}");
    }
}
