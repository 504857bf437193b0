namespace CpAgents.CodeFixes;

/// <summary>What the fixes share.</summary>
static class Edits
{
    /// <summary>A fully qualified type, which is shortened as far as the file's usings allow.</summary>
    public static TypeSyntax TypeNamed(string qualified) => ParseTypeName(qualified).WithAdditionalAnnotations(Simplifier.Annotation);

    public static string Code(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static bool IsMarked(this ISymbol symbol, string mark) =>
        symbol.GetAttributes().Any(attribute => attribute.AttributeClass?.Code() == $"global::CpAgents.{mark}Attribute");

    /// <summary>The field, property or parameter at a diagnostic, with its type as written. Null if it shares that with another.</summary>
    public static async Task<(SemanticModel Model, SyntaxNode Declaration, TypeSyntax Type)?> MemberAsync(this CodeFixContext context)
    {
        if (await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false) is not { } model) return null;
        SyntaxNode root = await model.SyntaxTree.GetRootAsync(context.CancellationToken).ConfigureAwait(false);
        SyntaxNode node = root.FindNode(context.Span);
        TypeSyntax? type = node switch
        {
            VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax { Variables.Count: 1 } declaration } => declaration.Type,
            PropertyDeclarationSyntax property => property.Type,
            ParameterSyntax parameter => parameter.Type,
            _ => null,
        };
        return type is null ? null : (model, node, type);
    }

    public static void Offer(this CodeFixContext context, string title, string key, Document document, Func<SyntaxNode, SyntaxNode> change)
    {
        async Task<Solution> ApplyAsync(CancellationToken cancellation)
        {
            SyntaxNode root = (await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))!;
            return document.WithSyntaxRoot(change(root)).Project.Solution;
        }

        context.RegisterCodeFix(CodeAction.Create(title, ApplyAsync, key), context.Diagnostics);
    }
}
