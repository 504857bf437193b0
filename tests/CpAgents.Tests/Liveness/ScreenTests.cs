using CpAgents.Examples;

namespace CpAgents.Tests.Liveness;

/// <summary>Graphs that are large enough for the threads to sweep.</summary>
public class ScreenTests
{
    [Theory]
    [InlineData(13, Manners.Strong, Verdict.Holds)]
    [InlineData(12, Manners.Weak, Verdict.Violated)]
    public void ALargeGraphGivesTheVerdictOfThePlainAutomaton(int n, Manners fairness, Verdict verdict)
    {
        CheckOptions[] ways = [new() { Threads = 3 }, new() { Threads = 1, PlainAutomata = true }];
        foreach (CheckOptions options in ways)
            Assert.Equal(verdict, Checker.Check(() => new Dinner(n, true, fairness, 1), options)["NobodyStarves"].Verdict);
    }

    // The loop closes only after more nodes than the first looks cover, so the screen runs before the lasso is found.
    [Fact]
    public void TheScreenLetsAFarCounterexampleThrough() =>
        Assert.Equal(70_000, Checker.Check(() => new Wheels(Case.LongLoop, 70_000))["Claim"].Trace?.Steps.Count);
}
