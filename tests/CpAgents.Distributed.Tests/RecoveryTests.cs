namespace CpAgents.Distributed.Tests;

/// <summary>A search with a checkpoint that loses workers gives the result of one that loses none.</summary>
public sealed class RecoveryTests : IDisposable
{
    readonly CheckpointFolders folders = new();

    public void Dispose() => folders.Dispose();

    [Theory]
    [InlineData("dials n=3 top=2", false, null)]
    [InlineData("dials n=4", false, 100)]
    [InlineData("dials flaw=Overflows", false, null)]
    [InlineData("philosophers n=4", false, null)]
    [InlineData("commit n=4", true, null)]
    public void WorkersMayDieAtSeededMoments(string model, bool symmetry, int? mostStates)
    {
        var options = new CheckOptions { Symmetry = symmetry, MaxStates = mostStates };
        string whole = Samples.Whole(MockCluster.Check(1, model, options));
        int recoveries = 0;
        for (int seed = 0; seed < 8; seed++)
        {
            CheckResult result = CheckWithDeaths(seed, model, options, mostMessages: 100);
            Assert.Equal(whole, Samples.Whole(result));
            recoveries += Recoveries(result);
        }

        Assert.InRange(recoveries, 8, 16);
    }

    [Fact]
    public void RandomSystemsAgreeWithTheReferenceAlthoughWorkersDie()
    {
        for (int seed = 200; seed < 216; seed++)
        {
            Samples.AssertAgreement(seed, (model, options) => CheckWithDeaths(seed, model, options, mostMessages: 50),
                (model, options) => MockCluster.Check(1, model, options));
        }
    }

    [Theory]
    [InlineData(nameof(OpenOrder))]
    [InlineData(nameof(ExpandOrder))]
    [InlineData(nameof(ParentOrder))]
    [InlineData(nameof(HistogramOrder))]
    [InlineData(nameof(FetchOrder))]
    [InlineData(nameof(LoadOrder))]
    public void TheFirstWorkerMayDieAtEveryKindOfOrder(string kind)
    {
        CheckOptions options = folders.Fresh(new() { CheckpointEvery = TimeSpan.Zero, Resume = true, MaxStates = 100 });
        MockCluster.Check(2, "dials n=4", options with { MaxDepth = 1 });
        using var cluster = new MockCluster(3, MockCluster.Brisk);
        cluster.Network = (_, message) =>
        {
            if (message is Request request && request.Order.GetType().Name == kind) cluster.Kill(0);
            return Mishap.None;
        };
        CheckResult result = cluster.Check("dials n=4", options);
        Assert.Equal(Samples.Whole(MockCluster.Check(1, "dials n=4", new() { MaxStates = 100 })), Samples.Whole(result));
        Assert.Matches("^The worker at mock0 was lost: .* The search went back to its checkpoint of", Assert.Single(result.Warnings));
        Assert.Equal(["mock1", "mock2"], result.Workers.Select(worker => worker.Address));
        Assert.All(cluster.Services, service => Assert.Null(service.Current));
    }

    [Fact]
    public void ACheckpointThatALossInterruptedIsWrittenAgainWhole()
    {
        // With little memory a level takes several messages, so the worker dies when a part of it is in the file.
        CheckOptions options = folders.Fresh(new() { CheckpointEvery = TimeSpan.Zero, MemoryLimit = 1 << 20 });
        using var cluster = new MockCluster(3, MockCluster.Brisk);
        int fullMessages = 0;
        cluster.Network = (worker, message) =>
        {
            if (worker == 1 && fullMessages > 0 && message is Request { Order: FetchOrder }) cluster.Kill(1);
            if (worker == 1 && message is Request { Order: FetchOrder fetch } && fetch.Count == Shard.BatchStates(1 << 20, 3, 1))
                fullMessages++;
            return Mishap.None;
        };
        Assert.Equal(1, Recoveries(cluster.Check("commit n=5", options with { MaxDepth = 12 })));
        CheckResult resumed = MockCluster.Check(2, "commit n=5", options with { Resume = true });
        Assert.Equal(Samples.Whole(MockCluster.Check(1, "commit n=5")), Samples.Whole(resumed));
    }

    [Theory]
    [InlineData(true, "Workers have now failed 5 times within one level.")]
    [InlineData(false, "could not go on. No mock answers.")]
    public void ASearchThatCannotGoOnKeepsItsFindingsAndItsCheckpoint(bool comesBack, string expected)
    {
        CheckOptions options = folders.Fresh(new() { CheckpointEvery = TimeSpan.Zero });
        using var cluster = new MockCluster(1, MockCluster.Brisk);
        cluster.Network = (worker, message) =>
        {
            if (message is not Request { Order: ExpandOrder { Level: 4 } }) return Mishap.None;
            if (comesBack) cluster.Restart(worker);
            else cluster.Kill(worker);
            return Mishap.None;
        };
        CheckResult result = cluster.Check("dials", options);
        Assert.Equal((StopReason.Failure, Verdict.Violated, Verdict.Inconclusive),
            (result.StopReason, result["Three"].Verdict, result["Positive"].Verdict));
        Assert.EndsWith($"{expected} Go on from the checkpoint with --resume.", result.StopMessage, StringComparison.Ordinal);
        CheckResult resumed = MockCluster.Check(2, "dials", options with { Resume = true });
        Assert.Equal(Samples.Whole(MockCluster.Check(1, "dials")), Samples.Whole(resumed));
    }

    [Fact]
    public void SurvivorsThatCannotHoldTheStatesGiveNoVerdict()
    {
        using var cluster = new MockCluster(4, MockCluster.Brisk);
        cluster.Network = (_, message) =>
        {
            for (int worker = 1; worker < 4 && message is Request { Order: ExpandOrder { Level: 17 } }; worker++) cluster.Kill(worker);
            return Mishap.None;
        };
        CheckResult result = cluster.Check("commit n=6", folders.Fresh(new() { MemoryLimit = 1 << 20, CheckpointEvery = TimeSpan.Zero }));
        Assert.Equal((StopReason.MemoryLimit, Verdict.Inconclusive), (result.StopReason, result.Verdict));
    }

    static int Recoveries(CheckResult result) => result.Warnings.Count(warning => warning.Contains("went back", StringComparison.Ordinal));

    /// <summary>Two of four workers die, or forget their states, each at a message that the seed picks.</summary>
    CheckResult CheckWithDeaths(int seed, string model, CheckOptions options, int mostMessages)
    {
        var random = new Random(seed);
        int[] moments = [random.Next(1, mostMessages), random.Next(1, mostMessages) + mostMessages];
        int[] victims = [seed % 4, (seed + random.Next(1, 4)) % 4];
        bool comesBack = random.Next(3) == 0;
        using var cluster = new MockCluster(4, MockCluster.Brisk with { Hold = TimeSpan.FromMilliseconds(10) });
        int messages = 0;
        cluster.Network = (_, _) =>
        {
            int death = Array.IndexOf(moments, Interlocked.Increment(ref messages));
            if (death >= 0 && comesBack) cluster.Restart(victims[death]);
            else if (death >= 0) cluster.Kill(victims[death]);
            return Mishap.None;
        };

        // Without a checkpoint after each level, the levels since the last one are searched again.
        return cluster.Check(model, folders.Fresh(options with { CheckpointEvery = random.Next(2) == 0 ? TimeSpan.Zero : null }));
    }
}
