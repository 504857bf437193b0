namespace CpAgents.Packaging.Tests.Docs;

public class PageTests
{
    public static TheoryData<string> Pages => [.. Page.Names];

    // The rules' page shows wrong code on purpose, and the generator's tests check it.
    public static TheoryData<string> PagesOfRightCode => [.. Page.Names.Where(name => name != "docs/diagnostics.md")];

    [Theory]
    [MemberData(nameof(PagesOfRightCode))]
    public async Task CodeCompilesWithoutWarnings(string page)
    {
        List<string> problems = await PageCompiler.ProblemsOf(Page.Load(page));
        Assert.True(problems.Count == 0, string.Join('\n', problems));
    }

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/verdicts.md")]
    [InlineData("docs/writing-agents.md")]
    public async Task AWholeSampleBuildsAsPasted(string page)
    {
        string sample = Page.Load(page).In("csharp").First().Text;
        Assert.Empty(await PageCompiler.ProblemsOf(new(page, $"```csharp\n{sample}```\n"), asPasted: true));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void RelativeLinksResolve(string page)
    {
        string[] broken = [.. Page.Load(page).BrokenLinks()];
        Assert.True(broken.Length == 0, $"{page} links to what does not exist: {string.Join(", ", broken)}");
    }

    [Theory]
    [InlineData("Console.WriteLine(1);", "Console.WriteLine(Missing);", "page.md(6,19): error CS0103")]
    [InlineData("int shared = args.Length; return shared;", "Console.WriteLine(shared);", "page.md(6,19): error")]
    [InlineData("class Plain;", "string text = null; Console.WriteLine(text);", "warning CS8600")]
    [InlineData("class Plain;",
        "[Agent] partial class Clock { public long Now; [TickStart] void Look() => Now = DateTime.Now.Ticks; }", "error CPA")]
    public async Task AFaultInALaterBlockIsFound(string first, string second, string expected)
    {
        var page = new Page("page.md", $"```csharp\n{first}\n```\n\n```csharp\n{second}\n```\n");
        Assert.Contains(await PageCompiler.ProblemsOf(page), problem => problem.Contains(expected, StringComparison.Ordinal));
    }

    [Fact]
    public void AMissingFileOrHeadingIsFound()
    {
        var page = new Page("docs/page.md",
            "# Top `level`\n[a](#top-level) [b](#other) [c](../LICENSE) [d](none.md) [e](architecture.md#none) `[f](g)`");
        Assert.Equal(["#other", "none.md", "architecture.md#none"], page.BrokenLinks());
    }
}
