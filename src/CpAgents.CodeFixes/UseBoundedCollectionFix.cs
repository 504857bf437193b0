namespace CpAgents.CodeFixes;

/// <summary>Replaces a collection by a bounded one, with what creates it and the calls that it names differently.</summary>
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
        if (model.GetTypeInfo(written, context.CancellationToken).Type is not INamedTypeSymbol { IsGenericType: true } collection)
            return;
        ISymbol member = model.GetDeclaredSymbol(declaration, context.CancellationToken)!;
        ExpressionSyntax[] uses = [.. UsesOf(member, model, context.CancellationToken)];
        SimpleNameSyntax[] calls = [.. uses.Select(use => use.Parent).OfType<MemberAccessExpressionSyntax>().Select(access => access.Name)];
        ExpressionSyntax[] creations = [.. ValuesOf(declaration, uses)];

        // A queue cannot be given its first items where it is created, or have one removed from the middle.
        bool suitsQueue = !creations.Any(creation => ItemsOf(creation).Count > 0)
            && !calls.Any(call => call.Identifier.ValueText == "Remove");
        string[] choices = collection.Name switch
        {
            "List" or "IList" or "ICollection" or "Collection" =>
                suitsQueue ? ["BoundedQueue", "BoundedList", "BoundedBag"] : ["BoundedBag", "BoundedList"],
            "Dictionary" or "IDictionary" or "ConcurrentDictionary" => ["BoundedMap"],
            "Queue" or "ConcurrentQueue" => ["BoundedQueue"],
            "HashSet" or "SortedSet" or "ISet" => ["BoundedSet"],
            "ConcurrentBag" => ["BoundedBag"],
            _ => [],
        };
        string shown = string.Join(", ", collection.TypeArguments.Select(argument => argument.Name));
        string arguments = string.Join(", ", collection.TypeArguments.Select(argument => argument.Code()));
        foreach (string choice in choices)
        {
            IEnumerable<SyntaxNode> renamed = choice == "BoundedQueue" ? calls.Where(call => call.Identifier.ValueText == "Add") : [];
            string title = $"Use {choice}<{shown}>" + (choice == "BoundedBag" ? ", which keeps no order" : "");
            context.Offer(title, choice, context.Document,
                root => root.ReplaceNodes([written, .. creations, .. renamed], (old, _) => Replacement(old).WithTriviaFrom(old)));

            SyntaxNode Replacement(SyntaxNode old)
            {
                if (old == written) return Edits.TypeNamed($"global::CpAgents.{choice}<{arguments}>");
                return creations.Contains(old) ? Creation((ExpressionSyntax)old, model) : IdentifierName("Enqueue");
            }
        }
    }

    /// <summary>The expressions in the file that name the member, with any <c>this.</c> before it.</summary>
    static IEnumerable<ExpressionSyntax> UsesOf(ISymbol member, SemanticModel model, CancellationToken cancellation)
    {
        foreach (IdentifierNameSyntax name in model.SyntaxTree.GetRoot(cancellation).DescendantNodes().OfType<IdentifierNameSyntax>())
        {
            if (name.Identifier.ValueText != member.Name) continue;
            if (!SymbolEqualityComparer.Default.Equals(model.GetSymbolInfo(name, cancellation).Symbol, member)) continue;
            yield return name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name;
        }
    }

    /// <summary>What is assigned to the member, and its initializer.</summary>
    static IEnumerable<ExpressionSyntax> ValuesOf(SyntaxNode declaration, ExpressionSyntax[] uses)
    {
        foreach (ExpressionSyntax use in uses)
        {
            if (use.Parent is AssignmentExpressionSyntax assignment && assignment.Left == use) yield return assignment.Right;
        }

        foreach (EqualsValueClauseSyntax initializer in declaration.ChildNodes().OfType<EqualsValueClauseSyntax>())
            yield return initializer.Value;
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
        if (capacity is null) return old;
        string initializer = items.Count == 0 ? "" : $" {{ {string.Join(", ", items)} }}";
        return ParseExpression($"new(capacity: {capacity}){initializer}");
    }
}
