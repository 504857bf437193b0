namespace CpAgents.CodeFixes;

/// <summary>Gives a resource the reaction or the output that its wiring needs.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddReactionFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds => ["CPA301", "CPA303", "CPA304"];

    /// <summary>None: several diagnostics often ask for the same reaction, which must be added once.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.Document.Project.GetCompilationAsync(context.CancellationToken).ConfigureAwait(false) is not { } compilation)
            return;
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            ITypeSymbol? output = Hinted(diagnostic, "Output", compilation).FirstOrDefault();
            foreach (ITypeSymbol agent in Hinted(diagnostic, "Agents", compilation))
            {
                foreach (ITypeSymbol action in Hinted(diagnostic, "Actions", compilation)) Offer(context, agent, action, output);
            }
        }
    }

    /// <summary>The types that the analyzer lists under a key, as lines of documentation ids.</summary>
    static IEnumerable<ITypeSymbol> Hinted(Diagnostic diagnostic, string key, Compilation compilation)
    {
        if (!diagnostic.Properties.TryGetValue(key, out string? ids) || ids is null) return [];
        return ids.Split(['\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(id => DocumentationCommentId.GetFirstSymbolForReferenceId(id, compilation))
            .OfType<ITypeSymbol>();
    }

    static void Offer(CodeFixContext context, ITypeSymbol agent, ITypeSymbol action, ITypeSymbol? output)
    {
        IMethodSymbol? reaction = agent.GetMembers().OfType<IMethodSymbol>().FirstOrDefault(method =>
            method.IsMarked("Reacts") && method.Parameters.FirstOrDefault()?.Type.Code() == action.Code());
        Solution solution = context.Document.Project.Solution;
        SyntaxReference? place = (reaction ?? (ISymbol)agent).DeclaringSyntaxReferences
            .FirstOrDefault(part => solution.GetDocument(part.SyntaxTree) is not (null or SourceGeneratedDocument));
        if (place is null) return;

        SyntaxNode old = place.GetSyntax(context.CancellationToken);
        SyntaxNode? changed = old switch
        {
            MethodDeclarationSyntax method when output is not null => WithOutput(method, output),
            TypeDeclarationSyntax type => WithReaction(type, agent, action, output),
            _ => null,
        };
        string title = output is null
            ? $"Let '{agent.Name}' react to '{action.Name}'"
            : $"Let '{agent.Name}' give '{output.Name}' for '{action.Name}'";
        if (changed is not null)
            context.Offer(title, title, solution.GetDocument(place.SyntaxTree)!, root => root.ReplaceNode(old, changed));
    }

    static TypeDeclarationSyntax WithReaction(TypeDeclarationSyntax type, ITypeSymbol agent, ITypeSymbol action, ITypeSymbol? output)
    {
        SyntaxToken name = Unused("On" + action.Name, agent.GetMembers().Select(member => member.Name));
        MethodDeclarationSyntax method = MethodDeclaration(PredefinedType(Token(SyntaxKind.VoidKeyword)), name)
            .AddAttributeLists(AttributeList([Attribute((NameSyntax)Edits.TypeNamed("global::CpAgents.Reacts"))]))
            .AddParameterListParameters(ParameterOf(action, []))
            .WithBody(Block());
        if (output is not null) method = WithOutput(method, output)!;
        if (type.OpenBraceToken.IsKind(SyntaxKind.None))
        {
            type = type.WithSemicolonToken(default).WithOpenBraceToken(Token(SyntaxKind.OpenBraceToken))
                .WithCloseBraceToken(Token(SyntaxKind.CloseBraceToken).WithTrailingTrivia(type.SemicolonToken.TrailingTrivia))
                .WithAdditionalAnnotations(Formatter.Annotation);
        }

        return type.AddMembers(method.WithAdditionalAnnotations(Formatter.Annotation));
    }

    static MethodDeclarationSyntax? WithOutput(MethodDeclarationSyntax method, ITypeSymbol output)
    {
        IEnumerable<string> taken = method.DescendantTokens().Select(token => token.ValueText);
        ParameterSyntax parameter = ParameterOf(output, taken).AddModifiers(Token(SyntaxKind.OutKeyword));
        StatementSyntax give = ExpressionStatement(AssignmentExpression(
            SyntaxKind.SimpleAssignmentExpression, IdentifierName(parameter.Identifier),
            LiteralExpression(SyntaxKind.DefaultLiteralExpression)));
        BlockSyntax? body = method.Body ?? method.ExpressionBody?.Expression switch
        {
            null => null,
            ThrowExpressionSyntax thrown => Block(ThrowStatement(thrown.Expression)),
            var value when method.ReturnType is PredefinedTypeSyntax => Block(ExpressionStatement(value)),
            var value => Block(ReturnStatement(value)),
        };
        if (body is null) return null;
        return method.AddParameterListParameters(parameter)
            .WithExpressionBody(null)
            .WithSemicolonToken(default)
            .WithBody(body.WithStatements(body.Statements.Insert(0, give)))
            .WithTrailingTrivia(method.GetTrailingTrivia())
            .WithAdditionalAnnotations(Formatter.Annotation);
    }

    static ParameterSyntax ParameterOf(ITypeSymbol type, IEnumerable<string> taken)
    {
        string camelCased = char.ToLowerInvariant(type.Name[0]) + type.Name.Substring(1);
        return Parameter(Unused(camelCased, taken)).WithType(Edits.TypeNamed(type.Code()));
    }

    static SyntaxToken Unused(string stem, IEnumerable<string> taken)
    {
        string name = stem;
        for (int number = 2; taken.Contains(name); number++) name = stem + Literal(number).Text;
        return ParseToken(SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name);
    }
}
