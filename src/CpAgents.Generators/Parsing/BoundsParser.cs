namespace CpAgents.Generators;

/// <summary>Reads <c>[Bounded]</c> attributes, and finds what their <c>nameof</c> arguments name.</summary>
sealed class BoundsParser(ClassContext context)
{
    /// <summary>The declarations that copy constructor parameters, which would be captured if generated code read them later.</summary>
    public List<string> CopiedParameters { get; } = [];

    /// <summary>The helper objects whose members are being parsed, each with the expression for it.</summary>
    public Stack<(INamedTypeSymbol Type, string Receiver)> Helpers { get; } = [];

    /// <param name="attribute">The attribute, if there is one.</param>
    /// <param name="member">The name of the member that has it.</param>
    /// <param name="owner">The type that declares that member.</param>
    /// <param name="root">Where to report what is wrong with an attribute in a library.</param>
    public Bounds? Parse(AttributeData? attribute, string member, INamedTypeSymbol owner, Location root)
    {
        if (attribute is not { ConstructorArguments: [var least, var greatest] }) return null;
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;
        if (syntax is not null && !context.Compilation.ContainsSyntaxTree(syntax.SyntaxTree)) syntax = null;
        Location location = syntax?.GetLocation() ?? root;
        string mark = attribute.AttributeClass?.Name == "BoundedKeysAttribute" ? "BoundedKeys" : "Bounded";

        Bound? Read(TypedConstant argument)
        {
            if (argument.Kind == TypedConstantKind.Error) return null;
            object? value = argument.Kind == TypedConstantKind.Array ? null : argument.Value;
            ISymbol? named = null;
            Bound? bound = value is string name ? Named(name, owner, syntax, out named) : Constant(value);
            if (bound is null) context.Report(Rules.WrongBounds, location, member, Complaint(value, named), mark);
            return bound;
        }

        TypedConstant[] steps = [.. attribute.NamedArguments.Where(pair => pair.Key == "Step").Select(pair => pair.Value)];
        Bound? step = steps is [{ IsNull: false } given, ..] ? Read(given) : null;
        Bound? min = Read(least);
        Bound? max = Read(greatest);
        return min is null || max is null ? null : new(context, mark, member, location, min, max, step);
    }

    string Complaint(object? value, ISymbol? named)
    {
        if (value is not string) return "has a bound that is no number. Use a number, or nameof a member that never changes";
        if (named is { IsStatic: true } && WhyUnnameable(named) is { } reason) return $"names '{value}', but {reason}, or use a constant";
        INamedTypeSymbol? ofParameter = (named as IParameterSymbol)?.ContainingType.OriginalDefinition;
        if (ofParameter is not null && Helpers.Any(helper => helper.Type.OriginalDefinition.Same(ofParameter)))
            return $"names '{value}', which its object does not keep unchanged. Copy it to a readonly field, and name that";
        return $"names '{value}', which is no number that stays the same. Name a constant, a readonly member or a constructor parameter";
    }

    string? WhyUnnameable(ISymbol member)
    {
        if (Advisories.IsForbidden(member)) return "it is an error to name that obsolete member. Name another";
        IEnumerable<ITypeSymbol> inScope = context.Type.AllTypeArguments();
        bool isUnbound = member.ContainingType.Mentioned().Any(part => part is ITypeParameterSymbol && !inScope.Any(part.Same));
        if (isUnbound) return "its class lacks type arguments. Give them";
        return context.WhyUnnameable(member.ContainingType);
    }

    static Bound? Constant(object? value) => value switch
    {
        char letter => new((int)letter, null),
        IFormattable => new(value, null),
        _ => null,
    };

    Bound? Named(string name, INamedTypeSymbol owner, AttributeSyntax? syntax, out ISymbol? named)
    {
        named = null;
        bool isInLibrary = syntax is null && owner.GetMembers(name).IsEmpty;
        if (isInLibrary && HiddenMembers.Constant(name, owner, context.Compilation) is { } value) return Constant(value);
        named = Candidates(name, owner).FirstOrDefault();

        // Only the last part of a qualified name is left in the attribute's value, so the source must say which member is meant.
        ExpressionSyntax? written = syntax?.DescendantNodes().OfType<ArgumentSyntax>()
            .Select(argument => argument.Expression)
            .FirstOrDefault(expression => expression.GetLastToken().ValueText == name);
        if (written is not null && (written is not IdentifierNameSyntax || named is null))
            named = context.Compilation.GetSemanticModel(written.SyntaxTree).GetSymbolInfo(written).Symbol;
        return named is null ? null : Of(named);
    }

    IEnumerable<ISymbol> Candidates(string name, INamedTypeSymbol owner)
    {
        IEnumerable<ISymbol> members = owner.AndBases().Concat(context.Type.AndBases()).SelectMany(part => part.GetMembers(name));
        IEnumerable<ISymbol> parameters = new[] { owner, context.Type }.Concat(context.Chain)
            .SelectMany(part => Slot.PrimaryConstructor(part)?.Parameters ?? [])
            .Where(parameter => parameter.Name == name);
        IEnumerable<ISymbol> outerMembers = owner.AndContainers().Skip(1).SelectMany(part => part.GetMembers(name));
        return members.Concat(parameters).Concat(outerMembers);
    }

    Bound? Of(ISymbol symbol)
    {
        if (symbol is IFieldSymbol { HasConstantValue: true } constant) return Constant(constant.ConstantValue);
        ITypeSymbol? type = symbol switch
        {
            IFieldSymbol { IsReadOnly: true } field => field.Type,
            IPropertySymbol { GetMethod: not null, SetMethod: null or { IsInitOnly: true } } property => property.Type,
            IParameterSymbol parameter => parameter.Type,
            _ => null,
        };
        if (type is null || !(Numbers.IsNumber(type) || type.TypeKind == TypeKind.Enum)) return null;
        string? expression = symbol.IsStatic ? StaticValue(symbol) : InstanceValue(symbol, type);
        return expression is null ? null : new(null, expression);
    }

    string? StaticValue(ISymbol member)
    {
        if (!context.Compilation.IsSymbolAccessibleWithin(member, context.Type) || WhyUnnameable(member) is not null) return null;
        context.Advisories.NoteMember(member);
        return $"{member.ContainingType.Code()}.{Literals.Name(member.Name)}";
    }

    string? HelperValue(ISymbol symbol, INamedTypeSymbol holder, string receiver)
    {
        if (symbol is IPropertySymbol { GetMethod: { } getter } && context.Compilation.IsSymbolAccessibleWithin(getter, context.Type))
            return $"{receiver}.{Literals.Name(symbol.Name)}";
        Slot? held = Slot.Of(holder).FirstOrDefault(slot => slot.Declared.OriginalDefinition.Same(symbol.OriginalDefinition));
        return held is not null && held.IsSteady(context.Compilation) ? context.Access.Place(held, receiver) : null;
    }

    string? InstanceValue(ISymbol symbol, ITypeSymbol type)
    {
        INamedTypeSymbol declaring = symbol.ContainingType.OriginalDefinition;
        foreach ((INamedTypeSymbol helper, string receiver) in Helpers)
        {
            if (helper.AndBases().FirstOrDefault(part => part.OriginalDefinition.Same(declaring)) is { } holder)
                return HelperValue(symbol, holder, receiver);
        }

        if (context.Chain.FirstOrDefault(part => part.OriginalDefinition.Same(declaring)) is not { } owner) return null;
        if (symbol is IPropertySymbol property) return context.Access.Value(property, "agent");
        if (Slot.Of(owner).FirstOrDefault(slot => slot.Declared.OriginalDefinition.Same(symbol.OriginalDefinition)) is { } held)
            return context.Access.Value(held, "agent");

        // What is left is a constructor parameter that nothing captures. The generated part of its own class copies it.
        string copy = $"__{symbol.Name}Of{owner.Name}";
        if (!owner.Same(context.Type)) return owner.IsMarkedAgent() ? $"agent.{copy}" : null;
        string access = owner.IsSealed ? "private" : "private protected";
        string declaration = $"{access} readonly {type.Code()} {copy} = {Literals.Name(symbol.Name)};";
        if (!CopiedParameters.Contains(declaration)) CopiedParameters.Add(declaration);
        return $"agent.{copy}";
    }
}
