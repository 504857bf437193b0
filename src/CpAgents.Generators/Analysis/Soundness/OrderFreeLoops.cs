namespace CpAgents.Generators;

/// <summary>Recognises the loops that do the same in whichever order their items come: those that count, test or propose.</summary>
sealed class OrderFreeLoops(IForEachLoopOperation loop)
{
    readonly HashSet<ISymbol> accumulators = new(SymbolEqualityComparer.Default);
    readonly HashSet<IOperation> updates = [];
    readonly HashSet<object?> results = [];

    public static bool IsOrderFree(IForEachLoopOperation loop) => new OrderFreeLoops(loop).Judge();

    bool Judge()
    {
        if (!IsOrderFree(loop.Body)) return false;

        // What one turn has added up must not steer the next, and leaving early must not cut the adding short.
        bool readsAccumulator = loop.Body.Descendants()
            .Where(use => use.Variable() is { } variable && accumulators.Contains(variable))
            .Any(use => !updates.Contains(use));
        bool leavesEarly = results.Count > 0;
        return !readsAccumulator && results.Count <= 1 && !(leavesEarly && updates.Count > 0);
    }

    bool IsOrderFree(IOperation? statement)
    {
        switch (statement)
        {
            case null or IEmptyOperation or IVariableDeclarationGroupOperation or IThrowOperation:
            case IBranchOperation { BranchKind: BranchKind.Continue }:
                return true;
            case IBlockOperation block:
                return block.Operations.All(IsOrderFree);
            case IConditionalOperation choice:
                return IsOrderFree(choice.WhenTrue) && IsOrderFree(choice.WhenFalse);
            case ILoopOperation inner:
                return IsOrderFree(inner.Body);
            case IReturnOperation { Kind: OperationKind.Return, ReturnedValue: var value }:
                bool isRefusal = value is IInvocationOperation call && call.TargetMethod.ContainingType.IsOurs("Reaction");
                results.Add(isRefusal ? "refusal" : value?.ConstantValue.Value);
                return isRefusal || value is null || value.ConstantValue.HasValue;
            case IExpressionStatementOperation effect:
                return Commutes(effect.Operation);
            default:
                return false;
        }
    }

    bool Commutes(IOperation effect) => effect switch
    {
        IIncrementOrDecrementOperation step => Accumulate(step.Target),
        ICompoundAssignmentOperation compound => IsCommutative(compound) && Accumulate(compound.Target),
        ISimpleAssignmentOperation { Target: ILocalReferenceOperation local } when IsDeclaredInside(local.Local) => true,
        ISimpleAssignmentOperation { Target: IArrayElementReferenceOperation element } when element.Indices.Any(NamesTheItem) =>
            Accumulate(element),
        ISimpleAssignmentOperation { Value.ConstantValue.HasValue: true } flag => IsTheOnlyStore(flag) && Accumulate(flag.Target),
        ISimpleAssignmentOperation { Value: IInvocationOperation { TargetMethod.Name: "Max" or "Min" } extreme } assignment =>
            Accumulate(assignment.Target) && Keeps(extreme, assignment.Target),
        IInvocationOperation { TargetMethod: { Name: "Add" or "Remove", ContainingType.Name: var collection } } call =>
            collection is "Proposals" or "BoundedSet" or "BoundedBag" or "BoundedMap" or "HashSet" or "SortedSet" && updates.Add(call),
        IInvocationOperation call => Wiring.IsWiring(call.TargetMethod, "Assume"),
        _ => false,
    };

    // Sums of floating-point numbers are rounded differently in different orders.
    static bool IsCommutative(ICompoundAssignmentOperation compound) =>
        compound.OperatorKind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply
            or BinaryOperatorKind.And or BinaryOperatorKind.Or or BinaryOperatorKind.ExclusiveOr
        && compound.Type is { IsValueType: true } type && !Numbers.IsReal(type);

    bool Accumulate(IOperation target)
    {
        IOperation root = Wiring.Root(target);
        if (root.Variable() is not { } variable) return false;
        if (IsDeclaredInside(variable)) return true;
        accumulators.Add(variable);
        updates.Add(root);
        return true;
    }

    /// <summary>Whether one argument is the variable that takes the result, as in <c>most = Math.Max(most, item)</c>.</summary>
    bool Keeps(IInvocationOperation extreme, IOperation target)
    {
        IOperation? own = extreme.Arguments.Select(argument => argument.Value.Bare())
            .FirstOrDefault(value => value.Text() == target.Text());
        return own is not null && Accumulate(own);
    }

    bool IsTheOnlyStore(IAssignmentOperation flag) =>
        loop.Body.Descendants().OfType<IAssignmentOperation>().Count(other => other.Target.Text() == flag.Target.Text()) == 1;

    bool NamesTheItem(IOperation index) => index.DescendantsAndSelf().Any(part => part.Variable() is { } named && IsDeclaredInside(named));

    bool IsDeclaredInside(ISymbol variable) => variable is ILocalSymbol && loop.Syntax.Span.Contains(variable.Place().SourceSpan);
}
