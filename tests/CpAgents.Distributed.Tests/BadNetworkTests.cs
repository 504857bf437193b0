namespace CpAgents.Distributed.Tests;

public sealed class BadNetworkTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void RepeatedLostAndLateMessagesChangeNothing(int seed)
    {
        // Little memory makes small batches, so that each level has many.
        var options = new CheckOptions { MemoryLimit = 1 << 20, Threads = 1 };
        var random = new Random(seed);
        using var cluster = new MockCluster(3, MockCluster.Brisk);
        cluster.Network = (_, _) =>
        {
            lock (random) return random.Next(12) is <= (int)Mishap.Late and int mishap ? (Mishap)mishap : Mishap.None;
        };
        Assert.Equal(Agreement.Print(MockCluster.Check(1, "commit n=5")), Agreement.Print(cluster.Check("commit n=5", options)));
    }

    [Fact]
    public void ABatchThatNeverArrivesLeavesTheSearchInconclusive()
    {
        using var cluster = new MockCluster(2, MockCluster.Brisk with { Silence = TimeSpan.FromSeconds(2) });
        cluster.Network = (worker, message) => worker == 1 && message is Batch { Level: 4 } ? Mishap.Lost : Mishap.None;
        AssertFailure(cluster.Check("commit"), "The worker at mock0 lost the worker at mock1: it has not answered for 2 s.");
    }

    [Theory]
    [InlineData(true, "its connection is broken")]
    [InlineData(false, "it has not answered for 2 s")]
    public void ALostWorkerIsNamed(bool isRejected, string reason)
    {
        using var cluster = new MockCluster(3, MockCluster.Brisk with { Silence = TimeSpan.FromSeconds(2) });
        cluster.Network = (worker, message) => worker != 2 || message is not Request { Number: >= 4 } ? Mishap.None
            : isRejected ? Mishap.Rejected : Mishap.Lost;
        AssertFailure(cluster.Check("commit"), $"The worker at mock2 was lost: {reason}.");
    }

    [Fact]
    public void AWorkerThatForgetsItsStatesAtAnyMomentGivesNoWrongVerdict()
    {
        CheckResult whole = Samples.Plain("dials n=2 top=3");
        for (int moment = 3; moment < 40; moment++)
        {
            using var cluster = new MockCluster(2, MockCluster.Brisk);
            int left = moment;
            cluster.Network = (worker, _) =>
            {
                if (worker == 1 && Interlocked.Decrement(ref left) == 0) cluster.Restart(1);
                return Mishap.None;
            };
            CheckResult result = cluster.Check("dials n=2 top=3");
            if (result.IsComplete) Assert.Equal(Samples.Summary(whole), Samples.Summary(result));
            else Assert.Equal((StopReason.Failure, Verdict.Inconclusive), (result.StopReason, result["Positive"].Verdict));
            Assert.All(result.Properties,
                property => Assert.Contains(property.Verdict, new[] { Verdict.Inconclusive, whole[property.Name].Verdict }));
        }
    }

    [Fact]
    public void ASlowReceiverHoldsItsSenderBack()
    {
        using var cluster = new MockCluster(2, MockCluster.Brisk with { Silence = TimeSpan.FromSeconds(2) });
        HashSet<int> sent = [];
        cluster.Network = (worker, message) =>
        {
            if (worker != 1 || message is not Batch { Level: 10 } batch) return Mishap.None;
            lock (sent) sent.Add(batch.Number);
            return Mishap.Lost;
        };
        Assert.Equal(StopReason.Failure, cluster.Check("commit n=6", new() { MemoryLimit = 2 << 20, Threads = 1 }).StopReason);
        lock (sent) Assert.Equal(Outbox.Window, sent.Count);
    }

    [Fact]
    public void ASecondCheckIsRefusedWhileTheWorkersAreBusy()
    {
        using var cluster = new MockCluster(2, MockCluster.Brisk with { GiveWay = TimeSpan.FromSeconds(2) });
        using var source = new CancellationTokenSource();
        Exception? refusal = null;
        var second = new Trigger(progress => progress.Depth > 6, () =>
        {
            refusal = Record.Exception(() => cluster.Check("commit"));
            source.Cancel();
        });
        var first = cluster.Check("dials n=1 top=2000000000", new() { Cancellation = source.Token, Progress = second, Threads = 1 });
        Assert.Equal(StopReason.Cancelled, first.StopReason);
        Assert.Contains("is busy with another search", Assert.IsType<ArgumentException>(refusal).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ASearchWhoseCallerIsGoneIsFreed(bool givesWay)
    {
        TimeSpan soon = TimeSpan.FromSeconds(2);
        Timeouts timeouts = givesWay ? new() { GiveWay = soon } : new() { Lease = soon };
        using var cluster = new MockCluster(1, timeouts);
        (MemoryBudget? budget, long used) = (null, 0);
        cluster.Network = (_, message) =>
        {
            if (message is not (Guid or Request { Number: > 12 })) return Mishap.None;
            if (budget is null) used = (budget = cluster.Services[0].Current!.Budget).Used;
            return Mishap.Rejected;
        };
        Assert.Equal(StopReason.Failure, cluster.Check("commit n=6").StopReason);

        cluster.Network = (_, _) => Mishap.None;
        if (givesWay) Assert.Equal(288, cluster.Check("commit").States);
        Samples.Eventually(() => cluster.Services[0].Current is null && budget!.Used < used);
    }

    static void AssertFailure(CheckResult result, string message)
    {
        Assert.Equal((StopReason.Failure, Verdict.Inconclusive), (result.StopReason, result.Verdict));
        Assert.StartsWith(message, result.StopMessage, StringComparison.Ordinal);
    }
}
