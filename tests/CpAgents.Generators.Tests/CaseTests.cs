namespace CpAgents.Generators.Tests;

/// <summary>Each file under Cases names its diagnostics in comments. Every other line, and all generated code, must be clean.</summary>
public sealed class CaseTests
{
    public static TheoryData<string> Files =>
    [
        .. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Cases"), "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(AppContext.BaseDirectory, path)).Order(StringComparer.Ordinal),
    ];

    [Theory]
    [MemberData(nameof(Files))]
    public Task ACaseGetsExactlyItsDiagnostics(string file) =>
        Compiler.Default.Compile((Path.GetFileName(file), Compiler.Read(file))).VerifyAsync(withHints: file.Contains("Allocations"));

    [Theory]
    [InlineData("[Agent] partial class A { int ; int count, ; }")]
    [InlineData("record struct Cell(int , int Y); [Agent] partial class A { Cell cell; }")]
    [InlineData("[Agent] partial class A { [Bounded(0, )] int a; [Bounded(nameof())] int b; [Reacts] void Hear( }")]
    [InlineData("struct Loop { Loop? next; Loop self; } [Agent] partial class A : A { Loop loop; }")]
    [InlineData("[AgentSystem(Best = )] partial class S(int ) { [Always] bool ; [Composable] bool Rule(, ) => ; }")]
    [InlineData("[Agent] partial class { } [AgentSystem] partial struct S { } [Agent]")]
    public void ADeclarationThatIsStillBeingTypedGivesNoErrorInGeneratedCode(string source)
    {
        Build build = Compiler.Default.Compile(source);
        Assert.Null(build.Run.Exception);
        Assert.All(build.Compilation.GetDiagnostics(), found => Assert.DoesNotContain(".g.cs", found.Location.SourceTree?.FilePath ?? ""));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public async Task HalfTypedCodeCrashesNothing(string file)
    {
        string source = Compiler.Read(file);
        var random = new Random(source.Length);
        for (int round = 0; round < 2; round++)
        {
            for (int cut = 0; cut < 6; cut++) source = source.Remove(random.Next(source.Length - 20), random.Next(1, 20));
            Build build = Compiler.Default.Compile(source);
            Assert.Null(build.Run.Exception);
            Assert.DoesNotContain(await build.Compilation.WithAnalyzers(Compiler.Analyzers).GetAnalyzerDiagnosticsAsync(), found =>
                found.Id == "AD0001");
        }
    }
}
