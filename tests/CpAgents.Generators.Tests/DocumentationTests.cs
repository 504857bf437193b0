using System.Text.RegularExpressions;

namespace CpAgents.Generators.Tests;

/// <summary>Compiles the examples of docs/diagnostics.md, each with the declarations at the top of that page.</summary>
public sealed partial class DocumentationTests
{
    static readonly string[] Sections = Compiler.Read("diagnostics.md").Split("\n### ");

    static readonly DiagnosticDescriptor[] Rules =
    [
        .. typeof(ModelGenerator).Assembly.GetType("CpAgents.Generators.Rules")!.GetFields().Select(rule => rule.GetValue(null))
        .OfType<DiagnosticDescriptor>(),
    ];

    public static TheoryData<string> Ids => [.. Rules.Select(rule => rule.Id)];

    [Fact]
    public void ThePageListsExactlyTheRules()
    {
        Assert.Equal(Rules.Select(rule => rule.Id), Sections.Skip(1).Select(section => section[..6]));
        Assert.All(Rules, rule =>
            Assert.Contains($"| [{rule.Id}](#{rule.Id.ToLowerInvariant()}) | {rule.DefaultSeverity} | {rule.Title} |", Sections[0]));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task TheWrongExampleGetsItsRuleAndTheRightOneNothing(string id)
    {
        string[] examples = Blocks(Sections.Single(section => section.StartsWith(id, StringComparison.Ordinal)));
        Assert.Equal(2, examples.Length);
        Assert.Contains($"// {id}", examples[0]);
        Assert.DoesNotContain("// CPA", examples[1]);
        foreach (string example in examples) await Compile(example).VerifyAsync(withHints: true);
    }

    // An example says in comments what a project's settings and other generators add to it.
    static Build Compile(string example)
    {
        string[] parts = example.Split("// Another generator adds this:\n");
        bool isOld = example.StartsWith("// With <LangVersion>12</LangVersion>", StringComparison.Ordinal);
        var compiler = new Compiler
        {
            ParseOptions = isOld ? new(LanguageVersion.CSharp12) : Compiler.Default.ParseOptions,
            AddedByOthers = parts.ElementAtOrDefault(1),
        };
        return compiler.Compile(("Common.cs", Blocks(Sections[0])[0]), ("Example.cs", parts[0]));
    }

    static string[] Blocks(string text) => [.. Block().Matches(text).Select(match => match.Groups[1].Value)];

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
