namespace CpAgents.Generators;

/// <summary>An expression that is changed, and the memory that it may name.</summary>
sealed record Write(IOperation Changed, Aliases Target);

/// <summary>Finds what one operation changes by itself. What a method of this compilation changes is found by following the call.</summary>
static class Writes
{
    public static IEnumerable<Write> Of(IOperation operation, Frame frame, Bodies bodies) => operation switch
    {
        ISimpleAssignmentOperation { IsRef: true } => [],
        IAssignmentOperation assignment => Assigned(assignment.Target, frame, bodies),
        IIncrementOrDecrementOperation step => Assigned(step.Target, frame, bodies),
        IEventAssignmentOperation { EventReference: IEventReferenceOperation subscribed } =>
            [new(subscribed, frame.MemberOf(subscribed.Instance, subscribed.Event))],
        IMethodReferenceOperation { Instance: { } instance } group when KnownApi.ChangesReceiver(group.Method, bodies.Compilation) =>
            [new(instance, frame.Inside(instance))],
        IInvocationOperation call when call.TargetMethod.MethodKind != MethodKind.DelegateInvoke && bodies[call.TargetMethod].Length == 0 =>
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

    static IEnumerable<Write> Assigned(IOperation target, Frame frame, Bodies bodies)
    {
        if (target is ITupleOperation tuple) return tuple.Elements.SelectMany(item => Assigned(item, frame, bodies));
        if (target is not IPropertyReferenceOperation { Property: { RefKind: RefKind.None } property } use)
            return [new(target, frame.VariableOf(target))];
        bool isFollowed = property.SetMethod is { } setter && bodies[setter].Length > 0;
        return isFollowed ? [] : [new(target, frame.MemberOf(use.Instance, property))];
    }

    static IEnumerable<Write> Unseen(IInvocationOperation call, Frame frame, Compilation compilation)
    {
        IMethodSymbol method = call.TargetMethod;
        if (call.Instance is { } instance && KnownApi.ChangesReceiver(method, compilation))
            yield return new(instance is IInstanceReferenceOperation { IsImplicit: true } ? call : instance, frame.Inside(instance));
        foreach (IArgumentOperation argument in call.Arguments)
        {
            if (argument.Parameter is not { } parameter) continue;
            if (KnownApi.AssignsArgument(method, parameter)) yield return new(argument.Value, frame.VariableOf(argument.Value));
            else if (KnownApi.ChangesArgument(method, parameter)) yield return new(argument.Value, frame.ValueOf(argument.Value).Itself);
        }

        bool hasGroup = call.Arguments.Any(argument => argument.Value is IDelegateCreationOperation { Target: IMethodReferenceOperation });
        if (!hasGroup) yield break;
        foreach (Callback callback in new UnseenCall(frame.CallOf(call), frame).Callbacks)
        {
            // This is a call such as Array.ForEach(rows, Array.Sort).
            if (callback.Closure is not { Function: IMethodReferenceOperation group, Arguments: var passed }) continue;
            foreach (IParameterSymbol parameter in group.Method.Parameters.Take(passed.Count))
            {
                if (KnownApi.ChangesArgument(group.Method, parameter))
                    yield return new(call.Instance ?? call.Arguments[0].Value, passed[parameter.Ordinal].Value.Itself);
            }
        }
    }
}
