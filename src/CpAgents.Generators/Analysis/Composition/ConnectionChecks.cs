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
                ImmutableDictionary<string, string?> hints = FixHints.For([resource.Type], actor.Actions.Select(port => port.Action));
                yield return Diagnostic.Create(
                    Rules.DeadConnection, endpoint.Value.Place(), hints, connection.Actor.Value.Text(), endpoint.Value.Text(),
                    WhyDead(actor, resource));
            }
        }
    }

    static string WhyDead(AgentFacts actor, AgentFacts resource)
    {
        if (resource.Actions.Any(port => actor.ReactsTo(port.Action)))
            return $"only '{actor.Type.Name}' reacts to '{resource.Type.Name}'. Put the actor first in Connect";
        if (actor.Actions.Length == 0)
            return $"'{actor.Type.Name}' performs no action. Give it an [Action] method, or remove the connection";
        string performed = string.Join(", ", actor.Actions.Select(port => port.Action.Short()));
        return $"'{resource.Type.Name}' reacts to none of {performed}. Give it a [Reacts] method for one, or remove the connection";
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
        IEnumerable<Endpoint> connected = wiring.Connections.SelectMany(connection => connection.Resources.Prepend(connection.Actor));
        foreach (Endpoint endpoint in connected.Concat(paced).Where(endpoint => endpoint.Holder is null))
        {
            bool fitsNoField = isClosed && endpoint.Type is { TypeKind: TypeKind.Class } type && !population.MayInclude(type);
            if (fitsNoField || IsMadeAndDropped(endpoint.Value, wiring))
                yield return Diagnostic.Create(Rules.NotHeld, endpoint.Value.Place(), endpoint.Value.Text(), wiring.System.Name);
        }
    }

    public static IEnumerable<Diagnostic> TooEarly(Wiring wiring)
    {
        foreach (Connection connection in wiring.Connections.Where(connection => RunsOnceInConstructor(connection.Call)))
        {
            foreach (Endpoint resource in connection.Resources)
            {
                if (resource is not { Holder: not null, Value: IMemberReferenceOperation use }) continue;
                if (IsStillNull(use, wiring)) yield return Diagnostic.Create(Rules.ConnectedTooEarly, use.Place(), use.Member.Name);
            }
        }
    }

    static bool RunsOnceInConstructor(IOperation call) => call.Root() is IConstructorBodyOperation
        && !call.Ancestors().Any(outer => outer.FunctionSymbol() is not null || outer is ILoopOperation);

    /// <summary>Whether every assignment of the member stands further down in the same constructor.</summary>
    static bool IsStillNull(IMemberReferenceOperation use, Wiring wiring)
    {
        IOperation constructor = use.Root();
        bool IsLater(IOperation value) => value.Root() == constructor && value.Syntax.SpanStart > use.Syntax.SpanStart
            && !value.Ancestors().Any(outer => outer.FunctionSymbol() is not null);
        IOperation[] assigned = [.. wiring.Assignments[use.Member]];
        if (assigned.Length == 0 || !assigned.All(IsLater)) return false;
        return !wiring.Operations.OfType<IArgumentOperation>()
            .Any(argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out && use.Member.Same(argument.Value.Variable()));
    }

    static bool IsMadeAndDropped(IOperation value, Wiring wiring)
    {
        if (value is IObjectCreationOperation) return true;
        if (value is not ILocalReferenceOperation { Local: var local }) return false;
        IOperation[] assigned = [.. wiring.Assignments[local]];
        bool isAlwaysNew = assigned.Length > 0 && assigned.All(made => made.Bare() is IObjectCreationOperation && !IsChained(made));
        return isAlwaysNew && wiring.Uses[local].All(KeepsItLocal);
    }

    static bool IsChained(IOperation assigned) => assigned.Parent is IAssignmentOperation { Parent: not IExpressionStatementOperation };

    static bool KeepsItLocal(IOperation use)
    {
        if (use.Parent is IConversionOperation { Type: var handle } && handle.IsOurs("AgentRef")) return true;
        return use.Consumer() switch
        {
            IMemberReferenceOperation => true,
            IAssignmentOperation assignment => assignment.Target == use,
            ICollectionExpressionOperation { IsImplicit: true } list => KeepsItLocal(list),
            IArgumentOperation { Parent: IInvocationOperation call } => call.TargetMethod.ContainingType.IsOurs("SystemBase"),
            _ => false,
        };
    }
}
