namespace CpAgents.Generators;

/// <summary>A loop of the form <c>for (int i = start; i &lt; list.Length; i++)</c>.</summary>
sealed record CountedLoop(IForLoopOperation Loop, ILocalSymbol Counter, IOperation Start, IOperation List)
{
    public bool StartsAtZero => Start.ConstantValue is { HasValue: true, Value: 0 };

    /// <summary>The condition of the <c>if</c> that is the whole body, if there is one.</summary>
    public IOperation? Test => (Alone(Loop.Body) as IConditionalOperation)?.Condition;

    public static CountedLoop? Of(IOperation operation)
    {
        if (operation is not IForLoopOperation { Before: [IVariableDeclarationGroupOperation group] } loop) return null;
        if (group.Declarations is not [{ Declarators: [{ Initializer.Value: { } start, Symbol: var counter }] }]) return null;
        if (loop.AtLoopBottom is not [IExpressionStatementOperation { Operation: IIncrementOrDecrementOperation step }]) return null;
        if (step.Kind != OperationKind.Increment || !Is(step.Target, counter)) return null;
        if (loop.Condition is not IBinaryOperation { OperatorKind: BinaryOperatorKind.LessThan } test) return null;
        if (test.RightOperand is not IPropertyReferenceOperation { Property.Name: "Length" or "Count", Instance: { } list }) return null;
        return Is(test.LeftOperand, counter) && list.Type.ItemType() is not null ? new(loop, counter, start, list) : null;
    }

    /// <summary>
    /// The loop that is this one's whole body, if the two visit each pair of items once and cannot tell which of the pair is first:
    /// it starts at <c>i + 1</c>, and only the test of its one <c>if</c> uses the counters, alike.
    /// </summary>
    public CountedLoop? InnerLoopOverPairs()
    {
        if (Of(Alone(Loop.Body)) is not { Start: IBinaryOperation { OperatorKind: BinaryOperatorKind.Add } start } inner) return null;
        if (!Is(start.LeftOperand, Counter) || start.RightOperand.ConstantValue is not { HasValue: true, Value: 1 }) return null;
        if (Alone(inner.Loop.Body) is not IConditionalOperation { WhenFalse: null } test) return null;

        // A local function could use the counters unseen, and a break would end only some of the pairs.
        bool isOpaque = test.Descendants().Any(part => part is IBranchOperation or IAnonymousFunctionOperation or ILocalFunctionOperation);
        bool usesCounters = test.WhenTrue.Descendants().Any(part => Is(part, Counter) || Is(part, inner.Counter));
        if (isOpaque || usesCounters) return null;
        string? straight = Shape(test.Condition, Counter, inner.Counter);
        return straight is not null && straight == Shape(test.Condition, inner.Counter, Counter) ? inner : null;
    }

    static bool Is(IOperation operation, ILocalSymbol local) => operation is ILocalReferenceOperation read && read.Local.Same(local);

    static IOperation Alone(IOperation statement) => statement is IBlockOperation { Operations: [var only] } ? Alone(only) : statement;

    /// <summary>A text that two expressions share if they differ only in the order of operands that commute. Null if unsure.</summary>
    static string? Shape(IOperation operation, ILocalSymbol first, ILocalSymbol second)
    {
        if (Is(operation, first)) return "first";
        if (Is(operation, second)) return "second";
        bool commutes = operation is IBinaryOperation binary && Commutes(binary);
        IEnumerable<IOperation> operands = commutes ? Operands((IBinaryOperation)operation) : operation.ChildOperations;
        List<string?> parts = [.. operands.Select(part => Shape(part, first, second))];
        if (commutes) parts.Sort(StringComparer.Ordinal);
        return NameOf(operation) is { } name && !parts.Contains(null) ? $"{name}({string.Join(", ", parts)})" : null;
    }

    static string? NameOf(IOperation operation) => operation switch
    {
        { ConstantValue.HasValue: true } => operation.Syntax.ToString(),
        ILocalReferenceOperation local => local.Local.Name,
        IParameterReferenceOperation parameter => parameter.Parameter.Name,
        IMemberReferenceOperation member => member.Member.ToDisplayString(),
        IInvocationOperation call when call.Arguments.All(argument => argument.Syntax is not ArgumentSyntax { NameColon: not null }) =>
            call.TargetMethod.ToDisplayString(),
        IBinaryOperation binary => $"{binary.OperatorKind} {binary.OperatorMethod}",
        IUnaryOperation unary => $"{unary.OperatorKind} {unary.OperatorMethod}",
        IConversionOperation conversion => conversion.Type?.ToDisplayString(),
        IInstanceReferenceOperation or IArrayElementReferenceOperation or IArgumentOperation => operation.Kind.ToString(),
        _ => null,
    };

    static bool Commutes(IBinaryOperation binary) => binary.OperatorKind switch
    {
        BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr => binary.OperatorMethod is null,
        BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals => binary.OperatorMethod?.ContainingType.HasExactEquality() ?? true,
        _ => false,
    };

    /// <summary>The operands of a chain of <c>&amp;&amp;</c> or of <c>||</c>, or else the two of the operation itself.</summary>
    static IEnumerable<IOperation> Operands(IBinaryOperation binary)
    {
        bool chains = binary.OperatorKind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr;
        return new[] { binary.LeftOperand, binary.RightOperand }.SelectMany(operand =>
            chains && operand is IBinaryOperation { OperatorMethod: null } inner && inner.OperatorKind == binary.OperatorKind
                ? Operands(inner)
                : [operand]);
    }
}
