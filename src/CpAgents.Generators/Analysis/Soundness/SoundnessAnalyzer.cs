namespace CpAgents.Generators;

/// <summary>Reports code whose answers do not follow from the state alone, and code that changes what it may only read.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SoundnessAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics =>
        [Rules.OutsideWorld, Rules.MutableStatic, Rules.WriteWhileReading, Rules.Allocation];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(static start =>
        {
            Bodies bodies = Bodies.Of(start.Compilation);
            var statics = new Statics(bodies);
            start.RegisterSymbolAction(symbol => Analyze(symbol, bodies, statics), SymbolKind.NamedType);
        });
    }

    static void Analyze(SymbolAnalysisContext context, Bodies bodies, Statics statics)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        bool isAgent = type.IsMarkedAgent();
        if (!isAgent && !type.IsMarkedSystem()) return;
        var walker = new EffectWalker(context, type, bodies, statics);
        foreach ((ISymbol member, string mark) in type.MarkedMembers())
        {
            if (((member as IPropertySymbol)?.GetMethod ?? member) is not IMethodSymbol method) continue;
            Duty duty = mark == "Proposes" || SymbolFacts.IsSystemMark(mark) ? Duty.Reads : Duty.Updates;
            walker.Walk(Dispatch.Resolve(method.OriginalDefinition, type), member.Name, duty, isHot: isAgent);
        }

        foreach (INamedTypeSymbol part in type.AndBases().Where(part => part.IsInSource(context.Compilation)))
        {
            // The properties of a system in another assembly read these getters, and cannot see into them.
            foreach (IPropertySymbol property in part.GetMembers().OfType<IPropertySymbol>())
            {
                if (isAgent && property is { GetMethod: { DeclaredAccessibility: Accessibility.Public } getter, IsStatic: false })
                    walker.Walk(getter, property.Name, Duty.Updates, isHot: false);
            }

            foreach (ISymbol member in Bodies.Initialized(part).Concat(part.InstanceConstructors)
                .Where(member => !Bodies.IsGenerated(member)))
                walker.Walk(member, member.AssociatedName(), isAgent ? Duty.Constructs : Duty.SetsUp, isHot: false);
        }
    }
}
