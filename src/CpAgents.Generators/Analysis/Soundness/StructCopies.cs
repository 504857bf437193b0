namespace CpAgents.Generators;

/// <summary>Knows where C# silently copies a struct before it calls a method on it, and which methods that matters for.</summary>
static class StructCopies
{
    /// <summary>The readonly variable or the property of which the receiver is a copy, or null if it is no copy.</summary>
    public static IOperation? Original(IOperation receiver) => receiver switch
    {
        IFieldReferenceOperation { Field.IsReadOnly: true } field => IsBeingInitialized(field) ? null : field,
        IFieldReferenceOperation { Instance: { Type.IsValueType: true } holder } => Original(holder),
        IPropertyReferenceOperation { Property.RefKind: not RefKind.Ref } => receiver,
        IConditionalAccessInstanceOperation continued => continued.Accessed(),
        IInvocationOperation { TargetMethod.RefKind: not RefKind.Ref } => receiver,
        IParameterReferenceOperation { Parameter.RefKind: RefKind.In or RefKind.RefReadOnlyParameter } => receiver,
        ILocalReferenceOperation { Local: { RefKind: RefKind.RefReadOnly } or { IsForEach: true, RefKind: RefKind.None } } => receiver,
        _ => null,
    };

    /// <summary>Whether a struct is of use only once it has reached another agent.</summary>
    public static bool MustBeTaken(ITypeSymbol? type) => type?.Attribute("TakenByAttribute") is not null;

    /// <summary>Whether the receiver is a method's own copy, which is only ever changed and never read.</summary>
    public static bool IsDeadEnd(IOperation receiver)
    {
        ISymbol? variable = receiver.Variable();
        bool isOwn = variable is IParameterSymbol { RefKind: RefKind.None } or ILocalSymbol { RefKind: RefKind.None, IsForEach: false };
        return isOwn && receiver.Root().Descendants().Where(use => variable.Same(use.Variable())).All(IsOnlyChanged);

        static bool IsOnlyChanged(IOperation use) =>
            Writes.IsAssigned(use) || use.Parent is IInvocationOperation { TargetMethod: { ReturnsVoid: true, IsReadOnly: false } };
    }

    /// <summary>Whether a method assigns to a field of the struct on which it is called.</summary>
    public static bool ChangesItself(IMethodSymbol method, Bodies bodies)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (bodies[method].Length == 0 && MustBeTaken(type)) return method.ReturnsVoid && !type.IsReadOnly;
        if (bodies[method].Length == 0) return method.Name != "MoveNext" && KnownApi.ChangesReceiver(method, bodies.Compilation);
        var receiver = new Memory(Owner.State, method);
        bool changes = false;
        var walker = new CallWalker(method.ContainingType, bodies, Note, CancellationToken.None);
        walker.Walk(method, new Trail(method.Name, Duty.Updates), new Binding(Aliases.Of(receiver), Aliases.None));
        return changes;

        bool Note(Site site)
        {
            changes |= Writes.Of(site.Operation, site.Frame, bodies).Any(write => write.Target.Memory.Contains(receiver));
            return !changes;
        }
    }

    static bool IsBeingInitialized(IFieldReferenceOperation field) =>
        field.Instance is null or IInstanceReferenceOperation && field.Root() is IConstructorBodyOperation;
}
