using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Emit;

namespace CpAgents.Generators.Tests;

/// <summary>A compilation with its generated code.</summary>
sealed partial record Build(Compilation Compilation, ImmutableArray<Diagnostic> Refusals, GeneratorRunResult Run)
{
    /// <summary>The compiler's and the analyzers' warnings and errors, and the analyzers' hints if asked for.</summary>
    public async Task<Diagnostic[]> DiagnoseAsync(bool withHints = false)
    {
        ImmutableArray<Diagnostic> found = await Compilation.WithAnalyzers(Compiler.Analyzers).GetAllDiagnosticsAsync();
        DiagnosticSeverity least = withHints ? DiagnosticSeverity.Info : DiagnosticSeverity.Warning;
        return [.. found.Concat(Refusals).Where(diagnostic => diagnostic.Severity >= least && !diagnostic.IsSuppressed)];
    }

    /// <summary>Requires exactly the diagnostics that the source names in comments such as <c>// CPA001</c>, each on its line.</summary>
    public async Task VerifyAsync(bool withHints = false)
    {
        List<string> missing =
        [
            .. from tree in Compilation.SyntaxTrees.Except(Run.GeneratedSources.Select(source => source.SyntaxTree))
               from line in tree.GetText().Lines
               from id in Expectation().Match(line.ToString()).Groups[1].Captures
               select $"{tree.FilePath}({line.LineNumber + 1}): {id.Value}",
        ];
        List<string> unexpected = [];
        foreach (Diagnostic diagnostic in await DiagnoseAsync(withHints))
        {
            FileLinePositionSpan place = diagnostic.Location.GetLineSpan();
            string found = $"{place.Path}({place.StartLinePosition.Line + 1}): {diagnostic.Id}";
            if (!missing.Remove(found)) unexpected.Add($"unexpected {found} {diagnostic.GetMessage(CultureInfo.InvariantCulture)}");
        }

        Assert.True(missing.Count + unexpected.Count == 0, string.Join('\n', missing.Select(line => $"missing {line}").Concat(unexpected)));
    }

    /// <summary>The ids of the warnings and errors, each once.</summary>
    public async Task<string> RulesAsync() =>
        string.Join(' ', (await DiagnoseAsync()).Select(diagnostic => diagnostic.Id).Distinct().Order(StringComparer.Ordinal));

    /// <summary>Requires a clean build, and checks its system <c>World</c>. The answer has the states and each verdict.</summary>
    public async Task<string> CheckAsync(params Build[] libraries)
    {
        await VerifyAsync();
        Assembly assembly = Load(libraries);
        CheckResult result = Checker.Check(() => (SystemBase)assembly.CreateInstance("World")!, new() { Threads = 1 });
        Assert.Null(result.Fault);
        return $"{result.States} states: {string.Join(", ", result.Properties.Select(found => $"{found.Name} {found.Verdict}"))}";
    }

    public string Generated(string className) =>
        Run.GeneratedSources.Single(source => source.HintName.StartsWith(className + ".", StringComparison.Ordinal)).SourceText.ToString();

    public byte[] Emit(bool asReferenceAssembly = false)
    {
        using var image = new MemoryStream();
        EmitResult result = Compilation.Emit(
            image, options: new(metadataOnly: asReferenceAssembly, includePrivateMembers: !asReferenceAssembly));
        Assert.True(result.Success,
            string.Join('\n', result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)));
        return image.ToArray();
    }

    public MetadataReference AsLibrary(bool asReferenceAssembly = true) => MetadataReference.CreateFromImage(Emit(asReferenceAssembly));

    public Assembly Load(params Build[] libraries)
    {
        var context = new AssemblyLoadContext(Compilation.AssemblyName);
        return libraries.Append(this).Select(build => context.LoadFromStream(new MemoryStream(build.Emit()))).ToArray()[^1];
    }

    [GeneratedRegex(@"//(?: (C(?:PA|S)\d+))+")]
    private static partial Regex Expectation();
}
