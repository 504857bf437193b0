using System.Collections.Immutable;
using System.Diagnostics;
using CpAgents.Benchmarks.Compiler;
using CpAgents.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

const int Rounds = 3;
int[] sizes = args.Length == 0 ? [200, 2000] : [.. args.Select(text => int.TryParse(text, out int size) ? size : 0)];
if (sizes.Any(size => size < 2))
{
    Console.Error.WriteLine("Give the numbers of agent classes to try, each 2 or more. The default is 200 2000.");
    return 2;
}

await MeasureAsync(10);
Console.WriteLine($"The best of {Rounds} rounds. The edit is to a helper method; the analyzers run on one thread.\n");
Console.WriteLine("| Agent classes | Generator | Analyzers | Generator after an edit | Files written again |");
Console.WriteLine("|---:|---:|---:|---:|---:|");
foreach (int size in sizes)
{
    var runs = new List<(double Generator, double Analyzers, double Again, int Rewritten)>();
    for (int round = 0; round < Rounds; round++) runs.Add(await MeasureAsync(size));
    Console.WriteLine($"| {size:N0} | {runs.Min(run => run.Generator):N0} ms | {runs.Min(run => run.Analyzers):N0} ms "
        + $"| {runs.Min(run => run.Again):N0} ms | {runs.Max(run => run.Rewritten)} |");
}

return 0;

static async Task<(double Generator, double Analyzers, double Again, int Rewritten)> MeasureAsync(int size)
{
    Compilation project = Workload.Create(size);
    GeneratorDriver driver = CSharpGeneratorDriver.Create(new ModelGenerator());
    GC.Collect();
    var watch = Stopwatch.StartNew();
    driver = driver.RunGeneratorsAndUpdateCompilation(project, out Compilation generated, out ImmutableArray<Diagnostic> refusals);
    double generator = watch.Elapsed.TotalMilliseconds;

    watch.Restart();
    GeneratorDriver again = driver.RunGenerators(Workload.Edit(project));
    double afterEdit = watch.Elapsed.TotalMilliseconds;
    int rewritten = again.GetRunResult().Results[0].GeneratedSources.Select(file => file.SourceText)
        .Except(driver.GetRunResult().Results[0].GeneratedSources.Select(file => file.SourceText), ReferenceEqualityComparer.Instance)
        .Count();

    // The compiler's own work is done first, so that only the analyzers' is timed.
    ImmutableArray<Diagnostic> compiled = generated.GetDiagnostics();
    ImmutableArray<DiagnosticAnalyzer> analyzers = [new DeclarationAnalyzer(), new SoundnessAnalyzer(), new CompositionAnalyzer()];
    var options = new CompilationWithAnalyzersOptions(new([]), null, concurrentAnalysis: false, logAnalyzerExecutionTime: true);
    AnalysisResult analysis = await generated.WithAnalyzers(analyzers, options).GetAnalysisResultAsync(default);
    if (refusals.Concat(compiled).Concat(analysis.GetAllDiagnostics()).FirstOrDefault(IsFault) is { } fault)
        throw new InvalidOperationException($"The workload does not compile cleanly: {fault}");
    return (generator, analysis.AnalyzerTelemetryInfo.Values.Sum(info => info.ExecutionTime.TotalMilliseconds), afterEdit, rewritten);
}

static bool IsFault(Diagnostic diagnostic) => diagnostic.Severity >= DiagnosticSeverity.Warning;
