namespace CpAgents.Generators;

/// <summary>Generates the code of agents and systems, and reports the declarations that it must refuse.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        context.RegisterPostInitializationOutput(static output => output.AddEmbeddedAttributeDefinition());

        IncrementalValuesProvider<Parsed<AgentModel>> agents = Parse(context, "Agent", AgentParser.Parse);
        IncrementalValuesProvider<SystemModel> systems = Models(Parse(context, "AgentSystem", SystemParser.Parse), "Systems");
        IncrementalValuesProvider<AgentModel> agentModels = Models(agents, "Agents");
        context.RegisterSourceOutput(agentModels, static (output, agent) =>
            output.AddSource(agent.Class.FileName, AgentEmitter.Emit(agent)));
        context.RegisterSourceOutput(systems, static (output, system) =>
            output.AddSource(system.Class.FileName, SystemEmitter.Emit(system)));
        RegisterCatalog(context, systems);
        RegisterStandIn(context, agents);
        SharedArgumentSource.Register(context);
        CertificateSource.Register(context, agentModels, systems);
    }

    static void RegisterCatalog(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<SystemModel> systems)
    {
        IncrementalValueProvider<EquatableArray<CatalogEntry>> catalog = systems
            .Where(static system => system.Constructor is { IsListed: true })
            .Select(static (system, _) => new CatalogEntry(system.Class.Name, system.Class.Type, system.Class.SilencedWarnings))
            .Collect()
            .Select(static (entries, _) => Sorted(entries))
            .WithTrackingName("Catalog");
        IncrementalValueProvider<bool> canCompile = context.CompilationProvider.Select(static (compilation, _) =>
            compilation.Version() >= LanguageVersion.CSharp10 && compilation.GetTypeByMetadataName("CpAgents.ModelInfo") is not null);
        context.RegisterSourceOutput(catalog.Combine(canCompile), static (output, input) =>
        {
            if (input.Right) output.AddSource("ModelCatalog.g.cs", SystemEmitter.Catalog(input.Left));
        });
    }

    static EquatableArray<CatalogEntry> Sorted(IEnumerable<CatalogEntry> entries) =>
        [.. entries.OrderBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase).ThenBy(entry => entry.Type, StringComparer.Ordinal)];

    // A build stops at an unknown type before any analyzer can say that the class lacks its attribute.
    static void RegisterStandIn(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<Parsed<AgentModel>> agents)
    {
        IncrementalValuesProvider<bool> strays = context.SyntaxProvider.ForAttributeWithMetadataName(
            "CpAgents.ProposesAttribute",
            static (node, _) => node is MethodDeclarationSyntax,
            static (target, _) => target.TargetSymbol.ContainingType?.IsMarkedAgent() == false);
        IncrementalValueProvider<bool> isNeeded = agents.Select(static (agent, _) => agent.LacksProposals).Collect()
            .Combine(strays.Collect())
            .Select(static (found, _) => found.Left.Contains(true) || found.Right.Contains(true));
        IncrementalValueProvider<bool> canCompile =
            context.CompilationProvider.Select(static (compilation, _) => compilation.Version() >= Language.Oldest);
        context.RegisterSourceOutput(isNeeded.Combine(canCompile), static (output, input) =>
        {
            if (input.Left && input.Right) output.AddSource("Proposals.g.cs", ProposalsEmitter.StandIn());
        });
    }

    static IncrementalValuesProvider<Parsed<TModel>> Parse<TModel>(
        IncrementalGeneratorInitializationContext context, string attribute, Func<INamedTypeSymbol, Compilation, Parsed<TModel>> parse)
        where TModel : class
    {
        IncrementalValuesProvider<Parsed<TModel>> parsed = context.SyntaxProvider.ForAttributeWithMetadataName(
            $"CpAgents.{attribute}Attribute",
            static (node, _) => node is TypeDeclarationSyntax,
            (target, _) => ParseTarget(target));
        IncrementalValuesProvider<Problem> problems = parsed.SelectMany(static (result, _) => result.Problems);
        context.RegisterSourceOutput(problems, static (output, problem) => output.ReportDiagnostic(problem.ToDiagnostic()));
        return parsed;

        Parsed<TModel> ParseTarget(GeneratorAttributeSyntaxContext target)
        {
            if (target.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class, Name.Length: > 0 } type) return new(null, []);
            return IsFirstMark(target) ? parse(type, target.SemanticModel.Compilation) : new(null, []);
        }
    }

    // An attribute that is repeated on another part is the compiler's to report, and must not generate the class twice.
    static bool IsFirstMark(GeneratorAttributeSyntaxContext target) =>
        target.TargetSymbol.Attribute(target.Attributes[0].AttributeClass!.Name) == target.Attributes[0];

    static IncrementalValuesProvider<TModel> Models<TModel>(IncrementalValuesProvider<Parsed<TModel>> parsed, string name)
        where TModel : class =>
        parsed.Where(static result => result.Model is not null).Select(static (result, _) => result.Model!).WithTrackingName(name);
}
