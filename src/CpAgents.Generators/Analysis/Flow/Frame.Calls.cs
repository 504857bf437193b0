namespace CpAgents.Generators;

/// <summary>A method with what its receiver and its arguments, in the order of its parameters, may point to.</summary>
sealed record Call(IMethodSymbol Method, Binding Receiver, EquatableArray<Binding> Arguments);

// What calls give back, and what new objects hold.
sealed partial class Frame
{
    const int DeepestReturn = 6;

    sealed record ResultKey(IOperation Body, object Context, EquatableArray<Binding> Arguments, bool ByReference);

    public Call CallOf(IInvocationOperation call) => CallOf(call.TargetMethod, call.Instance, call.Arguments);

    public Call CallOf(IMethodSymbol method, IOperation? instance, ImmutableArray<IArgumentOperation> passed) =>
        new(method, Bind(instance), Bind(passed));

    /// <summary>What a lambda or a method group gives back when it is called from this frame.</summary>
    public Aliases Returned(Closure closure, EquatableArray<Binding> passed)
    {
        if (depth >= DeepestReturn) return Aliases.None;
        return closure.Function switch
        {
            IAnonymousFunctionOperation lambda => new Frame(closure.Frame, lambda, passed, caller: this).Result(lambda, byReference: false),
            IMethodReferenceOperation group => new Frame(closure.Frame, group, [], caller: this)
                .Returned(new(group.Method, closure.Frame.Bind(group.Instance), passed), byReference: false),
            _ => Aliases.None,
        };
    }

    Aliases Returned(Call call, bool byReference)
    {
        IMethodSymbol method = call.Method;
        if (method.MethodKind == MethodKind.DelegateInvoke)
            return Aliases.Union(call.Receiver.Value.Closures.Select(closure => Returned(closure, call.Arguments)));
        if (bodies[method] is not [var body, ..]) return new UnseenCall(call, this).Result(byReference);
        if (depth >= DeepestReturn || IsWaitingFor(body)) return Aliases.None;
        bool isLocal = method.MethodKind == MethodKind.LocalFunction;
        var key = new ResultKey(body, isLocal ? Outermost.Identifier : call.Receiver, call.Arguments, byReference);
        if (results.TryGetValue(key, out Aliases? known)) return known;
        Frame callee = isLocal ? new(this, body, call.Arguments, caller: this) : new(call.Receiver, call.Arguments, caller: this);
        results[key] = callee.Result(body, byReference);
        return results[key];
    }

    // A recursive call is taken to give nothing that the other ways out of its method do not.
    bool IsWaitingFor(IOperation body) => evaluated == body || caller?.IsWaitingFor(body) == true;

    Aliases Result(IOperation body, bool byReference)
    {
        evaluated = body;
        Aliases result = Aliases.None;
        foreach (IReturnOperation exit in body.OwnOperations().OfType<IReturnOperation>())
        {
            if (exit.ReturnedValue is not { } value) continue;
            Aliases given = byReference ? VariableOf(value) : ValueOf(value);
            result |= exit.Kind == OperationKind.YieldReturn ? given.Under(Aliases.Element) : given;
        }

        return result;
    }

    /// <summary>What a call puts in an <c>out</c> argument.</summary>
    Aliases Output(IArgumentOperation argument)
    {
        if (argument is not { Parent: IInvocationOperation invocation, Parameter: { } parameter }) return Aliases.None;
        Call call = CallOf(invocation);
        if (bodies[call.Method] is not [var body, ..]) return new UnseenCall(call, this).Output(parameter);
        if (depth >= DeepestReturn || call.Method.MethodKind == MethodKind.LocalFunction) return Aliases.None;
        var callee = new Frame(call.Receiver, call.Arguments, caller: this);
        return callee.ValueFrom(Aliases.None, [.. bodies.DefinitionsIn(body)[parameter.OriginalDefinition]]);
    }

    Aliases Created(IOperation value) => value switch
    {
        ITupleOperation tuple =>
            Aliases.Union(tuple.Elements.Select((item, position) => ValueOf(item).Under("Item" + Literals.Number(position + 1)))),
        IArrayCreationOperation { Initializer: { } initializer } => Items(initializer.ElementValues),
        ICollectionExpressionOperation collection => Items(collection.Elements),
        IAnonymousObjectCreationOperation made => Initialized(made.Initializers),
        IWithOperation copy => Copied(copy),
        IObjectCreationOperation { Constructor: { } constructor } made =>
            Constructed(CallOf(constructor, null, made.Arguments)) | Initialized(made.Initializer?.Initializers ?? []),
        _ => Aliases.None,
    };

    Aliases Items(IEnumerable<IOperation> items) => Aliases.Union(items.Select(item => item switch
    {
        ISpreadOperation spread => ValueOf(spread.Operand).ShallowCopy,
        IArrayInitializerOperation row => Items(row.ElementValues),
        _ => ValueOf(item).Under(Aliases.Element),
    }));

    Aliases Initialized(IEnumerable<IOperation> initializers) => Aliases.Union(initializers.Select(initializer => initializer switch
    {
        IAssignmentOperation { Target: IMemberReferenceOperation target } assignment => Stored(target.Member, ValueOf(assignment.Value)),
        IInvocationOperation { Arguments: [.., var item] } add when KnownApi.AddsItems(add.TargetMethod) =>
            ValueOf(item.Value).Under(Aliases.Element),
        _ => Aliases.None,
    }));

    static Aliases Stored(ISymbol member, Aliases value) => Definitions.StepTo(member) is { } step ? value.Under(step) : value;

    /// <summary>A <c>with</c> expression makes a new object, whose other members are those of the original.</summary>
    Aliases Copied(IWithOperation copy)
    {
        Aliases original = ValueOf(copy.Operand);
        ImmutableArray<IOperation> changes = copy.Initializer.Initializers;
        IEnumerable<string> replaced = changes.OfType<IAssignmentOperation>().Select(change => change.Target.Variable()?.Name ?? "");
        IEnumerable<string> kept = copy.Type!.AndBases().SelectMany(Slot.Of).Select(slot => slot.Name).Except(replaced);
        return Aliases.Union(kept.Select(name => original.At(name).Under(name))) | Initialized(changes);
    }

    Aliases Constructed(Call call)
    {
        INamedTypeSymbol type = call.Method.ContainingType;
        if (!type.IsInSource(bodies.Compilation)) return new UnseenCall(call, this).Result(byReference: false);
        if (depth >= DeepestReturn || call.Arguments.All(Binding.None.Equals)) return Aliases.None;
        var callee = new Frame(Binding.None, call.Arguments, caller: this);
        Aliases held = Aliases.Union(bodies[call.Method].SelectMany(body => body.Descendants()).Select(callee.StoredInSelf));
        if (!call.Method.OriginalDefinition.Same(Slot.PrimaryConstructor(type.OriginalDefinition))) return held;

        // A member that is initialized under a parameter's own name hides that parameter.
        HashSet<string> initialized = [];
        foreach (ISymbol member in Bodies.Initialized(type))
        {
            if (bodies[member] is not [ISymbolInitializerOperation initializer]) continue;
            initialized.Add(member.Name);
            held |= callee.ValueOf(initializer.Value).Under(member.Name);
        }

        IEnumerable<IParameterSymbol> captured = call.Method.Parameters.Where(parameter => !initialized.Contains(parameter.Name));
        return held | Aliases.Union(captured.Select(parameter => callee.Passed(parameter).Value.Under(parameter.Name)));
    }

    Aliases StoredInSelf(IOperation operation)
    {
        if (operation is IInvocationOperation { TargetMethod.MethodKind: MethodKind.Constructor } chained)
            return Constructed(CallOf(chained));
        if (operation is not ISimpleAssignmentOperation assignment) return Aliases.None;
        if (assignment.Target is not IMemberReferenceOperation { Instance: IInstanceReferenceOperation own } target) return Aliases.None;
        if (own.ReferenceKind != InstanceReferenceKind.ContainingTypeInstance) return Aliases.None;
        return Stored(target.Member, assignment.IsRef ? VariableOf(assignment.Value) : ValueOf(assignment.Value));
    }
}
