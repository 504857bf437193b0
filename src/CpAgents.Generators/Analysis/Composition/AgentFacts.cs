namespace CpAgents.Generators;

/// <summary>An action that an agent performs or reacts to, with the outputs that it needs or gives.</summary>
sealed record Port(ITypeSymbol Action, ITypeSymbol[] Outputs, bool MayTarget)
{
    /// <summary>The outputs that exactly one earlier resource must give.</summary>
    public ITypeSymbol[] Needs { get; init; } = [];
}

/// <summary>What an agent class does, read from its generated attributes so that libraries and source are judged alike.</summary>
sealed record AgentFacts(INamedTypeSymbol Type, Port[] Actions, Port[] Reactions)
{
    const string Contract = "CpAgents.Contract";

    public static int? ContractOf(ITypeSymbol type) =>
        type.Attribute("ContractVersionAttribute", Contract) is { ConstructorArguments: [{ Value: int version }] } ? version : null;

    /// <summary>Null if a value of the type could behave in ways that the type does not show.</summary>
    public static AgentFacts? Of(ITypeSymbol? type, Compilation compilation)
    {
        if (type is not INamedTypeSymbol named || ContractOf(named) != CodeWriter.ContractVersion || !named.IsAgent()
            || !IsExact(named, compilation))
            return null;
        var facts = new AgentFacts(named, Ports(named, "PerformsAttribute", "Needs"), Ports(named, "ReactsToAttribute", "Gives"));

        // Where the type arguments are not known yet, any two types might turn out to be one.
        if (named.PublishesOpenTypes()) return named.IsOpen() ? null : facts;
        if (!named.IsInSource(compilation)) return named.IsGenericType ? null : facts;

        // A handler that was refused is not published, nor are the generic types of a class that was refused.
        IMethodSymbol[] handlers =
        [
            .. named.OriginalDefinition.MarkedMembers().Where(pair => pair.Mark is "Action" or "Reacts")
                .Select(pair => pair.Member).OfType<IMethodSymbol>(),
        ];
        bool isWhole = handlers.Length == facts.Actions.Length + facts.Reactions.Length
            && !handlers.Any(handler => handler.Parameters.Any(parameter => parameter.Type.IsOpen()));
        return isWhole ? facts : null;
    }

    /// <summary>The classes in an agent's configuration from which other assemblies can derive.</summary>
    public static IEnumerable<ITypeSymbol> KeptBy(INamedTypeSymbol agent) => agent.GetAttributes()
        .Where(attribute => attribute.AttributeClass.Is(Contract, "KeepsAttribute"))
        .SelectMany(attribute => attribute.ConstructorArguments)
        .Select(argument => argument.Value)
        .OfType<ITypeSymbol>();

    public static bool IsExact(INamedTypeSymbol type, Compilation compilation) =>
        type.IsSealed || (!type.IsAbstract && !Subtypes.Of(type, compilation).Any());

    public bool Performs(ITypeSymbol action) => Actions.Any(port => Alike(port.Action, action));

    public bool ReactsTo(ITypeSymbol action) => Reactions.Any(port => Alike(port.Action, action));

    public bool Gives(ITypeSymbol action, ITypeSymbol output) =>
        Reactions.Any(port => Alike(port.Action, action) && port.Outputs.Any(given => Alike(given, output)));

    /// <summary>The names of a tuple's items do not exist at run time.</summary>
    public static bool Alike(ITypeSymbol first, ITypeSymbol second)
    {
        if (first.Same(second)) return true;
        if (first is not INamedTypeSymbol { IsGenericType: true } one || second is not INamedTypeSymbol other) return false;
        if (!one.OriginalDefinition.Same(other.OriginalDefinition)) return false;
        return one.AllTypeArguments().Zip(other.AllTypeArguments(), Alike).All(isAlike => isAlike);
    }

    static Port[] Ports(INamedTypeSymbol type, string attributeName, string outputsName)
    {
        var ports = new List<Port>();
        foreach (AttributeData attribute in type.GetAttributes())
        {
            if (!attribute.AttributeClass.Is(Contract, attributeName)) continue;
            if (attribute.ConstructorArguments is not [{ Value: ITypeSymbol action }]) continue;
            ITypeSymbol[] outputs = TypesIn(attribute, outputsName);
            ports.Add(new(type.Meant(action), outputs, attribute.Named("MayTarget") is true) { Needs = TypesIn(attribute, "Needs") });
        }

        return [.. ports];

        ITypeSymbol[] TypesIn(AttributeData attribute, string name) =>
        [
            .. attribute.NamedArguments.Where(pair => pair.Key == name && !pair.Value.IsNull)
                .SelectMany(pair => pair.Value.Values)
                .Select(item => item.Value)
                .OfType<ITypeSymbol>()
                .Select(type.Meant),
        ];
    }
}
