namespace CpAgents.Distributed.Tests;

/// <summary>Prints alike whatever it holds.</summary>
sealed class Ceiling(int height)
{
    public int Height { get; } = height;
}

/// <summary>Has a property that asks the clock, which no check can see through.</summary>
[AgentSystem]
sealed partial class TimedDial(int height = 2)
{
    readonly Dial dial = new(top: 3, Flaw.None);
    readonly Ceiling ceiling = new(height);

#pragma warning disable CPA201
    [Always] bool InTime => DateTime.UtcNow.Year > dial.Value;
#pragma warning restore CPA201

    [Never] bool TooHigh => dial.Value > ceiling.Height;
}

public sealed class AssumptionTests
{
    [Theory]
    [InlineData(false, Verdict.Holds)]
    [InlineData(true, Verdict.Inconclusive)]
    public void AClusterListsAssumptionsAndIsAsStrictAsThePlainSearch(bool strict, Verdict inTime)
    {
        var options = new CheckOptions { Strict = strict };
        CheckResult result = MockCluster.Check(2, "TimedDial", options);
        Assert.NotEmpty(result.Assumptions);
        Assert.Equal(Samples.Plain("TimedDial", options).Assumptions, result.Assumptions);
        Assert.Equal((inTime, Verdict.Violated), (result["InTime"].Verdict, result["TooHigh"].Verdict));
    }

    [Fact]
    public void AClusterSaysThatSymmetryWasOn()
    {
        var options = new CheckOptions { Symmetry = true };
        CheckResult result = MockCluster.Check(2, "commit n=4", options);
        Assert.True(result.Symmetry);
        Assert.Equal(Samples.Plain("commit n=4", options).Assumptions, result.Assumptions);
    }

    [Fact]
    public void AWorkerWhoseConfigurationOnlyPrintsAlikeIsRefused()
    {
        ModelInfo real = ModelInfo.Of<TimedDial>();
        using var cluster = new MockCluster(1, models: [new(real.Type, real.Name, "", [.. real.Parameters], _ => new TimedDial(9))]);
        Assert.Contains("ceiling", Assert.Throws<ArgumentException>(() => cluster.Check("TimedDial")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AStrictFindIsNotCompleteWhileItRestsOnAnAssumption()
    {
        Assert.True(Find(strict: false).IsComplete);
        Assert.False(Find(strict: true).IsComplete);

#pragma warning disable CPA201
        static FindResult Find(bool strict) =>
            Checker.Find(() => new Dials(), _ => DateTime.UtcNow.Year < 0, options: new() { Strict = strict });
#pragma warning restore CPA201
    }
}
