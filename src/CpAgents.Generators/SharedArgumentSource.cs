namespace CpAgents.Generators;

/// <summary>
/// Generates the codecs for the type arguments of generic agents and systems that are made outside any system, as in
/// <c>Checker.Check(() => new Pipeline&lt;Job&gt;())</c>.
/// </summary>
static class SharedArgumentSource
{
    public static void Register(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<Parsed<SharedArgumentsModel>> parsed = context.SyntaxProvider.CreateSyntaxProvider(
            static (node, _) => node is ObjectCreationExpressionSyntax creation && IsGeneric(creation.Type),
            static (target, cancel) => Parse((ObjectCreationExpressionSyntax)target.Node, target.SemanticModel, cancel));
        IncrementalValuesProvider<Problem> problems = parsed.SelectMany(static (result, _) => result.Problems);
        context.RegisterSourceOutput(problems, static (output, problem) => output.ReportDiagnostic(problem.ToDiagnostic()));
        IncrementalValueProvider<EquatableArray<SharedArgumentsModel>> models = parsed.Select(static (result, _) => result.Model).Collect()
            .Select(static (found, _) => (EquatableArray<SharedArgumentsModel>)[.. found.OfType<SharedArgumentsModel>().Distinct()]);
        context.RegisterSourceOutput(models, static (output, all) =>
        {
            for (int i = 0; i < all.Count; i++)
                output.AddSource($"TypeArguments{Literals.Number(i)}.g.cs", TypeArgumentEmitter.EmitShared(all[i]));
        });
    }

    static bool IsGeneric(TypeSyntax type) => type.DescendantNodesAndSelf().OfType<GenericNameSyntax>().Any();

    static Parsed<SharedArgumentsModel> Parse(ObjectCreationExpressionSyntax creation, SemanticModel model, CancellationToken cancel)
    {
        Parsed<SharedArgumentsModel> nothing = new(null, []);
        Compilation compilation = model.Compilation;
        if (model.GetSymbolInfo(creation.Type, cancel).Symbol is not INamedTypeSymbol made) return nothing;
        if (!(made.IsMarkedAgent() || made.IsMarkedSystem()) || made.IsOpen() || compilation.Version() < Language.Oldest) return nothing;
        if (model.GetEnclosingSymbol(creation.SpanStart, cancel)?.ContainingType?.IsMarkedSystem() == true) return nothing;

        // The generated class may name what any outermost class of the project may. This one is always there to ask about.
        if (compilation.Assembly.GetTypeByMetadataName("Microsoft.CodeAnalysis.EmbeddedAttribute") is not { } host) return nothing;

        // A system that holds what is made here may see more, and may have the members that bounds name. If none does, it is a fault.
        if (!made.AllTypeArguments().All(argument => compilation.IsSymbolAccessibleWithin(argument, host))) return nothing;
        var context = new ClassContext(host, compilation, "a class");
        TypeArgumentsModel arguments = new TypeArgumentParser(context).Parse(made, creation.Type.GetLocation());
        if (context.IsRefused) return new(null, [.. context.Problems.Where(problem => problem.Rule == Rules.UnpackedArgument)]);
        return arguments.Arguments.Count == 0 ? nothing : new(new(context.ToModel(), arguments), []);
    }
}
