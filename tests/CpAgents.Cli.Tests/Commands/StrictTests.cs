using CpAgents.Cli.Tests.Specimens;
using CpAgents.Cli.Tests.Text;

namespace CpAgents.Cli.Tests;

/// <summary>Every command that gives a verdict lists what it rests on, and withholds it under <c>--strict</c>.</summary>
public sealed class StrictTests : ShellTests
{
    [Theory]
    [InlineData("check clocked", 0)]
    [InlineData("sweep clocked", 0)]
    [InlineData("replay @refused --model clocked", 1)]
    public void AVerdictThatRestsOnAnAssumptionIsWithheld(string line, int code)
    {
        Shell.Write("refused", """{"actions": [], "choices": [{"agent": "watcher", "value": 1}]}""");
        Printed plain = Run(line);
        Assert.Equal(code, plain.Code);
        Assert.Contains("Assumed, and not proved", plain.Flat);
        Assert.Contains("\"assumptions\":[{\"kind\":\"excusedRule\"", Run(line + " --json").Output);
        Assert.Equal(3, Run(line + " --strict").Code);
    }

    [Fact]
    public void ASimulationListsWhatItsEstimatesRestOn()
    {
        Assert.Contains("Assumed, and not proved", Run("simulate clocked --out @").Flat);
        Assert.Contains("DateTime", Shell.Read("report.html"));
        Assert.Equal(1, Run("simulate clocked --json").Json.GetProperty("assumptions").GetArrayLength());
    }

    [Fact]
    public void ARunThatWasMadeStands()
    {
        Shell.Write("log", "[]\n[]");
        Assert.Equal(0, Run("replay @log --model clocked --strict").Code);
    }

    [Theory]
    [InlineData("check commit --set n=2")]
    [InlineData("sweep commit --set n=2")]
    public void AVerdictWithNoAssumptionStands(string line) => Assert.Equal(0, Shell.Run(line + " --strict").Code);

    Printed Run(string line) => Shell.Run(line, models: [ModelInfo.Of<Clocked>()]);
}
