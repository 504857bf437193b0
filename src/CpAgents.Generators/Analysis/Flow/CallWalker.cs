namespace CpAgents.Generators;

/// <summary>
/// Follows the members of one agent or system through all the code of this compilation that they may run. A helper is walked once for
/// each different thing that it is given, so a helper that sorts is wrong only where it is given state.
/// </summary>
/// <param name="model">The agent or system.</param>
/// <param name="bodies">The compilation's code.</param>
/// <param name="inspect">Looks at an operation, and says whether its parts and what it calls still need a look.</param>
/// <param name="cancellation">Stops the walk.</param>
sealed partial class CallWalker(INamedTypeSymbol model, Bodies bodies, Func<Site, bool> inspect, CancellationToken cancellation)
{
    // Recursive code that builds a structure can be given very many different things. The runtime checks the calls that are left out.
    const int MostContexts = 128;

    readonly Dictionary<Visit, HashSet<Context>> visited = [];
    readonly Queue<Site> pending = new();

    sealed record Visit(IOperation Code, Duty Duty, IOperation? Exit);

    /// <summary>What a piece of code is given, and whatever else it can see.</summary>
    sealed record Context(object Surroundings, EquatableArray<Binding> Arguments);

    /// <summary>Walks a member of the model, or of an object that it keeps.</summary>
    public void Walk(ISymbol member, Trail trail, Binding self)
    {
        EnterMember(member, trail, self, []);
        Drain();
    }

    /// <summary>Walks one expression in a member of the model.</summary>
    public void Walk(IOperation expression, ISymbol member, Trail trail)
    {
        pending.Enqueue(new(expression, new Frame(bodies, Frame.Model, []), trail, member));
        Drain();
    }

    void Drain()
    {
        var open = new Stack<Site>();
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            open.Push(pending.Dequeue());
            while (open.Count > 0)
            {
                Site site = WithDuty(open.Pop());
                if (site.Operation is INameOfOperation or IAttributeOperation or ILocalFunctionOperation || !inspect(site)) continue;
                FollowCalls(site);
                foreach (IOperation child in site.Operation.ChildOperations.Reverse()) open.Push(site with { Operation = child });
            }
        }
    }

    /// <summary>The site under the duty that starts at its operation, if one does.</summary>
    static Site WithDuty(Site site)
    {
        Trail trail = site.Trail;
        if (trail.Duty == Duty.SetsUp && BuildsFormula(site.Operation))
            return site with { Trail = trail with { Duty = Duty.BuildsFormula, IsInConstructor = true } };

        if (trail.IsConstructing && trail.Duty == Duty.BuildsFormula
            && site.Operation is IObjectCreationOperation { Type: { } made } && (made.IsAgent() || made.IsSystem()))
            return site with { Trail = trail with { Duty = Duty.SetsUp } };

        // Making a lambda runs nothing. It is walked again, under the duty of whatever calls it, where it is called.
        if (trail.Duty == Duty.BuildsFormula && site.Operation is IDelegateCreationOperation)
        {
            bool setsUp = trail.IsInConstructor || IsFactory(site.Operation);
            return site with { Trail = trail with { Duty = setsUp ? Duty.SetsUp : Duty.Reads } };
        }

        return site;
    }

    /// <summary>Whether a lambda builds the simpler system of a refinement, and so may do what constructors may.</summary>
    static bool IsFactory(IOperation function) =>
        function.Parent is IArgumentOperation { Parameter: { Name: "simpler" } given } && given.ContainingType.IsOurs("StepProperty");

    static bool BuildsFormula(IOperation operation) => operation switch
    {
        IInvocationOperation call when Wiring.IsWiring(call.TargetMethod, "Assume") => true,
        _ => operation.Type.IsOurs("Formula") || operation.Type.IsOurs("Fairness") || operation.Type.IsOurs("StepProperty"),
    };

    void FollowCalls(Site site)
    {
        Frame frame = site.Frame;
        switch (site.Operation)
        {
            case IInvocationOperation call:
                FollowInvocation(site, call);
                break;
            case IObjectCreationOperation { Type: { } made, Constructor: { } constructor } creation:
                if (!made.IsMarkedAgent() && !made.IsMarkedSystem()) Follow(site, constructor, null, () => frame.Bind(creation.Arguments));
                break;
            case IPropertyReferenceOperation use:
                FollowAccessors(site, use.Property, use.Instance, use.Arguments);
                FollowInitialValue(site, use.Property, use.Property.Type);
                break;
            case IImplicitIndexerReferenceOperation { IndexerSymbol: IPropertySymbol indexer } element:
                FollowAccessors(site, indexer, element.Instance, []);
                break;
            case IFieldReferenceOperation { Field.IsConst: false } use:
                FollowInitialValue(site, use.Field, use.Field.Type);
                break;
            case ILocalReferenceOperation local when site.Trail is { Duty: Duty.BuildsFormula, IsInConstructor: true }:
                FollowDefinitions(site, local);
                break;
            case IMethodReferenceOperation group:
                Follow(site, group.Method, group.Instance, () => []);
                break;
            default:
                foreach ((IMethodSymbol? method, IOperation? instance) in Dispatch.Implied(site.Operation))
                    Follow(site, method, instance, () => [.. site.Operation.ChildOperations.Select(frame.Bind)]);
                foreach (IOperation collection in site.Operation.Enumerated()) RunQuery(site, collection);
                break;
        }
    }

    void FollowAccessors(Site site, IPropertySymbol property, IOperation? instance, ImmutableArray<IArgumentOperation> indices)
    {
        IOperation use = site.Operation;
        bool isSet = Writes.IsAssigned(use) && property.RefKind == RefKind.None;
        IOperation? value = (use.Parent as IAssignmentOperation)?.Value;
        if (isSet) Follow(site, property.SetMethod, instance, () => [.. site.Frame.Bind(indices), site.Frame.Bind(value)]);
        if (!isSet || use.Parent is not ISimpleAssignmentOperation)
            Follow(site, property.GetMethod, instance, () => site.Frame.Bind(indices));
    }

    /// <summary>What a constructor works out beforehand and then puts in a formula is part of building that formula.</summary>
    void FollowDefinitions(Site site, ILocalReferenceOperation local)
    {
        foreach (Definition definition in bodies.DefinitionsIn(local.Root())[local.Local])
        {
            if (IsFirstVisit(definition.Source, site.Trail, new(local.Local, [])))
                pending.Enqueue(site with { Operation = definition.Source });
        }
    }

    /// <summary>A static that never changes is still wrong if its value differs from run to run.</summary>
    void FollowInitialValue(Site site, ISymbol member, ITypeSymbol type)
    {
        if (!member.IsStatic || !member.IsInSource(bodies.Compilation) || bodies.Statics.CanChange(member)) return;
        Trail trail = site.Trail with
        {
            Duty = type.TypeKind == TypeKind.Delegate ? site.Trail.Duty : Duty.SetsUp,
            Exit = site.Trail.Exit ?? site.Operation,
            IsHot = false,
        };
        foreach (IOperation code in bodies.Statics.Initializers(member)) EnterCode(code, member, trail, Binding.None, []);
    }

    void Follow(Site site, IMethodSymbol? method, IOperation? instance, Func<EquatableArray<Binding>> arguments)
    {
        if (method is null || Bodies.IsGenerated(method)) return;
        if (method.MethodKind == MethodKind.LocalFunction)
        {
            foreach (IOperation body in bodies[method]) EnterFunction(site, new(body, site.Frame) { Arguments = arguments() }, site.Trail);
            return;
        }

        foreach (ISymbol target in Dispatch.Targets(method, instance, model, bodies))
        {
            if (bodies[target].Length == 0) continue;
            bool staysInside = site.Trail.Exit is null && IsOwn(target);
            Trail trail = staysInside ? site.Trail : site.Trail with { Exit = site.Trail.Exit ?? site.Operation };
            Binding self = site.Frame.Bind(instance);

            // A struct behind an interface lives in its box, and not in the variable that holds the box.
            if (target.ContainingType.IsValueType && instance?.Type is { IsValueType: false }) self = new(self.Value.Itself, self.Value);
            EnterMember(target, trail, self, arguments());
        }
    }

    bool IsOwn(ISymbol member) => model.AndBases().Any(part => member.ContainingType.AndContainers().Any(part.OriginalDefinition.Same));

    void EnterMember(ISymbol member, Trail trail, Binding self, EquatableArray<Binding> arguments)
    {
        foreach (IOperation body in bodies[member]) EnterCode(body, member, trail, self, arguments);
    }

    void EnterCode(IOperation code, ISymbol member, Trail trail, Binding self, EquatableArray<Binding> arguments)
    {
        if (IsFirstVisit(code, trail, new(self, arguments))) pending.Enqueue(new(code, new Frame(bodies, self, arguments), trail, member));
    }

    bool IsFirstVisit(IOperation code, Trail trail, Context context)
    {
        var visit = new Visit(code, trail.Duty, trail.Exit);
        if (!visited.TryGetValue(visit, out HashSet<Context>? contexts))
        {
            contexts = [];
            visited[visit] = contexts;
        }

        return contexts.Count < MostContexts && contexts.Add(context);
    }
}
