namespace CpAgents.Generators;

/// <summary>Finds what one operation changes by itself. What a method of this compilation changes is found by following the call.</summary>
static class Writes
{
    static readonly string[] Mutators =
    [
        "Add", "Append", "Clear", "Dequeue", "Enqueue", "ExceptWith", "Fill", "GetOrAdd", "Insert", "IntersectWith", "Next", "Pop", "Push",
        "Remove", "Replace", "Reverse", "Set", "Sort", "SymmetricExceptWith", "TryAdd", "TryDequeue", "TryEnqueue", "TryPop", "TryRemove",
        "TryTake", "TryUpdate", "UnionWith", "Write",
    ];

    public static IEnumerable<(IOperation Changed, Owner Owner)> Of(IOperation operation, Frame frame, Bodies bodies) => operation switch
    {
        ISimpleAssignmentOperation { IsRef: true } => [],
        IAssignmentOperation assignment => Assigned(assignment.Target, frame, bodies),
        IIncrementOrDecrementOperation step => Assigned(step.Target, frame, bodies),
        IEventAssignmentOperation { EventReference: IEventReferenceOperation subscribed } =>
            [(subscribed, frame.MemberOwner(subscribed.Instance))],
        IInvocationOperation call when call.TargetMethod.MethodKind != MethodKind.LocalFunction && bodies[call.TargetMethod].Length == 0 =>
            Unseen(call, frame, bodies.Compilation),
        _ => [],
    };

    public static bool IsAssigned(IOperation operation) => operation.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == operation,
        IIncrementOrDecrementOperation => true,
        ITupleOperation tuple => IsAssigned(tuple),
        _ => false,
    };

    static IEnumerable<(IOperation, Owner)> Assigned(IOperation target, Frame frame, Bodies bodies) => target switch
    {
        ITupleOperation tuple => tuple.Elements.SelectMany(item => Assigned(item, frame, bodies)),
        IPropertyReferenceOperation { Property: { RefKind: RefKind.None, SetMethod: var setter } } property =>
            setter is not null && bodies[setter].Length > 0 ? [] : [(target, frame.MemberOwner(property.Instance))],
        _ => [(target, frame.VariableOwner(target))],
    };

    static IEnumerable<(IOperation, Owner)> Unseen(IInvocationOperation call, Frame frame, Compilation compilation)
    {
        IMethodSymbol method = call.TargetMethod;
        INamedTypeSymbol type = method.ContainingType;
        if (call.Instance is { Type: { } receiver } instance && !type.IsInSource(compilation) && method.MethodKind == MethodKind.Ordinary)
        {
            bool isKnown = type.IsFramework() || (type.IsIn("CpAgents") && type.IsGenericType);
            bool changes = isKnown
                ? (!receiver.IsValueType || receiver.Is("System", "Span"))
                    && Mutators.Any(name => method.Name.StartsWith(name, StringComparison.Ordinal))
                    && method.Name != "SetEquals" && !type.ContainingNamespace.Name.Equals("Immutable", StringComparison.Ordinal)
                : method.ReturnsVoid && !method.IsReadOnly
                    && method.Parameters.All(parameter => parameter.Type.IsUnmanagedType && parameter.RefKind == RefKind.None)
                    && (receiver.IsAgent() || receiver is { IsValueType: true, IsReadOnly: false });
            if (changes) yield return (instance, frame.MemberOwner(instance));
        }

        foreach (IArgumentOperation argument in call.Arguments)
        {
            if (argument.Parameter is not { } parameter) continue;
            bool onlyViews = type.IsFramework() && type.Name is "Unsafe" or "MemoryMarshal" or "Volatile" && method.Name != "Write";
            if (parameter.RefKind == RefKind.Out || (parameter.RefKind == RefKind.Ref && !onlyViews))
                yield return (argument.Value, frame.VariableOwner(argument.Value));
            else if (type.IsFramework() && IsFilled(method, parameter))
                yield return (argument.Value, frame.ContentsOwner(argument.Value));
        }
    }

    static bool IsFilled(IMethodSymbol method, IParameterSymbol parameter) =>
        method.Name is "CopyTo" or "TryCopyTo" ? parameter.Name is "destination" or "array" && !(method.IsStatic && parameter.Ordinal == 0)
        : method.ContainingType.SpecialType == SpecialType.System_Array
            ? method.Name is "Clear" or "Fill" or "Reverse" or "Sort"
                ? parameter.Name is "array" or "keys" or "items"
                : parameter.Name == "destinationArray"
        : method.ReturnsVoid && (parameter.Type.Is("System", "Span") || method.Name == "Shuffle");
}
