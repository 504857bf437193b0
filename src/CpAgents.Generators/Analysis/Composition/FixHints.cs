namespace CpAgents.Generators;

/// <summary>Tells the code fixes which reaction or output could be added to which agent, as lines of documentation ids.</summary>
static class FixHints
{
    public static ImmutableDictionary<string, string?> For(
        IEnumerable<ITypeSymbol> agents, IEnumerable<ITypeSymbol> actions, ITypeSymbol? output = null) =>
        ImmutableDictionary<string, string?>.Empty
            .Add("Agents", Ids(agents.Select(agent => agent.OriginalDefinition)))
            .Add("Actions", Ids(actions))
            .Add("Output", output is null ? "" : Ids([output]));

    static string Ids(IEnumerable<ITypeSymbol> types) =>
        string.Join("\n", types.Select(DocumentationCommentId.CreateReferenceId).Distinct());
}
