using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using CpAgents.Cli.Tests.Specimens;
using CpAgents.Examples;

namespace CpAgents.Cli.Tests;

public sealed partial class CheckTests : ShellTests
{
    [Theory]
    [InlineData("check COMMIT --set N=2 --strategy Interleaved --threads 2 --timeout 1.5h --memory 1gb", 0)]
    [InlineData("check philosophers", 1)]
    [InlineData("check philosophers --no-deadlock", 0)]
    [InlineData("check philosophers --fail-fast --recheck", 1)]
    [InlineData("check commit --max-states 10", 3)]
    [InlineData("check commit --max-depth 2", 3)]
    [InlineData("check dials --set bad=1 --max-depth 1", 1)]
    [InlineData("check dials --set bad=1 --set size=20", 2)]
    [InlineData("simulate commit", 0)]
    [InlineData("simulate coins --runs 50", 1)]
    [InlineData("simulate dials --set size=20", 2)]
    public void TheExitCodeFollowsTheWorstFinding(string line, int code) => Assert.Equal(code, Shell.Run(line).Code);

    [Fact]
    public void JsonKeepsItsFields() => Assert.Equal(
        """{"model":"commit","parameters":{"n":3},"options":{"strategy":"interleaved","best":0,"order":"any"},"""
        + """ "verdict":"holds","states":288,"depth":10,"complete":true,"stopReason":null,"stopMessage":null,""".TrimStart()
        + "\"seconds\":0,\"properties\":["
        + """{"name":"Deadlock","kind":"deadlock","verdict":"holds","steps":null,"loopStart":null},"""
        + """{"name":"Consistent","kind":"always","verdict":"holds","steps":null,"loopStart":null},"""
        + """{"name":"AllCommitted","kind":"reachable","verdict":"holds","steps":10,"loopStart":null}],"fault":null,"""
        + """ "coverage":{"actionsNeverTaken":[],"reactionsNeverReached":[],"triggersNeverTrue":[]}}""".TrimStart(),
        Timeless(Shell.Run("check commit --json").Output).Trim());

    [Fact]
    public void AnInterruptedSearchPrintsWhatItKnows()
    {
        Printed printed = Shell.Run("check commit --json", cancellation: new(canceled: true));
        Assert.Equal((3, "cancelled"), (printed.Code, printed.Json.GetProperty("stopReason").GetString()));
    }

    [Fact]
    public void ADeadlockSaysWhoRefusesAndWhere()
    {
        string text = Shell.Run("check philosophers --set n=2").Flat;
        Assert.Contains(
            "tick 0 philosophers[0] Take to forks[0] philosophers[0]: phase Thinking -> HasLeft forks[0]: taken false -> true tick 1",
            text);
        Assert.Matches(@"philosophers\[0\] Take to forks\[1\]: refused by forks\[1\]: the fork is taken \(Philosophers.cs:\d+\)", text);
    }

    [Fact]
    public void AFaultComesWithItsTraceAndItsValue()
    {
        string text = Shell.Run("check dials --set size=20").Flat;
        Assert.Contains("The way to the fault, which comes after 9 ticks:", text);
        Assert.Contains("This happened during Turn of dial.", text);
        Assert.Equal("10", Shell.Run("check dials --set size=20 --json").Json.GetProperty("fault").GetProperty("value").GetString());
    }

    [Fact]
    public void CoverageNamesWhatNeverHappened()
    {
        string text = Shell.Run("check dials --set stride=2").Flat;
        Assert.Contains("Actions never taken: Rest by dial", text);
        Assert.Contains("Returns: dial.Value == 1", text);
    }

    [Theory]
    [InlineData("check crossing --traces all")]
    [InlineData("check warehouse")]
    [InlineData("check talk")]
    [InlineData("simulate dials --runs 20 --set mayRest=true")]
    public void TextFitsEightyColumnsAndCannotSteerTheTerminal(string line) => Assert.All(Shell.Run(line).Output.Split('\n'), text =>
    {
        Assert.InRange(text.Length, 0, 80);
        Assert.DoesNotContain(text, char.IsControl);
    });

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void OutputIsTheSameInEveryCulture(string culture)
    {
        string[] lines = ["check TALK", "check COINS --set BIAS=0.25 --strategy INTERLEAVED --json",
            "simulate DIALS --runs 1200 --ticks 5 --set MAYREST=true --seed -1", "LIST"];
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string[] expected = [.. lines.Select(line => Timeless(Shell.Run(line).Output))];
        CultureInfo.CurrentCulture = new(culture);
        Assert.Equal(expected, lines.Select(line => Timeless(Shell.Run(line).Output)));
        Assert.DoesNotContain("", expected);
    }

    [Fact]
    public void ASimulationGivesEstimatesAndNeverSaysHolds()
    {
        string line = "simulate coins --runs 4000 --ticks 3 --seed 5 --json";
        JsonElement streak = Shell.Run(line).Json.GetProperty("properties")[1];
        Assert.InRange(0.875, streak.GetProperty("low").GetDouble() - 0.01, streak.GetProperty("high").GetDouble() + 0.01);
        Assert.Equal(streak.GetProperty("successes").GetInt32() / 4000.0, streak.GetProperty("probability").GetDouble());
        Assert.DoesNotContain("holds", Shell.Run(line).Output);
        Assert.Equal(Timeless(Shell.Run(line + " --threads 1").Output), Timeless(Shell.Run(line + " --threads 3").Output));
        Assert.Equal(3, Shell.Run("simulate dials --ticks 3 --runs 2 --json").Json.GetProperty("measures")[0].GetProperty("quantiles")
            .GetProperty("p50").GetInt32());
    }

    [Fact]
    public void ALongTraceIsAbridgedUnlessAllIsAskedFor()
    {
        Assert.Contains("920 ticks left out", Shell.Run("simulate dials --ticks 1000").Output);
        Assert.Contains("tick 500 ", Shell.Run("simulate dials --ticks 1000 --traces all").Output);
        Assert.Equal(7,
            Shell.Run("simulate dials --ticks 7 --json --traces all").Json.GetProperty("trace").GetProperty("ticks").GetArrayLength());
    }

    [Fact]
    public void TheStudyShowsBothScenariosAndTheLivelock()
    {
        using var output = new StringWriter();
        PaperStudy.Run(output);
        string[] scenarios = Shell.Flatten(output.ToString()).Split(" 2. ");
        Assert.All((string[])["yes, in 20 ticks BothEmpty: violated", "CanSwap: holds", "no WillSwap: violated", "A:0 B:0"],
            part => Assert.Contains(part, scenarios[0]));
        Assert.All((string[])["no BothEmpty: holds", "yes, in 16 ticks CanSwap: holds", "yes WillSwap: holds", "B . . . . A"],
            part => Assert.Contains(part, scenarios[1]));
        Assert.All(output.ToString().Split(output.NewLine), text => Assert.InRange(text.Length, 0, 80));
    }

    static string Timeless(string text) => Seconds().Replace(text, "0");

    [GeneratedRegex("""(?<="seconds":)[^,]+|\d+\.\d\d s""")]
    private static partial Regex Seconds();
}
