namespace CpAgents.CodeFixes;

/// <summary>Adds <see langword="partial"/> to an agent, a system or a type around one.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddPartialFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds => ["CPA001"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        SyntaxNode? tree = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        if (tree?.FindNode(context.Span) is not TypeDeclarationSyntax type) return;

        // Without other modifiers, the keyword carries the indentation and the comments.
        SyntaxToken partial = Token(type.Keyword.LeadingTrivia, SyntaxKind.PartialKeyword, TriviaList(Space));
        TypeDeclarationSyntax changed = type.WithKeyword(type.Keyword.WithLeadingTrivia()).WithModifiers(type.Modifiers.Add(partial));
        context.Offer($"Make '{type.Identifier.ValueText}' partial", nameof(AddPartialFix), context.Document, root =>
            root.ReplaceNode(type, changed));
    }
}
