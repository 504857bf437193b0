namespace CpAgents.Generators;

/// <summary>An argument of <c>Connect</c>. <paramref name="Holder"/> is the system's own member from which it is read, if it is.</summary>
sealed record Endpoint(IOperation Value, bool IsMany, ITypeSymbol? Type, AgentFacts? Facts, ISymbol? Holder);

sealed record Connection(IInvocationOperation Call, Endpoint Actor, Endpoint[] Resources);

/// <summary>What the source of one system shows of its agents and their connections.</summary>
sealed class Wiring
{
    readonly Dictionary<ITypeSymbol, AgentFacts?> facts = new(SymbolEqualityComparer.Default);
    readonly HashSet<ISymbol> holders;

    public Wiring(INamedTypeSymbol system, Bodies bodies)
    {
        System = system;
        Bodies = bodies;
        Operations = [.. bodies.In(system)];
        Assignments = OperationFacts.Assignments(Operations);
        Uses = Operations.Where(use => use is ILocalReferenceOperation or IParameterReferenceOperation)
            .ToLookup(use => use.Variable(), SymbolEqualityComparer.Default);
        Held = [.. HeldBy(system, Compilation)];
        holders = new(Held.Select(slot => slot.Declared), SymbolEqualityComparer.Default);
        Connections = [.. Operations.OfType<IInvocationOperation>().Where(IsConnect).Select(ConnectionOf)];
    }

    public INamedTypeSymbol System { get; }

    public Bodies Bodies { get; }

    public Compilation Compilation => Bodies.Compilation;

    public IOperation[] Operations { get; }

    public ILookup<ISymbol?, IOperation> Assignments { get; }

    /// <summary>The references to each local and parameter.</summary>
    public ILookup<ISymbol?, IOperation> Uses { get; }

    /// <summary>The members through which other classes can hand agents to the system, or take them from it.</summary>
    public IEnumerable<ISymbol> Surface => System.AndBases().Where(part => part.IsInSource(Compilation))
        .SelectMany(part => part.GetMembers())
        .Where(member => member.DeclaredAccessibility != Accessibility.Private && !Bodies.IsGenerated(member));

    public Slot[] Held { get; }

    public Connection[] Connections { get; }

    public static bool IsWiring(IMethodSymbol method, string name) => method.Name == name && method.ContainingType.IsOurs("SystemBase");

    public static IEnumerable<Slot> HeldBy(INamedTypeSymbol system, Compilation compilation) =>
        system.AndBases().Where(part => part.IsInSource(compilation)).SelectMany(Slot.Of)
            .Where(slot => SystemParser.Holds(slot.Type, compilation));

    /// <summary>The variable that an expression reads, or whose element it reads.</summary>
    public static IOperation Root(IOperation value) => value.Bare() switch
    {
        IArrayElementReferenceOperation element => Root(element.ArrayReference),
        IPropertyReferenceOperation { Property.IsIndexer: true, Instance: { Type: { } list } instance } when list.Element() is not null =>
            Root(instance),
        IAssignmentOperation assignment => Root(assignment.Target),
        var bare => bare,
    };

    public AgentFacts? FactsOf(ITypeSymbol? type)
    {
        if (type is null) return null;
        if (facts.TryGetValue(type, out AgentFacts? known)) return known;
        facts[type] = AgentFacts.Of(type, Compilation);
        return facts[type];
    }

    /// <summary>Whether a value of the first type could be of the second.</summary>
    public bool MayBe(ITypeSymbol? type, ITypeSymbol other) => type is null || type.IsUnresolved() || type is ITypeParameterSymbol
        || Compilation.ClassifyConversion(type, other) is { IsIdentity: true } or { IsReference: true };

    /// <summary>The agents' types here and in nested systems, each with whether it is one agent at most. Null stands for any.</summary>
    public IEnumerable<(ITypeSymbol? Type, bool IsSingle)> Population() => Population(System, isSingle: true, []);

    List<(ITypeSymbol? Type, bool IsSingle)> Population(INamedTypeSymbol system, bool isSingle, ImmutableList<INamedTypeSymbol> path)
    {
        List<(ITypeSymbol? Type, bool IsSingle)> agents = [];
        foreach (Slot slot in HeldBy(system, Compilation))
        {
            ITypeSymbol type = slot.Type.Innermost();
            bool isOne = isSingle && slot.Type.Element() is null;
            if (type.IsAgent())
                agents.Add((type, isOne));
            else if (type is INamedTypeSymbol nested && CanLookInto(nested, path))
                agents.AddRange(Population(nested, isOne, path.Add(nested)));
            else
                agents.Add((null, false));
        }

        return agents;
    }

    bool CanLookInto(INamedTypeSymbol nested, ImmutableList<INamedTypeSymbol> path)
    {
        bool holdsItself = path.Any(outer => outer.OriginalDefinition.Same(nested.OriginalDefinition));
        return !holdsItself && nested.IsMarkedSystem() && nested.IsInSource(Compilation) && AgentFacts.IsExact(nested, Compilation);
    }

    public Endpoint At((IOperation Value, bool IsMany) item)
    {
        if (item.ItemType() is { } type && IsOfGenericBase(type)) return new(item.Value, item.IsMany, null, null, null);
        IOperation root = Root(item.Value);
        bool isOwn = root is IParameterReferenceOperation or IMemberReferenceOperation { Instance: IInstanceReferenceOperation };
        ISymbol? holder = isOwn && root.Variable() is { } variable && holders.Contains(variable) ? variable : null;
        return new(item.Value, item.IsMany, item.ItemType(), FactsOf(item.ItemType()), holder);
    }

    /// <summary>The code of a generic base names its own type parameters, and not the arguments that this system gives them.</summary>
    bool IsOfGenericBase(ITypeSymbol type) =>
        type.Mentioned().OfType<ITypeParameterSymbol>().Any(parameter => !System.AllTypeArguments().Any(parameter.Same));

    static bool IsConnect(IInvocationOperation call) => IsWiring(call.TargetMethod, "Connect") && call.Arguments.Length == 2;

    Connection ConnectionOf(IInvocationOperation call)
    {
        IArgumentOperation[] arguments = [.. call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal)];
        Endpoint actor = At((arguments[0].Value.Bare(), IsMany: false));
        return new(call, actor, [.. arguments[1].Value.Items().Select(At).Where(IsSomething)]);
    }

    static bool IsSomething(Endpoint resource) => resource.Value.ConstantValue is not { HasValue: true, Value: null };
}
