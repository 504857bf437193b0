using System.Collections.Immutable;
using Basic.Reference.Assemblies;

namespace CpAgents.Generators.Tests;

/// <summary>Compiles models as a user's project would, in memory.</summary>
sealed record Compiler
{
    const string Usings = "global using System; global using System.Linq; global using System.Collections.Generic; global using CpAgents;";

    static int assemblies;

    public static MetadataReference Abstractions { get; } = MetadataReference.CreateFromFile(typeof(IAgent).Assembly.Location);

    public static ImmutableArray<DiagnosticAnalyzer> Analyzers { get; } =
        [new DeclarationAnalyzer(), new SoundnessAnalyzer(), new CompositionAnalyzer()];

    public static Compiler Default { get; } = new();

    public CSharpCompilationOptions Options { get; init; } =
        new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999);

    public CSharpParseOptions ParseOptions { get; init; } = new(LanguageVersion.CSharp14);

    public ImmutableArray<MetadataReference> Libraries { get; init; } = [];

    public bool HasUsings { get; init; } = true;

    /// <summary>The source that another generator adds, if there is one.</summary>
    public string? AddedByOthers { get; init; }

    public static string Read(string path) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, path));

    public CSharpCompilation Parse(params (string Path, string Text)[] files) => CSharpCompilation.Create(
        $"Model{Interlocked.Increment(ref assemblies)}",
        (HasUsings ? files.Append((Path: "Usings.cs", Text: Usings)) : files)
            .Select(file => CSharpSyntaxTree.ParseText(file.Text, ParseOptions, file.Path)),
        [.. Net100.References.All, Abstractions, .. Libraries],
        Options);

    public GeneratorDriver Driver() => CSharpGeneratorDriver.Create(
        [new ModelGenerator().AsSourceGenerator(), new OtherGenerator(AddedByOthers).AsSourceGenerator()], parseOptions: ParseOptions,
        driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    public Build Compile(string source) => Compile(("Model.cs", source));

    public Build Compile(params (string Path, string Text)[] files)
    {
        GeneratorDriver driver = Driver()
            .RunGeneratorsAndUpdateCompilation(Parse(files), out Compilation output, out ImmutableArray<Diagnostic> refusals);
        return new(output, refusals, driver.GetRunResult().Results[0]);
    }

    sealed class OtherGenerator(string? source) : IIncrementalGenerator
    {
        public void Initialize(IncrementalGeneratorInitializationContext context)
        {
            if (source is null) return;
            context.RegisterSourceOutput(context.ParseOptionsProvider, (output, _) => output.AddSource("Other.g.cs", source));
        }
    }
}
