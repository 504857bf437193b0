namespace CpAgents.CodeFixes;

/// <summary>Replaces an agent that another holds by a handle, to which it converts implicitly.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class UseAgentRefFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds => ["CPA103"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.MemberAsync().ConfigureAwait(false) is not var (model, _, written)) return;
        if (model.GetTypeInfo(written, context.CancellationToken).Type is not { TypeKind: TypeKind.Class } agent) return;
        if (!agent.IsMarked("Agent") && !agent.AllInterfaces.Any(face => face.Code() == "global::CpAgents.IAgent")) return;
        TypeSyntax handle = Edits.TypeNamed($"global::CpAgents.AgentRef<{agent.Code()}>").WithTriviaFrom(written);
        context.Offer($"Use AgentRef<{agent.Name}>", nameof(UseAgentRefFix), context.Document, root => root.ReplaceNode(written, handle));
    }
}
