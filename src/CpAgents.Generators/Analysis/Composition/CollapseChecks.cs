namespace CpAgents.Generators;

/// <summary>Actions and outputs are told apart by their types, and type arguments can make two of a generic agent's types one.</summary>
static class CollapseChecks
{
    public static IEnumerable<Diagnostic> Of(Wiring wiring)
    {
        foreach (Slot slot in wiring.Held.Where(slot => slot.Field.ContainingType.Same(wiring.System)))
        {
            if (wiring.FactsOf(slot.Type.Innermost()) is not { Type.IsGenericType: true } agent) continue;
            IEnumerable<(string What, ITypeSymbol? Type)> findings =
            [
                ("[Action] methods for", Repeated([.. agent.Actions.Select(port => port.Action)])),
                ("[Reacts] methods for", Repeated([.. agent.Reactions.Select(port => port.Action)])),
                .. agent.Actions.Concat(agent.Reactions).Select(port => ("outputs of the type", Repeated(port.Outputs))),
            ];
            if (findings.FirstOrDefault(finding => finding.Type is not null) is ({ } what, { } type))
                yield return Diagnostic.Create(Rules.CollapsedHandlers, slot.Declared.Place(), agent.Type.Short(), what, type.Short());
        }
    }

    static ITypeSymbol? Repeated(ITypeSymbol[] types) =>
        Array.Find(types, type => types.Count(other => AgentFacts.Alike(type, other)) > 1);
}
