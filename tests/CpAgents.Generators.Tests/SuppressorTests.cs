using System.Collections.Immutable;

namespace CpAgents.Generators.Tests;

public sealed class SuppressorTests
{
    [Theory]
    [InlineData("CA1822", "Hear go Safe")]
    [InlineData("IDE0060", "Hear go Safe")]
    [InlineData("IDE0044", "Hear go Safe")]
    [InlineData("IDE0052", "state Hear go held Safe")]
    public async Task AdviceIsSilencedOnlyOnTheMembersOfAModel(string id, string alsoSilenced)
    {
        Build build = Compiler.Default.Compile("""
            record struct Go;
            [Agent] partial class A { [Bounded(0, 1)] int level; int state; readonly int setting; }
            partial class A { [Reacts] void Hear(Go go) { } void Help(int value) { } }
            [AgentSystem] partial class S { readonly A held = new(); readonly int size; [Always] bool Safe => true; bool Plain => true; }
            """);
        var options = new CompilationWithAnalyzersOptions(
            new([]), null, concurrentAnalysis: false, logAnalyzerExecutionTime: false, reportSuppressedDiagnostics: true);
        ImmutableArray<Diagnostic> found = await build.Compilation.WithAnalyzers([new Nag(id), new ModelSuppressor()], options)
            .GetAnalyzerDiagnosticsAsync();
        Assert.Equal(11, found.Length);
        Assert.Equal("level " + alsoSilenced, string.Join(' ', found.Where(advice => advice.IsSuppressed).Select(advice => advice.Location)
            .OrderBy(place => place.SourceSpan.Start).Select(place => place.SourceTree!.GetText().ToString(place.SourceSpan))));
    }

    /// <summary>Gives one piece of advice on every member and parameter.</summary>
#pragma warning disable RS1001 // Only this test loads it.
    sealed class Nag(string id) : DiagnosticAnalyzer
#pragma warning restore RS1001
    {
        public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
            [new(id, "Advice", "Advice", "Style", DiagnosticSeverity.Warning, isEnabledByDefault: true)];

        public override void Initialize(AnalysisContext context)
        {
            context.EnableConcurrentExecution();
            context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
            context.RegisterSymbolAction(member =>
            {
                if (member.Symbol is not IMethodSymbol { AssociatedSymbol: not null })
                    member.ReportDiagnostic(Diagnostic.Create(SupportedDiagnostics[0], member.Symbol.Locations[0]));
            }, SymbolKind.Field, SymbolKind.Method, SymbolKind.Property, SymbolKind.Parameter);
        }
    }
}
