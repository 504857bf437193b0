namespace CpAgents.Generators;

/// <summary>
/// Works out how the type arguments of a system's generic agents are packed. A generic agent cannot know that, and the system can.
/// </summary>
sealed class TypeArgumentParser(ClassContext context)
{
    const int DeepestNesting = 8;

    /// <summary>How many generic systems are being read for the sake of those that hold them. One may hold itself.</summary>
    [ThreadStatic]
    static int nesting;

    readonly BoundsParser bounds = new(context);
    readonly List<TypeArgumentModel> arguments = [];

    public TypeArgumentsModel Parse()
    {
        foreach (Slot slot in Wiring.HeldBy(context.Type, context.Compilation)) Add(slot.Type.Innermost(), slot.Declared.Place());

        // A field of a base type or an interface does not show the type arguments of what it holds.
        foreach ((ITypeSymbol type, Location at) in Created()) Add(type, at);
        return new([.. arguments], [.. bounds.CopiedParameters]);
    }

    /// <summary>The type arguments of one generic agent or system that no system holds.</summary>
    public TypeArgumentsModel Parse(ITypeSymbol made, Location at)
    {
        Add(made, at);
        return new([.. arguments], []);
    }

    IEnumerable<(ITypeSymbol Type, Location At)> Created()
    {
        if (Wiring.HeldBy(context.Type, context.Compilation).All(slot => slot.Type.Innermost().IsSealed)) return [];
        return from part in context.Chain
               where part.Same(context.Type) || !part.IsGenericType
               from creation in part.Syntax().SelectMany(node => node.DescendantNodes()).OfType<ObjectCreationExpressionSyntax>()
               where creation.Type.DescendantNodesAndSelf().OfType<GenericNameSyntax>().Any()
               let type = context.Compilation.GetSemanticModel(creation.SyntaxTree).GetSymbolInfo(creation.Type).Symbol as ITypeSymbol
               where type is not null && type.Mentioned().OfType<ITypeParameterSymbol>().All(IsInScope)
               select (type, creation.Type.GetLocation());
    }

    bool IsInScope(ITypeParameterSymbol parameter) => context.Type.AllTypeArguments().Any(parameter.Same);

    void Add(ITypeSymbol held, Location at)
    {
        if (held is not INamedTypeSymbol { IsGenericType: true } generic || generic.IsUnresolved()) return;
        ITypeSymbol[] given = [.. generic.AllTypeArguments()];
        foreach (PackedParameter parameter in PackedBy(generic.OriginalDefinition))
        {
            ITypeSymbol argument = given[parameter.Position];
            if (arguments.Exists(known => known.InAction == parameter.InAction && known.Packing.Type == argument.Code())) continue;
            Packing? packing = PackingParser.ForTypeArgument(context, parameter.InAction ? null : bounds, argument, generic, at);
            if (packing is null) return;

            // The system's own type parameter is left to whoever holds the system.
            if (packing is not ArgumentPacking) arguments.Add(new(packing, parameter.InAction));
        }
    }

    /// <summary>A generator does not see its own output, so a class of this project is read again for what it will publish.</summary>
    IEnumerable<PackedParameter> PackedBy(INamedTypeSymbol generic)
    {
        if (!generic.IsInSource(context.Compilation)) return Published(generic);
        if (generic.IsMarkedAgent()) return AgentParser.Parse(generic, context.Compilation).Model?.Class.PackedParameters ?? [];
        if (!generic.IsMarkedSystem() || nesting == DeepestNesting) return [];
        nesting++;
        try
        {
            var inner = new ClassContext(generic, context.Compilation, "a system");
            new TypeArgumentParser(inner).Parse();
            return inner.PackedParameters;
        }
        finally
        {
            nesting--;
        }
    }

    static IEnumerable<PackedParameter> Published(INamedTypeSymbol generic)
    {
        foreach (AttributeData attribute in generic.GetAttributes())
        {
            if (attribute.AttributeClass.Is("CpAgents.Contract", "PacksAttribute")
                && attribute.ConstructorArguments is [{ Value: int position }, { Value: bool inAction }])
                yield return new(position, inAction);
        }
    }
}
