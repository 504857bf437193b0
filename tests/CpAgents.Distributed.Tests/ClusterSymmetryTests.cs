namespace CpAgents.Distributed.Tests;

/// <summary>A claim of symmetry is no less proved on a cluster, where only the workers see the states.</summary>
public sealed class ClusterSymmetryTests
{
    static readonly CheckOptions Symmetric = new() { Symmetry = true, Threads = 1 };

    [Fact]
    public void ATrueClaimIsProved()
    {
        CheckResult result = MockCluster.Check(2, "station full=10", Symmetric with { Strict = true });
        Assert.Equal(Verdict.Holds, result.Verdict);
        Assert.Empty(MockCluster.Check(2, "fleet robots=2", Symmetric).Warnings);
    }

    [Fact]
    public void AFalseClaimIsRefuted() => Assert.Contains("Tank.Flow tells them apart",
        Assert.Throws<ArgumentException>(() => MockCluster.Check(2, "station full=10 missesLast=true", Symmetric)).Message);

    [Fact]
    public void WhatAWorkerCannotProveIsAnAssumption()
    {
        CheckResult result = MockCluster.Check(2, "pumprow n=40", Symmetric with { Strict = true });
        Assert.Equal("Counted", Assert.Single(result.Assumptions).Subject);
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
    }
}
