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
        foreach (string example in examples)
            await Compiler.Default.Compile(("Common.cs", Blocks(Sections[0])[0]), ("Example.cs", example)).VerifyAsync(withHints: true);
    }

    static string[] Blocks(string text) => [.. Block().Matches(text).Select(match => match.Groups[1].Value)];

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
