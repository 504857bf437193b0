using Basic.Reference.Assemblies;
using CpAgents.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace CpAgents.Packaging.Tests.Docs;

/// <summary>Compiles the C# blocks of a page together, each as a file, with the generator and the analyzers.</summary>
static class PageCompiler
{
    // The compiler still checks each file's statements, and keeps their variables apart.
    const string StatementsInSeveralFiles = "CS8802";

    // The SDK turns this one off in every project.
    const string LibraryForAnOlderFramework = "CS1701";

    const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;

        """;

    const string PageUsings = """
        global using CpAgents;
        global using CpAgents.Cli;
        global using Xunit;
        """;

    static readonly CSharpParseOptions Language =
        new CSharpParseOptions(LanguageVersion.CSharp14).WithFeatures([new("FileBasedProgram", "true")]);

    static readonly MetadataReference[] Libraries =
    [
        .. Net100.References.All,
        .. ((string[])["CpAgents.Abstractions", "CpAgents.Runtime", "CpAgents.Cli", "CpAgents.Robotics", "CpAgents.Distributed",
            "CpAgents.Messaging", "System.CommandLine", "xunit.core", "xunit.assert", "xunit.abstractions"])
            .Select(name => MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, name + ".dll"))),
    ];

    static readonly Lazy<MetadataReference> Examples = new(CompileExamples);

    /// <summary>Every warning and error, with its line in the page.</summary>
    /// <param name="page">The page.</param>
    /// <param name="asPasted">Whether to leave out the namespaces that the snippets of the manual take for granted.</param>
    public static async Task<List<string>> ProblemsOf(Page page, bool asPasted = false)
    {
        SyntaxTree[] files = [.. page.In("csharp").Select(block => Parse(new string('\n', block.Line - 1) + block.Text, page.Name))];
        if (files.Length == 0) return [];
        bool isProgram = files.Any(file => file.GetCompilationUnitRoot().Members.OfType<GlobalStatementSyntax>().Any());
        Compilation compilation = Generate("Page",
            [.. files, Parse(ImplicitUsings + (asPasted ? "" : PageUsings), "Usings.cs")], [.. Libraries, Examples.Value],
            isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary, out IEnumerable<Diagnostic> generated);

        return [.. generated.Concat(await compilation.WithAnalyzers([.. Instances<DiagnosticAnalyzer>()]).GetAllDiagnosticsAsync())
            .Where(found => found is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false })
            .Where(found => found.Id is not (StatementsInSeveralFiles or LibraryForAnOlderFramework))
            .Select(found => found.ToString())];
    }

    static IEnumerable<T> Instances<T>() => typeof(ModelGenerator).Assembly.GetExportedTypes()
        .Where(type => type.IsAssignableTo(typeof(T)) && !type.IsAbstract)
        .Select(type => (T)Activator.CreateInstance(type)!);

    static SyntaxTree Parse(string text, string path) => CSharpSyntaxTree.ParseText(text, Language, path);

    static Compilation Generate(
        string name, IEnumerable<SyntaxTree> files, IEnumerable<MetadataReference> references, OutputKind kind,
        out IEnumerable<Diagnostic> problems)
    {
        var options = new CSharpCompilationOptions(kind, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 10);
        IEnumerable<ISourceGenerator> generators = Instances<IIncrementalGenerator>().Select(generator => generator.AsSourceGenerator());
        CSharpGeneratorDriver.Create(generators, parseOptions: Language)
            .RunGeneratorsAndUpdateCompilation(
                CSharpCompilation.Create(name, files, references, options), out Compilation output, out var found);
        problems = found;
        return output;
    }

    static PortableExecutableReference CompileExamples()
    {
        const string Preamble = ImplicitUsings + """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Page")]""";
        IEnumerable<SyntaxTree> files =
            Directory.GetFiles(Checkout.PathOf("examples/CpAgents.Examples/Models"), "*.cs", SearchOption.AllDirectories)
            .Select(path => Parse(File.ReadAllText(path), path)).Append(Parse(Preamble, "Usings.cs"));
        using var image = new MemoryStream();
        var result = Generate("Examples", files, Libraries, OutputKind.DynamicallyLinkedLibrary, out _)
            .Emit(image, options: new(metadataOnly: true));
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return MetadataReference.CreateFromImage(image.ToArray());
    }
}
