using System.ComponentModel;
using System.Reflection;

namespace CpAgents.Generators.Tests.Verdicts;

/// <summary>
/// Runs programs that hide state from the compiler. The analyzers do not run, as they would not on a library that was built before,
/// so each right result here is the work of the check at the start. A program names its result in a description.
/// </summary>
public sealed class ClosedWorldTests
{
    static readonly Assembly Programs = Load();

    static readonly Type Rig = Programs.GetType("Programs.Debounce")!.BaseType!.Assembly.GetType("Parts.Rig")!;

    public static TheoryData<string> Names => [.. Programs.GetTypes().Where(type => Expected(type) is not null).Select(type => type.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void AProgramGivesItsRightResult(string name)
    {
        string expected = Expected(Programs.GetType($"Programs.{name}")!)!;
        foreach (int threads in (int[])[1, 2])
        {
            // One table as the first state of two threads is refused sooner, as an array that they share.
            if (threads > 1 && name == "TableThatOnlyTheConstructorReads") continue;
            string actual = Summarize(Check(name, new() { Threads = threads }));
            if (expected.StartsWith("fault: ", StringComparison.Ordinal)) Assert.Matches($"^fault: .*{Escape(expected[7..])}", actual);
            else Assert.Equal(expected, actual);
        }

        static string Escape(string text) => System.Text.RegularExpressions.Regex.Escape(text);
    }

    [Fact]
    public void ACheckLeavesTheTableFromWhichAStateStarts()
    {
        for (int run = 0; run < 2; run++) Assert.Equal(3, Check("TableThatOnlyTheConstructorReads", new() { Threads = 1 }).States);
    }

    [Fact]
    public void AChangeOfConfigurationComesWithTheRunToIt()
    {
        ModelFault fault = Check("Debounce", new()).Fault!;
        Assert.Equal(("alarm", "Sample"), (fault.Agent, fault.Member));
        Assert.Equal(3, fault.Trace!.Steps.Count);
    }

    [Fact]
    public void AFailedAssertionComesWithTheRunToIt() => Assert.Equal(3, Check("AssertionThatFails", new()).Fault!.Trace!.Steps.Count);

    [Fact]
    public void AStrictCheckDoesNotRestOnAnAssumption()
    {
        Assert.Equal(Verdict.Holds, Check("AsksTheClock", new()).Verdict);
        Assert.Equal(Verdict.Inconclusive, Check("AsksTheClock", new() { Strict = true }).Verdict);
        Assert.Equal(Verdict.Holds, Check("LooksUp", new() { Strict = true }).Verdict);
    }

    [Fact]
    public void AQuestionThatKeepsCountIsAnAssumption()
    {
        int asked = 0;
        FindResult found = Checker.Find(() => Create("LooksUp"), _ => ++asked < 0);
        Assert.EndsWith(".asked", Assert.Single(found.Assumptions).Subject, StringComparison.Ordinal);
    }

    static string? Expected(Type type) => type.GetCustomAttribute<DescriptionAttribute>(inherit: false)?.Description;

    static SystemBase Create(string name)
    {
        Type type = Programs.GetType($"Programs.{name}")!;
        object made = type.GetMethod("Make")?.Invoke(null, null) ?? Activator.CreateInstance(type)!;
        return made as SystemBase ?? (SystemBase)Activator.CreateInstance(Rig, made)!;
    }

    static CheckResult Check(string name, CheckOptions options) => Checker.Check(() => Create(name), options);

    static string Summarize(CheckResult result)
    {
        if (result.Fault is { } fault) return result.Verdict == Verdict.Holds ? "holds with a fault" : $"fault: {fault.Message}";
        if (result.Assumptions.Count > 0) return $"assumes: {string.Join(", ", result.Assumptions.Select(one => one.Subject))}";
        return $"{result.Verdict}, {result.States} states";
    }

    static Assembly Load()
    {
        Build library = Compiler.Default.Compile(Source("Library.cs"));
        Compiler compiler = Compiler.Default with
        {
            Libraries = [library.AsLibrary()],
            ParseOptions = Compiler.Default.ParseOptions.WithPreprocessorSymbols("TRACE"),
        };
        Build program = compiler.Compile(Source("Filters.cs"), Source("Systems.cs"));
        SyntaxTree foreign = CSharpSyntaxTree.ParseText(Source("OtherGenerator.cs").Text, compiler.ParseOptions);
        return (program with { Compilation = program.Compilation.AddSyntaxTrees(foreign) }).Load(library);

        static (string Path, string Text) Source(string name) => (name, Compiler.Read($"Verdicts/Sources/{name}"));
    }
}
