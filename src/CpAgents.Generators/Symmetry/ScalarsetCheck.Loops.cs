namespace CpAgents.Generators;

/// <summary>Loops over lists that a swap may reorder. Their rounds must commute.</summary>
sealed partial class ScalarsetCheck
{
    const string StopsBeforeThrowing = "may stop early or throw, and the order of the agents decides which comes first";
    const string DependsOnRounds = "is a loop whose result may depend on the order of the agents";

    /// <summary>The counters of loops over unordered lists, each with its list. A counter may only pick its round's item.</summary>
    readonly Dictionary<ISymbol, ISymbol[]> positions = new(SymbolEqualityComparer.Default);

    /// <summary>The variables of loops over the agents of a <c>PerAgent</c>, each with that.</summary>
    readonly Dictionary<ISymbol, ISymbol[]> keys = new(SymbolEqualityComparer.Default);

    static bool IsSamePath(ISymbol[]? first, ISymbol[]? second) =>
        first is not null && second is not null && first.SequenceEqual(second, SymbolEqualityComparer.Default);

    /// <summary>The variables and members that lead to a list. A <c>PerAgent</c> has its agents and its values in one order.</summary>
    static ISymbol[]? PathOf(IOperation? list) => list switch
    {
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => [],
        ILocalReferenceOperation local => [local.Local],
        IParameterReferenceOperation parameter => [parameter.Parameter],
        IPropertyReferenceOperation { Property.Name: "Agents" or "Values", Instance: { } owner } when owner.Type.IsOurs("PerAgent") =>
            PathOf(owner),
        IFieldReferenceOperation or IPropertyReferenceOperation { Arguments.IsEmpty: true }
            when list is IMemberReferenceOperation read && PathOf(read.Instance) is { } path => [.. path, read.Member],
        _ => null,
    };

    static ILocalSymbol? LocalIn(IOperation? operation) => (operation as ILocalReferenceOperation)?.Local;

    /// <summary>The operations of a loop's body that are not inside a function of their own.</summary>
    static IEnumerable<IOperation> Within(IOperation operation) => operation is IAnonymousFunctionOperation or ILocalFunctionOperation
        ? []
        : operation.ChildOperations.SelectMany(Within).Prepend(operation);

    ISymbol[]? ListOfPosition(IOperation index) =>
        LocalIn(index) is { } counter && positions.TryGetValue(counter, out ISymbol[]? path) ? path : null;

    bool IsPositionIn(IOperation list, IOperation index) => IsSamePath(ListOfPosition(index), PathOf(list));

    bool ArePositionsInOneList(IOperation first, IOperation second) => IsSamePath(ListOfPosition(first), ListOfPosition(second));

    /// <summary>The loop's variable, if a key is one that goes through the agents of these very values.</summary>
    ILocalSymbol? KeyOf(IOperation values, IOperation key) =>
        LocalIn(key) is { } local && keys.TryGetValue(local, out ISymbol[]? path) && IsSamePath(path, PathOf(values)) ? local : null;

    void VisitForEach(IForEachLoopOperation loop)
    {
        IOperation list = Unwrapped(loop.Collection);
        ILocalSymbol? variable = (loop.LoopControlVariable as IVariableDeclaratorOperation)?.Symbol;
        ITypeSymbol? item = list.Type.ItemType();
        bool isKnown = variable is null
            ? item is { IsTupleType: true } && IsSameButForNames(item, loop.LoopControlVariable.Type)
            : variable.RefKind == RefKind.None && KeepsItems(item, variable.Type);
        if (!isKnown || list.Type.IsOurs("PerAgent")) throw Obstacle(list, "goes through a list that it does not follow");

        Image items = Visit(list);
        bool isOverKeys = list is IPropertyReferenceOperation { Property.Name: "Agents", Instance: { } owner }
            && owner.Type.IsOurs("PerAgent");
        if (variable is not null && isOverKeys && PathOf(list) is { } path) keys[variable] = path;
        Footprint round = Apart(() => Visit(loop.Body));
        round.Add(items.Deferred);
        if (items.IsUnordered) RequireCommutingRounds(loop, round, variable);
        footprint.Add(round);
    }

    void VisitFor(IForLoopOperation loop)
    {
        if (CountedLoop.Of(loop) is not { StartsAtZero: true } counted || PathOf(counted.List) is not { } path
            || !Visit(counted.List).IsUnordered)
        {
            VisitParts(loop);
            return;
        }

        CountedLoop? inner = counted.InnerLoopOverPairs();
        if (inner is not null && !IsSamePath(PathOf(inner.List), path)) inner = null;
        ISymbol[] counters = inner is null ? [counted.Counter] : [counted.Counter, inner.Counter];
        foreach (ISymbol counter in counters) positions[counter] = path;
        Footprint round = Apart(() =>
        {
            Visit(counted.List);
            Visit(inner?.Loop.Body ?? loop.Body);
        });

        // Which side of a symmetric test comes first, and may be the only one, depends on the order of the agents.
        Footprint test = Apart(() => Visit(inner?.Test));
        if (test.MayThrow || test.Writes.Count > 0) throw Obstacle(loop, DependsOnRounds);
        foreach (ISymbol counter in counters) positions.Remove(counter);
        RequireCommutingRounds(loop, round, null);
        footprint.Add(round);
    }

    /// <summary>
    /// Rounds commute if all that each does to a variable outside the loop is one kind of commuting update, and no round reads that
    /// variable. A round may also have one agent's value in a <c>PerAgent</c> to itself.
    /// </summary>
    void RequireCommutingRounds(ILoopOperation loop, Footprint round, ISymbol? variable)
    {
        round.Hide(symbol => symbol is ILocalSymbol && symbol.Place() is var place
            && place.SourceTree == loop.Syntax.SyntaxTree && loop.Syntax.Span.Contains(place.SourceSpan));
        foreach (Access write in round.Writes)
        {
            IEnumerable<Access> reads = round.Reads.Where(access => access.Variable.Same(write.Variable));
            IEnumerable<Access> writes = round.Writes.Where(access => access.Variable.Same(write.Variable));
            bool commutes = write.Operation is not null && !reads.Any() && writes.All(other => other.Operation == write.Operation);
            bool isOwn = variable is not null && reads.Concat(writes).All(access => access.OwnKey.Same(variable));
            if (write.Variable is null || !(commutes || isOwn)) throw Obstacle(loop, DependsOnRounds);
        }

        IReturnOperation[] returns = [.. Within(loop.Body).OfType<IReturnOperation>()];
        IBranchOperation[] breaks = [.. Within(loop.Body).OfType<IBranchOperation>().Where(branch => branch.Target.Same(loop.ExitLabel))];
        if (returns.Length + breaks.Length == 0) return;
        if (round.MayThrow) throw Obstacle(loop, StopsBeforeThrowing);
        bool isBlind = breaks.Length == 0 ? ReturnBlindly(returns, round) : returns.Length == 0 && BreakBlindly(loop, breaks, round);
        if (!isBlind) throw Obstacle(loop, DependsOnRounds);
    }

    /// <summary>Whether it cannot matter which round returns: all return the same, and earlier rounds have changed only locals.</summary>
    bool ReturnBlindly(IReturnOperation[] returns, Footprint round)
    {
        string? answer = AnswerOf(returns[0].ReturnedValue);
        return answer is not null && returns.All(exit => AnswerOf(exit.ReturnedValue) == answer)
            && round.Writes.All(write => write.Variable is ILocalSymbol local && local.ContainingSymbol.Same(running.Peek()));

        static string? AnswerOf(IOperation? value) => value switch
        {
            null => "",
            IInvocationOperation { TargetMethod: { Name: "Refuse" } method } when method.ContainingType.IsOurs("Reaction") => method.Name,
            IPropertyReferenceOperation { Property: { Name: "Accept" } one } when one.ContainingType.IsOurs("Reaction") => one.Name,
            _ => ConstantName(value),
        };
    }

    /// <summary>Whether the loop only looks for an item, and then sets some locals to constants and breaks.</summary>
    static bool BreakBlindly(ILoopOperation loop, IBranchOperation[] breaks, Footprint round)
    {
        if (breaks is not [{ Parent: IBlockOperation block } exit] || block.Operations[block.Operations.Length - 1] != exit) return false;
        List<ISymbol> flags = [];
        foreach (IOperation statement in block.Operations.Where(statement => statement != exit))
        {
            if (statement is not IExpressionStatementOperation { Operation: ISimpleAssignmentOperation assignment }) return false;
            if (LocalIn(assignment.Target) is not { } flag || !assignment.Value.ConstantValue.HasValue) return false;
            flags.Add(flag);
        }

        // A flag that another statement sets has the same constant, or the rounds would not commute. The block would set it anyway.
        return block != loop.Body && round.Writes.All(write => flags.Any(write.Variable.Same));
    }
}
