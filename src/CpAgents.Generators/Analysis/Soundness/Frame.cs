namespace CpAgents.Generators;

/// <summary>Whose memory something may be. Neither flag means that it is a local or was freshly made.</summary>
[Flags]
enum Owner { None = 0, State = 1, Static = 2 }

/// <summary>Who owns a variable that is passed by reference, and who owns what its value points to.</summary>
readonly record struct Binding(Owner Variable, Owner Contents);

/// <summary>One call of a method: says whose memory each of its expressions names, given its receiver and its arguments.</summary>
sealed class Frame(Bodies bodies, IOperation[] body, Binding self, EquatableArray<Binding> arguments, int depth = 0)
{
    const int DeepestReturn = 4;

    readonly HashSet<(ISymbol, bool, int)> visited = [];
    ILookup<ISymbol?, IOperation>? assignments;

    public Binding Bind(IOperation? value) => value is null ? default : new(VariableOwner(value), ContentsOwner(value));

    public EquatableArray<Binding> Bind(ImmutableArray<IArgumentOperation> passed) =>
        [.. passed.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => Bind(argument.Value))];

    /// <summary>Who is changed by writing to a member of <paramref name="instance"/>.</summary>
    public Owner MemberOwner(IOperation? instance) => instance?.Type switch
    {
        null => instance is null ? Owner.Static : Owner.None,
        { IsValueType: true, IsRefLikeType: false } => VariableOwner(instance),
        _ => ContentsOwner(instance),
    };

    /// <summary>Who is changed by assigning to the expression.</summary>
    public Owner VariableOwner(IOperation variable) => variable switch
    {
        IFieldReferenceOperation { Instance.Type.IsRefLikeType: true, Field.RefKind: RefKind.None } field => VariableOwner(field.Instance!),
        IFieldReferenceOperation field => MemberOwner(field.Instance),
        IArrayElementReferenceOperation element => ContentsOwner(element.ArrayReference),
        IImplicitIndexerReferenceOperation element => ContentsOwner(element.Instance),
        IInlineArrayAccessOperation element => VariableOwner(element.Instance),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => self.Variable,
        ILocalReferenceOperation { Local.IsRef: true } => Assigned(variable, byReference: true),
        IParameterReferenceOperation parameter when IsCaptured(parameter) => self.Contents,
        IParameterReferenceOperation { Parameter.RefKind: not RefKind.None } => Assigned(variable, byReference: true),
        IConditionalOperation { IsRef: true, WhenFalse: { } otherwise } choice => VariableOwner(choice.WhenTrue) | VariableOwner(otherwise),
        IPropertyReferenceOperation { Property.RefKind: not RefKind.None } read =>
            Returned(read.Property.GetMethod, read.Instance, read.Arguments, true),
        IInvocationOperation { TargetMethod.RefKind: not RefKind.None } call =>
            Returned(call.TargetMethod, call.Instance, call.Arguments, true),
        _ => Owner.None,
    };

    /// <summary>Who is changed by writing through the value: to its elements, or to the fields of the object that it is.</summary>
    public Owner ContentsOwner(IOperation value)
    {
        if (value is IInstanceReferenceOperation instance)
            return instance.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance ? self.Contents : Owner.None;
        if (value.Type is not { } type || (!type.IsRefLikeType && Immutability.MutablePart(type, bodies.Compilation) is null))
            return Owner.None;

        // However an agent was come by, it is one of the system's. Constructors, which make agents, may change them.
        return (type.IsAgent() || type.IsSystem() ? Owner.State : Owner.None) | value switch
        {
            IConversionOperation conversion => ContentsOwner(conversion.Operand),
            IFieldReferenceOperation field => field.Instance is null ? Owner.Static : ContentsOwner(field.Instance),
            IArrayElementReferenceOperation { Indices: [var index] } when index.Type.Is("System", "Range") => Owner.None,
            IArrayElementReferenceOperation element => ContentsOwner(element.ArrayReference),
            IImplicitIndexerReferenceOperation element => ContentsOwner(element.Instance),
            IParameterReferenceOperation parameter when IsCaptured(parameter) => self.Contents,
            ILocalReferenceOperation or IParameterReferenceOperation => Assigned(value, byReference: false),
            IConditionalAccessInstanceOperation continued => continued.Accessed() is { } accessed ? ContentsOwner(accessed) : Owner.None,
            IConditionalAccessOperation access => ContentsOwner(access.WhenNotNull),
            IAssignmentOperation assignment => ContentsOwner(assignment.Value),
            ISwitchExpressionOperation choice => Any(choice.Arms.Select(arm => ContentsOwner(arm.Value))),
            IConditionalOperation or ICoalesceOperation or ITupleOperation => Any(value.ChildOperations.Select(ContentsOwner)),
            IObjectCreationOperation made when type.Is("System", "Span") => Any(made.Arguments.Select(argument => Reach(argument))),
            IPropertyReferenceOperation read => Returned(read.Property.GetMethod, read.Instance, read.Arguments, false),
            IInvocationOperation call => Returned(call.TargetMethod, call.Instance, call.Arguments, false),
            _ => Owner.None,
        };
    }

    static Owner Any(IEnumerable<Owner> owners) => owners.Aggregate(Owner.None, (all, owner) => all | owner);

    // In an initializer, or in the constructor's call of its base, the name means the parameter itself.
    static bool IsCaptured(IParameterReferenceOperation use) =>
        use.Parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
        && use.Ancestors().LastOrDefault() is not (IConstructorBodyOperation or ISymbolInitializerOperation);

    Binding Passed(IParameterSymbol parameter) => parameter.ContainingSymbol switch
    {
        INamedTypeSymbol { IsExtension: true } => self,
        IMethodSymbol { MethodKind: MethodKind.AnonymousFunction or MethodKind.LocalFunction } => default,
        _ => arguments.ElementAtOrDefault(parameter.Ordinal),
    };

    Owner Reach(IArgumentOperation argument) =>
        ContentsOwner(argument.Value) | (argument.Parameter?.RefKind == RefKind.Ref ? VariableOwner(argument.Value) : Owner.None);

    /// <summary>Follows what a variable was given, back to the last statement that surely replaced its value.</summary>
    Owner Assigned(IOperation use, bool byReference)
    {
        ISymbol variable = use.Variable()!;
        assignments ??= OperationFacts.Assignments(body.SelectMany(root => root.DescendantsAndSelf()));
        int since = byReference
            ? 0
            : assignments[variable].Where(value => Precedes(value, use)).Max(value => (int?)value.Syntax.SpanStart) ?? 0;
        bool isOutermost = visited.Count == 0;
        if (!visited.Add((variable, byReference, since))) return Owner.None;
        Binding passed = since == 0 && variable is IParameterSymbol parameter ? Passed(parameter) : default;
        Owner owner = Any(assignments[variable].Where(value => value.Syntax.SpanStart >= since).Select(value => value.Parent switch
        {
            _ when !byReference => ContentsOwner(value),
            IForEachLoopOperation => ContentsOwner(value),
            IAssignmentOperation and not ISimpleAssignmentOperation { IsRef: true } => Owner.None,
            _ => VariableOwner(value),
        }));
        if (isOutermost) visited.Clear();
        return owner | (byReference ? passed.Variable : passed.Contents);
    }

    static bool Precedes(IOperation value, IOperation use) =>
        value.Parent is ISimpleAssignmentOperation { Parent: IExpressionStatementOperation { Parent: IBlockOperation block } }
        && value.Syntax.Span.End <= use.Syntax.SpanStart && use.Ancestors().Contains(block);

    Owner Returned(IMethodSymbol? method, IOperation? instance, ImmutableArray<IArgumentOperation> passed, bool byReference)
    {
        if (method is null) return Owner.None;
        if (bodies[method] is { Length: > 0 } code)
        {
            if (depth == DeepestReturn) return Owner.None;
            var callee = new Frame(bodies, code, Bind(instance), Bind(passed), depth + 1);
            return Any(code.SelectMany(root => root.Descendants()).OfType<IReturnOperation>()
                .Where(exit => exit.Kind == OperationKind.Return
                    && !exit.Ancestors().Any(outer => outer is IAnonymousFunctionOperation or ILocalFunctionOperation))
                .Select(exit => exit.ReturnedValue is not { } value ? Owner.None
                    : byReference ? callee.VariableOwner(value)
                    : callee.ContentsOwner(value)));
        }

        // Of the code that cannot be seen, getters and whatever gives a view are taken to share memory, and all else to copy.
        bool isGetter = method.AssociatedSymbol is not null;
        if (isGetter && method.IsStatic) return method.ContainingType.IsFramework() ? Owner.None : Owner.Static;
        bool shares = isGetter || byReference || method.ReturnType.IsRefLikeType
            || method.OriginalDefinition.ReturnType is ITypeParameterSymbol;
        return !shares ? Owner.None : instance is not null ? ContentsOwner(instance) : passed.IsEmpty ? Owner.None : Reach(passed[0]);
    }
}
