using CpAgents.Cli.Tests.Specimens;
using CpAgents.Cli.Tests.Text;

namespace CpAgents.Cli.Tests;

/// <summary>Constraints, properties of steps and refinement in what the commands print and write.</summary>
public sealed class StepTests : ShellTests
{
    [Fact]
    public void TheTextTheJsonAndTheReportNameAConstraint()
    {
        Printed printed = Run("check hike --out @");
        Assert.Equal(0, printed.Code);
        Assert.Contains("All properties hold within IsShort.", printed.Flat);
        Assert.Contains("IsShort: cut the search", Shell.Read("report.html"));
        Assert.Contains("\"constraints\":[{\"name\":\"IsShort\",\"cut\":true}]", Run("check hike --json").Output);
        Assert.Contains("IsShort", Run("sweep hike --set longest=1").Flat);
    }

    [Fact]
    public void AViolatedRefinementIsExplainedSavedAndReplayed()
    {
        const string Explanation = "Stroll could only have stayed, or taken one of these steps";
        Printed printed = Run("check hike --set longest=2 --out @");
        Assert.Equal(1, printed.Code);
        Assert.Contains(Explanation, printed.Flat);
        Assert.Contains(Explanation, Shell.Read("report.html"));
        Assert.Contains(Explanation, Run("check hike --set longest=2 --json").Output);
        Assert.Contains(Explanation, Run("replay @Strolls.trace.json").Flat);
    }

    [Fact]
    public void ASimulationJudgesStepsAndListsNoConstraint()
    {
        Printed printed = Run("simulate hike --set longest=2 --ticks 10 --runs 5 --out @");
        Assert.Equal(1, printed.Code);
        Assert.Contains("the simpler system cannot follow", printed.Flat);
        Assert.DoesNotContain("IsShort", printed.Flat);
    }

    [Fact]
    public void AnExportedGraphHasTheStatesWithinTheConstraints()
    {
        Run("check hike --export aut --out @");
        Assert.StartsWith("des (0, 3, 4)", Shell.Read("graph.aut"));
    }

    [Fact]
    public void TheReportShowsWhatAReactionTakesAndWhatTheSystemChose()
    {
        Assert.Equal(1, Shell.Run("check regulator --set ki=0 --out @", models: [ModelInfo.Of<Examples.Regulator>()]).Code);
        Assert.Contains("\"takes\":\"WaterLevel\"", Shell.Read("report.html"));
        Assert.Contains("Begin chose", Shell.Read("report.html"));
        Assert.Equal(1, Shell.Run("replay @Settles.trace.json", models: [ModelInfo.Of<Examples.Regulator>()]).Code);
    }

    Printed Run(string line) => Shell.Run(line, models: [ModelInfo.Of<Hike>()]);
}
