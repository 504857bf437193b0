namespace CpAgents.Generators;

/// <summary>Reports declarations that the generator never sees, since their class lacks its attribute or is in a library.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics =>
        [Rules.MisplacedMark, Rules.UnmarkedSubclass, Rules.NewerContract];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(AnalyzeType, SymbolKind.NamedType);
        context.RegisterSymbolAction(AnalyzeMember, SymbolKind.Method, SymbolKind.Property);
    }

    static string? KindOf(INamedTypeSymbol type) => type.IsMarkedAgent() ? "Agent" : type.IsMarkedSystem() ? "AgentSystem" : null;

    static void AnalyzeType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (KindOf(type) is null && !type.IsAbstract && type.AndBases().FirstOrDefault(part => KindOf(part) is not null) is { } marked)
            context.ReportDiagnostic(Diagnostic.Create(Rules.UnmarkedSubclass, type.Place(), type.Name, marked.Name, KindOf(marked)));
        if (!type.IsMarkedSystem()) return;
        foreach (Slot slot in Slot.Of(type))
        {
            ITypeSymbol held = slot.Type.Innermost();
            if (AgentFacts.ContractOf(held) is > CodeWriter.ContractVersion and int version)
            {
                context.ReportDiagnostic(
                    Diagnostic.Create(Rules.NewerContract, slot.Declared.Place(), held.Name, held.ContainingAssembly.Name,
                    Literals.Number(version), Literals.Number(CodeWriter.ContractVersion)));
            }
        }
    }

    static void AnalyzeMember(SymbolAnalysisContext context)
    {
        INamedTypeSymbol owner = context.Symbol.ContainingType;
        foreach (string mark in context.Symbol.Marks())
        {
            string kind = SymbolFacts.IsAgentMark(mark) ? "Agent" : "AgentSystem";
            bool isInherited = owner.TypeKind == TypeKind.Class && KindOf(owner) is null
                && Subtypes.Of(owner, context.Compilation).Concat(owner.AndBases()).Any(relative => KindOf(relative) == kind);
            if (KindOf(owner) != kind && !isInherited)
                context.ReportDiagnostic(Diagnostic.Create(Rules.MisplacedMark, context.Symbol.Place(), context.Symbol.Name, mark, kind));
        }
    }
}
