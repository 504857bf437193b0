namespace CpAgents.Generators;

/// <summary>Reads a class that is marked <c>[Agent]</c>.</summary>
static class AgentParser
{
    public static Parsed<AgentModel> Parse(INamedTypeSymbol type, Compilation compilation)
    {
        var context = new ClassContext(type, compilation, "an agent");
        IMethodSymbol[] proposers = [.. type.GetMembers().OfType<IMethodSymbol>().Where(TakesProposals)];
        if (!context.CanExtend()) return new(null, context.Problems) { LacksProposals = proposers.Length > 0 };
        if (type.IsSystem())
            context.Unsupported("it is a system. Split it into an [Agent] class and an [AgentSystem] class that holds one");

        ISymbol? clash = proposers.Length == 0 ? null : NamedProposals(type);
        if (clash is not null) context.Report(Rules.ReservedName, clash.Place(), "Proposals", "the type that a [Proposes] method takes");

        var state = new StateParser(context);
        state.Parse();
        List<HandlerModel> handlers = new HandlerParser(context).Parse();
        ProposalsModel? proposals = proposers.Length == 0 || clash is not null ? null : Proposals(proposers, handlers, context.IsRefused);
        if (proposals?.Accessibility == "private") handlers = handlers.ConvertAll(handler => handler with { IsActionHidden = false });
        var model = new AgentModel(
            context.ToModel(), [.. state.State], [.. state.Settings], [.. handlers], [.. state.Bounds.CopiedParameters], proposals,
            NeedsConversion: !type.GetMembers().Any(ConvertsToHandle))
        {
            OpenClasses = [.. state.OpenClasses],
        };
        return new(model, context.Problems) { LacksProposals = clash is not null };
    }

    static bool TakesProposals(IMethodSymbol method) => method.Parameters
        .Where(parameter => HandlerParser.IsProposals(parameter.Type))
        .Any(parameter => parameter.Type.TypeKind == TypeKind.Error || method.HasMark("Proposes"));

    static ISymbol? NamedProposals(INamedTypeSymbol type) =>
        type.GetMembers("Proposals").Concat(type.TypeParameters).Append(type).FirstOrDefault(symbol => symbol.Name == "Proposals");

    static bool ConvertsToHandle(ISymbol member) =>
        member is IMethodSymbol { MethodKind: MethodKind.Conversion } conversion && conversion.ReturnType.IsOurs("AgentRef");

    static ProposalsModel Proposals(IMethodSymbol[] proposers, List<HandlerModel> handlers, bool isRefused)
    {
        bool hasHiddenAction = handlers.Exists(handler => handler.IsActionHidden);
        if (hasHiddenAction && proposers.All(method => method.DeclaredAccessibility == Accessibility.Private))
            return new("private", isRefused);
        bool isExposed = proposers.Any(method =>
            method.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected or Accessibility.ProtectedOrInternal);
        return new(isExposed ? "public" : "internal", isRefused || hasHiddenAction);
    }
}
