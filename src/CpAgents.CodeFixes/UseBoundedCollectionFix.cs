namespace CpAgents.CodeFixes;

/// <summary>Replaces a list, queue or set by a bounded collection, with what creates it and the calls that it names differently.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class UseBoundedCollectionFix : CodeFixProvider
{
    const int FirstCapacity = 8;

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds => ["CPA102"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.MemberAsync().ConfigureAwait(false) is not var (model, declaration, written) || declaration is ParameterSyntax)
            return;
        if (model.GetTypeInfo(written, context.CancellationToken).Type is not INamedTypeSymbol { TypeArguments: [var item] } collection)
            return;
        ISymbol member = model.GetDeclaredSymbol(declaration, context.CancellationToken)!;
        ExpressionSyntax[] uses =
        [
            .. declaration.SyntaxTree.GetRoot(context.CancellationToken).DescendantNodes().OfType<IdentifierNameSyntax>()
                .Where(name => name.Identifier.ValueText == member.Name
                    && SymbolEqualityComparer.Default.Equals(model.GetSymbolInfo(name).Symbol, member))
                .Select(name =>
                    name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : (ExpressionSyntax)name),
        ];
        SimpleNameSyntax[] calls = [.. uses.Select(use => (use.Parent as MemberAccessExpressionSyntax)?.Name).OfType<SimpleNameSyntax>()];
        ExpressionSyntax[] creations =
        [
            .. uses.Select(use => use.Parent is AssignmentExpressionSyntax assignment && assignment.Left == use ? assignment.Right : null)
                .Append(declaration.ChildNodes().OfType<EqualsValueClauseSyntax>().FirstOrDefault()?.Value).OfType<ExpressionSyntax>(),
        ];

        // Only a bag or a set can be given its first items where it is created, or have one removed from the middle.
        bool suitsQueue = !creations.Any(creation => ItemsOf(creation).Count > 0)
            && !calls.Any(call => call.Identifier.ValueText == "Remove");
        string[] choices = collection.Name switch
        {
            "List" or "IList" or "ICollection" or "Collection" => suitsQueue ? ["BoundedQueue", "BoundedBag"] : ["BoundedBag"],
            "Queue" or "ConcurrentQueue" => ["BoundedQueue"],
            "HashSet" or "SortedSet" or "ISet" => ["BoundedSet"],
            "ConcurrentBag" => ["BoundedBag"],
            _ => [],
        };
        foreach (string choice in choices)
        {
            IEnumerable<SyntaxNode> renamed = choice == "BoundedQueue" ? calls.Where(call => call.Identifier.ValueText == "Add") : [];
            SyntaxNode Replacement(SyntaxNode old) => old == written ? Edits.TypeNamed($"global::CpAgents.{choice}<{item.Code()}>")
                : creations.Contains(old) ? Creation((ExpressionSyntax)old, model)
                : IdentifierName("Enqueue");
            string title = $"Use {choice}<{item.Name}>" + (choice == "BoundedBag" ? ", which keeps no order" : "");
            context.Offer(title, choice, context.Document,
                root => root.ReplaceNodes([written, .. creations, .. renamed], (old, _) => Replacement(old).WithTriviaFrom(old)));
        }
    }

    static List<ExpressionSyntax> ItemsOf(ExpressionSyntax creation) => creation switch
    {
        CollectionExpressionSyntax list => [.. list.Elements.OfType<ExpressionElementSyntax>().Select(element => element.Expression)],
        BaseObjectCreationExpressionSyntax { Initializer: { } initializer } => [.. initializer.Expressions],
        _ => [],
    };

    // What is copied from another collection is left for the user, since its size is unknown.
    static ExpressionSyntax Creation(ExpressionSyntax old, SemanticModel model)
    {
        List<ExpressionSyntax> items = ItemsOf(old);
        string? capacity = old switch
        {
            BaseObjectCreationExpressionSyntax { ArgumentList.Arguments: [var given] } =>
                model.GetTypeInfo(given.Expression).Type?.SpecialType == SpecialType.System_Int32 ? given.Expression.ToString() : null,
            CollectionExpressionSyntax list when list.Elements.Count != items.Count => null,
            BaseObjectCreationExpressionSyntax or CollectionExpressionSyntax => Literal(Math.Max(FirstCapacity, items.Count)).Text,
            _ => null,
        };
        return capacity is null
            ? old
            : ParseExpression($"new(capacity: {capacity})" + (items.Count == 0 ? "" : $" {{ {string.Join(", ", items)} }}"));
    }
}
