namespace CpAgents.Generators;

/// <summary>Reports wiring that cannot work, as far as the types show. The rest is checked when a system starts.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CompositionAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics =>
    [
        Rules.MissingOutput, Rules.SeveralOutputs, Rules.DeadConnection, Rules.DeafTarget, Rules.NotHeld, Rules.NeverProposed,
        Rules.IdleRule, Rules.AsymmetricRule, Rules.UnmetRule, Rules.ConnectedTooEarly, Rules.CollapsedHandlers, Rules.UnfedReaction,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(AnalyzeTargets, OperationKind.Invocation);
        context.RegisterCompilationStartAction(static start =>
        {
            Bodies bodies = Bodies.Of(start.Compilation);
            var nesting = new Nesting(start.Compilation);
            start.RegisterSymbolAction(symbol => AnalyzeType(symbol, bodies, nesting), SymbolKind.NamedType);
        });
    }

    static void AnalyzeType(SymbolAnalysisContext context, Bodies bodies, Nesting nesting)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!type.IsMarkedAgent() && !type.IsMarkedSystem()) return;
        IEnumerable<Diagnostic> found = type.IsMarkedAgent() ? NeverProposed(type, bodies) : OfSystem(new(type, bodies), nesting);
        foreach (Diagnostic diagnostic in found) context.ReportDiagnostic(diagnostic);
    }

    static IEnumerable<Diagnostic> OfSystem(Wiring wiring, Nesting nesting) =>
    [
        .. ConnectionChecks.Dead(wiring), .. ConnectionChecks.NotHeld(wiring), .. ConnectionChecks.TooEarly(wiring),
        .. OutputChecks.Missing(wiring, nesting), .. OutputChecks.Several(wiring), .. RuleChecks.Of(wiring, nesting),
        .. CollapseChecks.Of(wiring),
    ];

    static IEnumerable<Diagnostic> NeverProposed(INamedTypeSymbol agent, Bodies bodies)
    {
        if (AgentFacts.Of(agent, bodies.Compilation) is not { Actions.Length: > 0 }) yield break;
        if (Proposal.AllOf(agent, bodies) is not { } proposals) yield break;
        foreach ((ISymbol member, string mark) in agent.MarkedMembers())
        {
            if (mark != "Action" || member is not IMethodSymbol { Parameters: [{ Type: var action }, ..] }) continue;
            if (member.ContainingType.Same(agent) && !proposals.Any(proposal => AgentFacts.Alike(proposal.Action, action)))
                yield return Diagnostic.Create(Rules.NeverProposed, member.Place(), agent.Name, action.Short(), member.Name);
        }
    }

    static void AnalyzeTargets(OperationAnalysisContext context)
    {
        if (Proposal.At(context.Operation) is not { } proposal || proposal.Action.IsOpen()) return;
        string action = proposal.Action.Short();
        foreach ((IOperation value, ITypeSymbol? agent) in proposal.Targets)
        {
            if (value is IInstanceReferenceOperation && agent?.IsAgent() == true)
            {
                context.ReportDiagnostic(Diagnostic.Create(
                    Rules.DeafTarget, value.Place(), "this", action,
                    "an actor is never its own resource. Put the effect in its [Action] method"));
            }
            else if (AgentFacts.Of(agent, context.Compilation) is { } target && !target.ReactsTo(proposal.Action))
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.DeafTarget, value.Place(), FixHints.For([target.Type], [proposal.Action]),
                    value.Text(), action,
                    $"'{target.Type.Name}' does not react to it. Give it a [Reacts] method for '{action}', or choose another target"));
            }
        }
    }
}
