namespace CpAgents.Generators;

/// <summary>Judges whether each plain output has exactly one provider. Both checks speak only when no run could be right.</summary>
static class OutputChecks
{
    public static IEnumerable<Diagnostic> Missing(Wiring wiring, Nesting nesting)
    {
        if (wiring.Operations.Any(HandsWiringOn)) yield break;

        // An actor is known by the member that holds it, or else by its class, or not at all.
        ILookup<ISymbol?, Connection> byActor = wiring.Connections.ToLookup(
            connection => connection.Actor.Holder ?? connection.Actor.Facts?.Type, SymbolEqualityComparer.Default);
        bool mayBeNested = nesting.IsPartOfAnother(wiring.System) || nesting.IsOfferedToOthers(wiring.System);
        var withinReach = new TypeSet(mayBeNested ? wiring.Surface.SelectMany(Exposed) : [], wiring);
        bool hasTakers = wiring.Connections.SelectMany(connection => connection.Resources)
            .Any(resource => resource.Facts?.Reactions.Any(port => port.Needs.Length > 0) == true);
        foreach (Slot slot in wiring.Held)
        {
            if (wiring.FactsOf(slot.Type.Innermost()) is not { } actor || !MayNeedOutputs(actor)) continue;
            if (withinReach.MayInclude(actor.Type)) continue;
            IEnumerable<Connection> ofUnknownActors = byActor[null].Where(other => wiring.MayBe(other.Actor.Type, actor.Type));
            Connection[] connections = [.. byActor[slot.Declared], .. byActor[actor.Type], .. ofUnknownActors];
            foreach (Diagnostic missing in MissingFor(slot, actor, connections, wiring)) yield return missing;
        }

        bool MayNeedOutputs(AgentFacts actor) => hasTakers || actor.Actions.Any(port => port.Outputs.Length > 0);
    }

    static IEnumerable<Diagnostic> MissingFor(Slot slot, AgentFacts actor, Connection[] connections, Wiring wiring)
    {
        Location location = connections.FirstOrDefault()?.Call.Place() ?? slot.Declared.Place();
        AgentFacts?[] connected = [.. connections.SelectMany(connection => connection.Resources).Select(resource => resource.Facts)];
        foreach (Port port in actor.Actions)
        {
            AgentFacts?[] targets = [.. Targets(actor, port, wiring)];
            foreach (Diagnostic unfed in ReactionOutputChecks.Of(slot, port, connections, targets, wiring)) yield return unfed;
            AgentFacts?[] resources = [.. connected, .. targets];
            foreach (ITypeSymbol output in port.Outputs)
            {
                bool mayBeGiven = resources.Any(resource => resource is null || resource.Gives(port.Action, output));
                if (mayBeGiven) continue;
                IEnumerable<INamedTypeSymbol> candidates = resources.OrderByDescending(resource => resource!.ReactsTo(port.Action))
                    .Select(resource => resource!.Type);
                ImmutableDictionary<string, string?> hints = FixHints.For(candidates, [port.Action], output);
                yield return Diagnostic.Create(Rules.MissingOutput, location, hints, slot.Name, output.Short(), port.Action.Short());
            }
        }
    }

    public static IEnumerable<Diagnostic> Several(Wiring wiring) => wiring.Connections
        .GroupBy(connection => SameActorKey(connection, wiring))
        .SelectMany(together => SeveralFor(together.First().Actor, [.. together.SelectMany(connection => connection.Resources)], wiring));

    static IEnumerable<Diagnostic> SeveralFor(Endpoint actor, Endpoint[] resources, Wiring wiring)
    {
        foreach (Port port in actor.Facts?.Actions ?? [])
        {
            foreach (ITypeSymbol output in port.Outputs)
            {
                Endpoint[] givers =
                    [.. resources.Where(resource => resource.Facts?.Gives(port.Action, output) == true && IsSurelyThere(resource, wiring))];
                if (givers.Skip(1).FirstOrDefault(other => AreSurelyDistinct(givers[0], other)) is not { } second) continue;
                yield return Diagnostic.Create(
                    Rules.SeveralOutputs, second.Value.Place(), actor.Value.Text(), output.Short(), port.Action.Short(),
                    givers[0].Value.Text(), second.Value.Text());
            }
        }
    }

    // Connect may run where it cannot be seen: as a delegate, or in a nested system that is handed this one's agents.
    static bool HandsWiringOn(IOperation operation) => operation switch
    {
        IInvalidOperation => true,
        IMethodReferenceOperation group => Wiring.IsWiring(group.Method, "Connect"),
        IArgumentOperation { Parameter.ContainingType: { } callee, Value.Type: { } type } => callee.IsMarkedSystem()
            && operation.Parent is not IInvocationOperation { Instance: null or IInstanceReferenceOperation }
            && !type.Innermost().IsUnmanagedType && type.SpecialType != SpecialType.System_String,
        _ => false,
    };

    // Another system can connect an agent only if it can get at it.
    static IEnumerable<ITypeSymbol> Exposed(ISymbol member) => member switch
    {
        IFieldSymbol field => field.Type.Mentioned(),
        IMethodSymbol method => method.Parameters.Select(item => item.Type).Append(method.ReturnType).SelectMany(type => type.Mentioned()),
        _ => [],
    };

    /// <summary>The explicit targets of an action, among which null stands for any agent.</summary>
    static IEnumerable<AgentFacts?> Targets(AgentFacts actor, Port port, Wiring wiring)
    {
        if (!port.MayTarget) return [];
        if (Proposal.AllOf(actor.Type, wiring.Bodies) is not { } proposals) return [null];
        return proposals.Where(proposal => proposal.Action.IsOpen() || AgentFacts.Alike(proposal.Action, port.Action))
            .SelectMany(proposal => proposal.Targets)
            .Select(target => wiring.FactsOf(target.Agent));
    }

    // Calls are surely about one actor if they stand in one block and name it by one expression whose variables stay as they are.
    public static (IOperation Scope, string Actor) SameActorKey(Connection connection, Wiring wiring)
    {
        if (connection.Call.Parent?.Parent is not IBlockOperation block) return (connection.Call, "");
        bool isSteady = connection.Actor.Value.DescendantsAndSelf().All(part => part switch
        {
            IInvocationOperation or IIncrementOrDecrementOperation or IAssignmentOperation or IObjectCreationOperation => false,
            ILocalReferenceOperation or IParameterReferenceOperation => !wiring.Uses[part.Variable()].Any(use =>
                (Writes.IsAssigned(use) || use.Parent is IArgumentOperation { Parameter.RefKind: not RefKind.None })
                && use.Ancestors().Contains(block)),
            _ => true,
        });
        return isSteady ? (block, connection.Actor.Value.Syntax.ToString()) : (connection.Call, "");
    }

    public static bool IsSurelyThere(Endpoint resource, Wiring wiring)
    {
        if (resource.IsMany || (resource.Value is not IArrayElementReferenceOperation && resource.Value.Variable() is null)) return false;
        ISymbol? variable = Wiring.Root(resource.Value).Variable();
        ITypeSymbol? declared = (variable as IFieldSymbol)?.Type ?? (variable as IPropertySymbol)?.Type;
        if (declared?.Innermost().NullableAnnotation == NullableAnnotation.NotAnnotated) return true;
        if (variable is null || resource.Value is IArrayElementReferenceOperation) return false;
        IOperation[] assigned = [.. wiring.Assignments[variable]];
        return assigned.Length > 0 && assigned.All(IsAlwaysMade);
    }

    static bool IsAlwaysMade(IOperation value) =>
        value.Bare() is IObjectCreationOperation && !value.Ancestors().Any(outer => outer is IConditionalOperation or ISwitchOperation);

    public static bool AreSurelyDistinct(Endpoint first, Endpoint second)
    {
        if (!first.Type.Same(second.Type)) return true;
        if (first.Holder is not null && second.Holder is not null && !first.Holder.Same(second.Holder)) return true;
        if (first.Value is ILocalReferenceOperation one && second.Value is ILocalReferenceOperation other)
            return !one.Local.Same(other.Local);
        bool areInOneArray = first.Holder is not null && first.Holder.Same(second.Holder);
        return areInOneArray && ConstantIndex(first) is { } index && ConstantIndex(second) is { } next && !index.Equals(next);
    }

    static object? ConstantIndex(Endpoint resource) =>
        (resource.Value as IArrayElementReferenceOperation)?.Indices is [var index] ? index.ConstantValue.Value : null;
}
