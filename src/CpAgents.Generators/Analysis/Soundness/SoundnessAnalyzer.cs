namespace CpAgents.Generators;

/// <summary>
/// Reports code whose answers do not follow from the packed state alone, and code that changes what it may only read. Unlike the
/// generator, it sees what all generators have added to the project.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SoundnessAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics =>
    [
        Rules.UnsupportedState, Rules.ChangingParameter, Rules.ReadonlyMutableStruct, Rules.AddedByGenerator, Rules.ArrayIdentity,
        Rules.OutsideWorld, Rules.MutableStatic, Rules.WriteWhileReading, Rules.Allocation, Rules.ReadAtWrongTime, Rules.HashOrder,
        Rules.DiscardedValue, Rules.StoredClaim, Rules.StrayAgent, Rules.LostChange,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        // A model that a tool wrote gets a verdict like any other, so it needs the same checks.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(static start =>
        {
            Bodies bodies = Bodies.Of(start.Compilation);
            start.RegisterSymbolAction(symbol => Analyze(symbol, bodies), SymbolKind.NamedType);
        });
    }

    static void Analyze(SymbolAnalysisContext context, Bodies bodies)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!type.IsMarkedAgent() && !type.IsMarkedSystem()) return;
        foreach (Diagnostic addition in OtherGenerators.Judge(type, bodies)) context.ReportDiagnostic(addition);
        var checks = new EffectChecks(context, type, bodies);
        foreach ((ISymbol member, string mark) in type.MarkedMembers())
        {
            if (((member as IPropertySymbol)?.GetMethod ?? member) is not IMethodSymbol declared) continue;
            IMethodSymbol method = Dispatch.Resolve(declared.OriginalDefinition, type);
            bool canRefuse = mark is "Action" or "Reacts" or "TickEnd" || (mark == "Initial" && type.IsMarkedSystem());
            checks.Check(method, new Trail(member.Name, DutyOf(member, mark)) { IsHot = type.IsMarkedAgent(), CanRefuse = canRefuse });
            bool isOwnClaim = type.IsMarkedSystem() && !member.BuildsClaim(mark) && method.ContainingType.Same(type);
            if (isOwnClaim && method.AssociatedSymbol is { } claim && StoredClaims.WhyStored(method, type, bodies) is { } cause)
                context.ReportDiagnostic(Diagnostic.Create(Rules.StoredClaim, claim.Place(), claim.Name, cause));
        }

        foreach (INamedTypeSymbol part in type.AndBases().Where(part => part.IsInSource(context.Compilation)))
        {
            if (type.IsMarkedAgent()) CheckGetters(part, checks);
            CheckConstruction(part, type.IsMarkedAgent() ? Duty.Constructs : Duty.SetsUp, checks);
        }
    }

    static Duty DutyOf(ISymbol member, string mark)
    {
        if (member.BuildsClaim(mark)) return Duty.BuildsFormula;
        return mark == "Proposes" || MarkFacts.IsSystemMark(mark) ? Duty.Reads : Duty.Updates;
    }

    // The properties of a system in another assembly read these getters, and cannot see into them.
    static void CheckGetters(INamedTypeSymbol part, EffectChecks checks)
    {
        foreach (IPropertySymbol property in part.GetMembers().OfType<IPropertySymbol>())
        {
            if (property is { GetMethod: { DeclaredAccessibility: Accessibility.Public } getter, IsStatic: false })
                checks.Check(getter, new Trail(property.Name, Duty.Updates));
        }
    }

    static void CheckConstruction(INamedTypeSymbol part, Duty duty, EffectChecks checks)
    {
        foreach (ISymbol member in Bodies.Initialized(part).Concat(part.InstanceConstructors))
        {
            if (!Bodies.IsGenerated(member)) checks.Check(member, new Trail(member.AssociatedName(), duty));
        }
    }
}
