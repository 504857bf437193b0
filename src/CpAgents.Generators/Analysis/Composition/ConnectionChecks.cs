namespace CpAgents.Generators;

/// <summary>Judges each <c>Connect</c> by itself.</summary>
static class ConnectionChecks
{
    public static IEnumerable<Diagnostic> Dead(Wiring wiring)
    {
        foreach (Connection connection in wiring.Connections)
        {
            if (connection.Actor.Facts is not { } actor) continue;
            foreach (Endpoint endpoint in connection.Resources)
            {
                if (endpoint.Facts is not { } resource || actor.Actions.Any(port => resource.ReactsTo(port.Action))) continue;
                string performed = string.Join(", ", actor.Actions.Select(port => port.Action.Short()));
                string cure = resource.Actions.Any(port => actor.ReactsTo(port.Action))
                    ? $"only '{actor.Type.Name}' reacts to '{resource.Type.Name}'. Put the actor first in Connect"
                    : actor.Actions.Length == 0
                        ? $"'{actor.Type.Name}' performs no action. Give it an [Action] method, or remove the connection"
                    : $"'{resource.Type.Name}' reacts to none of {performed}. Give it a [Reacts] method for one, or remove the connection";
                yield return Diagnostic.Create(Rules.DeadConnection, endpoint.Value.Place(),
                    FixHints.For([resource.Type], actor.Actions.Select(port => port.Action)), connection.Actor.Value.Text(),
                    endpoint.Value.Text(), cure);
            }
        }
    }

    public static IEnumerable<Diagnostic> NotHeld(Wiring wiring)
    {
        var population = new TypeSet(wiring.Population().Select(member => member.Type), wiring);

        // A system that is handed agents may wire them for the system that holds them.
        bool isHandedAgents = wiring.Surface.OfType<IMethodSymbol>().SelectMany(method => method.Parameters).Any(parameter =>
            !parameter.Type.Innermost().IsUnmanagedType && Immutability.MutablePart(parameter.Type, wiring.Compilation) is not null);
        bool isClosed = !isHandedAgents && AgentFacts.IsExact(wiring.System, wiring.Compilation);
        IEnumerable<Endpoint> paced = wiring.Operations.OfType<IArgumentOperation>()
            .Where(argument =>
                argument is { Parameter.Ordinal: 0, Parent: IInvocationOperation call } && Wiring.IsWiring(call.TargetMethod, "SetPeriod"))
            .Select(argument => wiring.At((argument.Value.Bare(), false)));
        return wiring.Connections.SelectMany(connection => connection.Resources.Prepend(connection.Actor)).Concat(paced)
            .Where(endpoint => endpoint.Holder is null && (IsMadeAndDropped(endpoint.Value, wiring)
                || (isClosed && endpoint.Type is { TypeKind: TypeKind.Class } type && !population.MayInclude(type))))
            .Select(endpoint => Diagnostic.Create(Rules.NotHeld, endpoint.Value.Place(), endpoint.Value.Text(), wiring.System.Name));
    }

    static bool IsMadeAndDropped(IOperation value, Wiring wiring) => value is IObjectCreationOperation
        || (value is ILocalReferenceOperation { Local: var local } && wiring.Assignments[local].Any()
            && wiring.Assignments[local].All(assigned => assigned.Bare() is IObjectCreationOperation && !IsChained(assigned))
            && wiring.Uses[local].All(KeepsItLocal));

    static bool IsChained(IOperation assigned) => assigned.Parent is IAssignmentOperation { Parent: not IExpressionStatementOperation };

    static bool KeepsItLocal(IOperation use) =>
        (use.Parent is IConversionOperation { Type: var handle } && handle.IsOurs("AgentRef")) || use.Consumer() switch
        {
            IMemberReferenceOperation => true,
            IAssignmentOperation assignment => assignment.Target == use,
            ICollectionExpressionOperation { IsImplicit: true } list => KeepsItLocal(list),
            IArgumentOperation { Parent: IInvocationOperation call } => call.TargetMethod.ContainingType.IsOurs("SystemBase"),
            _ => false,
        };
}
