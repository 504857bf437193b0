namespace CpAgents.Generators;

/// <summary>One call of <c>Proposals.Add</c>. A target's <c>Agent</c> is its class, if its type shows one.</summary>
sealed record Proposal(ITypeSymbol Action, (IOperation Value, ITypeSymbol? Agent)[] Targets)
{
    public static Proposal? At(IOperation operation)
    {
        if (operation is not IInvocationOperation { TargetMethod: { Name: "Add", Parameters.Length: > 1 } method } call
            || !IsUnion(method.ContainingType))
            return null;
        IEnumerable<(IOperation Value, bool IsMany)> targets = call.Arguments
            .Where(argument => argument is { Parameter.Name: "to", ArgumentKind: not ArgumentKind.DefaultValue })
            .SelectMany(TargetsIn)
            .SelectMany(Branches);
        return new(method.Parameters[0].Type, [.. targets.Select(target => (target.Value, AgentOf(target.ItemType())))]);
    }

    /// <summary>Every proposal of an agent, or null if some are made where they cannot be seen.</summary>
    public static Proposal[]? AllOf(INamedTypeSymbol agent, Bodies bodies)
    {
        if (!agent.IsInSource(bodies.Compilation)) return null;
        if (agent.MarkedMembers().Any(pair => pair is (IMethodSymbol method, "Proposes") && !method.Parameters.Any(TakesUnion)))
            return null;
        var proposals = new List<Proposal>();
        foreach (IOperation operation in bodies.In(agent))
        {
            if (operation is IInvalidOperation) return null;
            if (operation is IArgumentOperation { Parameter: { } parameter } && IsUnion(parameter.Type)
                && !agent.AndBases().Any(part => part.OriginalDefinition.Same(parameter.ContainingType?.OriginalDefinition)))
                return null;
            if (At(operation) is not { } proposal) continue;
            if (proposal.Action.IsOpen()) return null;
            proposals.Add(proposal);
        }

        return [.. proposals];
    }

    static IEnumerable<(IOperation Value, bool IsMany)> TargetsIn(IArgumentOperation argument) =>
        argument.Parameter!.Type.IsOurs("AgentRef") ? [(argument.Value.Bare(), IsMany: false)] : argument.Value.Items();

    static bool TakesUnion(IParameterSymbol parameter) => IsUnion(parameter.Type);

    static bool IsUnion(ITypeSymbol? type) =>
        type is { Name: "Proposals", IsRefLikeType: true, ContainingType: { } agent } && agent.IsMarkedAgent();

    static IEnumerable<(IOperation Value, bool IsMany)> Branches((IOperation Value, bool IsMany) target) => target switch
    {
        (IConditionalOperation { WhenFalse: { } otherwise } choice, false) =>
            Branches((choice.WhenTrue.Bare(), false)).Concat(Branches((otherwise.Bare(), false))),
        _ => [target],
    };

    static ITypeSymbol? AgentOf(ITypeSymbol? type)
    {
        ITypeSymbol? handle = type?.NullableValue() ?? type;
        return handle.ArgumentOf("CpAgents", "AgentRef") ?? type;
    }
}
