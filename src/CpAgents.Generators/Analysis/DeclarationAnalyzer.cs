namespace CpAgents.Generators;

/// <summary>Reports declarations that the generator never sees, since their class lacks its attribute or is in a library.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics =>
        [Rules.MisplacedMark, Rules.UnmarkedSubclass, Rules.NewerContract, Rules.OldLanguage];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(AnalyzeType, SymbolKind.NamedType);
        context.RegisterSymbolAction(AnalyzeMember, SymbolKind.Method, SymbolKind.Property);
        context.RegisterOperationAction(AnalyzeFunction, OperationKind.LocalFunction, OperationKind.AnonymousFunction);
        context.RegisterOperationAction(AnalyzeFailedCall, OperationKind.Invalid);
    }

    static string? KindOf(INamedTypeSymbol type)
    {
        if (type.IsMarkedAgent()) return "Agent";
        return type.IsMarkedSystem() ? "AgentSystem" : null;
    }

    static string KindFor(string mark) => MarkFacts.IsAgentMark(mark) ? "Agent" : "AgentSystem";

    static bool IsOfSystem(INamedTypeSymbol part) => KindOf(part) == "AgentSystem" || part.IsOurs("SystemBase");

    static void AnalyzeType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (KindOf(type) is null && !type.IsAbstract && type.AndBases().FirstOrDefault(part => KindOf(part) is not null) is { } marked)
            context.ReportDiagnostic(Diagnostic.Create(Rules.UnmarkedSubclass, type.Place(), type.Name, marked.Name, KindOf(marked)));
        if (!type.IsMarkedSystem()) return;
        foreach (Slot slot in Slot.Of(type))
        {
            ITypeSymbol held = slot.Type.Innermost();
            if (AgentFacts.ContractOf(held) is not (> CodeWriter.ContractVersion and int version)) continue;
            context.ReportDiagnostic(Diagnostic.Create(
                Rules.NewerContract, slot.Declared.Place(), held.Name, held.ContainingAssembly.Name, Literals.Number(version),
                Literals.Number(CodeWriter.ContractVersion)));
        }
    }

    static void AnalyzeMember(SymbolAnalysisContext context)
    {
        INamedTypeSymbol owner = context.Symbol.ContainingType;
        foreach (string mark in context.Symbol.Marks())
        {
            string kind = mark == "Initial" && owner.AndBases().Any(IsOfSystem) ? "AgentSystem" : KindFor(mark);
            bool isInherited = owner.TypeKind == TypeKind.Class && KindOf(owner) is null
                && Subtypes.Of(owner, context.Compilation).Concat(owner.AndBases()).Any(relative => KindOf(relative) == kind);
            if (KindOf(owner) == kind || isInherited) continue;
            string cure = $"Move it to a class marked [{kind}], or mark this one";
            context.ReportDiagnostic(Diagnostic.Create(Rules.MisplacedMark, context.Symbol.Place(), context.Symbol.Name, mark, cure));
        }
    }

    static void AnalyzeFunction(OperationAnalysisContext context)
    {
        IMethodSymbol function = context.Operation.FunctionSymbol()!;
        string name = function.MethodKind == MethodKind.LocalFunction ? function.Name : "=>";
        foreach (string mark in function.Marks())
        {
            string cure = $"Make it a method of a class marked [{KindFor(mark)}]";
            context.ReportDiagnostic(Diagnostic.Create(Rules.MisplacedMark, function.Place(), name, mark, cure));
        }
    }

    /// <summary>Before C# 13 only an array can be <c>params</c>, and the compiler's own error does not say so.</summary>
    static void AnalyzeFailedCall(OperationAnalysisContext context)
    {
        LanguageVersion version = context.Compilation.Version();
        if (version >= LanguageVersion.CSharp13 || context.Operation is not { Syntax: InvocationExpressionSyntax call } failed) return;
        IMethodSymbol? meant = failed.SemanticModel.GetSymbolInfo(call, context.CancellationToken).CandidateSymbols.OfType<IMethodSymbol>()
            .FirstOrDefault(method => method.ContainingType.IsIn("CpAgents") && method.Parameters is [.., { IsParamsCollection: true }]);
        if (meant is null) return;
        context.ReportDiagnostic(Diagnostic.Create(
            Rules.OldLanguage, call.GetLocation(), $"Calling '{meant.Name}' with a list of arguments",
            LanguageVersion.CSharp13.ToDisplayString(), version.ToDisplayString()));
    }
}
