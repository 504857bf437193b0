using System.Text.Json;
using CpAgents.Cli.Tests.Browser;
using CpAgents.Cli.Tests.Specimens;
using CpAgents.Examples;

namespace CpAgents.Cli.Tests.Text;

/// <summary>What is not proved stands beside the verdict in every form of a result.</summary>
public sealed class AssumptionTests(Chromium chromium) : ShellTests, IClassFixture<Chromium>
{
    static readonly ModelInfo Model = ModelInfo.Of<Clocked>();

    [Fact]
    public void TheTextListsAssumptionsAndTheLastLineDependsOnThem()
    {
        string message = Assert.Single(Checker.Check(() => new Clocked()).Assumptions).Message;
        Printed plain = Run("check clocked");
        Assert.Equal(0, plain.Code);
        Assert.EndsWith($"Assumed, and not proved: - {message} All properties hold, if the assumption above is true.", plain.Flat);
        Assert.EndsWith($"{message} Inconclusive. A strict check does not accept the assumption above.",
            Run("check clocked --strict").Flat);
        Assert.Contains(message, Shell.Flatten(Checker.Find(() => new Clocked(), _ => false).ToString()));
    }

    [Fact]
    public void TheJsonListsAssumptions()
    {
        VerdictAssumption expected = Assert.Single(Checker.Check(() => new Clocked()).Assumptions);
        JsonElement json = Run("check clocked --json").Json;
        JsonElement assumption = Assert.Single(json.GetProperty("assumptions").EnumerateArray());
        Assert.Equal("excusedRule", assumption.GetProperty("kind").GetString());
        Assert.Equal(expected.Subject, assumption.GetProperty("subject").GetString());
        Assert.Equal(expected.Message, assumption.GetProperty("message").GetString());
    }

    [Fact]
    public void AResultSaysThatSymmetryWasOn()
    {
        Assert.True(Shell.Run("check commit --set n=2 --symmetry --json").Json.GetProperty("symmetry").GetBoolean());
        Assert.Contains("order, with symmetry", Shell.Run("check commit --set n=2 --symmetry").Flat);
        Assert.DoesNotContain("symmetry", Shell.Run("check commit --set n=2").Flat);
    }

    [Fact]
    public void AWarningStandsBesideTheVerdict()
    {
        var result = new CheckResult { Model = nameof(Commit), Warnings = ["The disk is full."] };
        Assert.Contains("Warning: The disk is full.", result.ToString());
        Assert.Contains("Warning: The disk is full.", ReportContent.Of(result).Notes);

        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream)) ResultJson.Write(json, result, ModelBinding.Bind(Model, []));
        Assert.Equal("The disk is full.", JsonElement.Parse(stream.ToArray()).GetProperty("warnings")[0].GetString());
    }

    [BrowserFact]
    public async Task TheReportListsAssumptionsAndShowsWhatEnteredACollection()
    {
        CheckResult result = Checker.Check(() => new Clocked());
        await using Viewer report = await chromium.Open(output => HtmlReport.Write(output, result, ModelBinding.Bind(Model, [])));
        Assert.Equal(result.Assumptions.Select(assumption => assumption.Message), await report.Texts("#assumptions li:visible"));
        Assert.Equal(["must never be true · rests on 1 assumption"], await report.Texts(".verdict.open small"));
        await report.Press("End");
        Assert.Contains("seen+1 → {0, 1}", await report.Texts(".changed"));
    }

    static Printed Run(string line)
    {
        using StringWriter output = new(), error = new();
        int code = CommandLineApp.Run(line.Split(' '), [Model], output, error, TextReader.Null);
        return new(code, output.ToString(), error.ToString());
    }
}

[Agent]
sealed partial class Stopwatcher
{
    [Bounded(0, 1)] readonly BoundedSet<int> seen = new(2);

    public int Count => seen.Count;

    [TickEnd]
    void Look()
    {
#pragma warning disable CPA201 // The test is about what a result says of an excused rule.
        if (!seen.IsFull && DateTime.UtcNow.Year > 2000) seen.Add(seen.Count);
#pragma warning restore CPA201
    }
}

[AgentSystem(CheckDeadlock = false)]
public sealed partial class Clocked
{
    readonly Stopwatcher watcher = new();

    [Never] bool Overflows => watcher.Count > 2;

    [Reachable] bool Fills => watcher.Count == 2;
}
