namespace CpAgents.Distributed.Tests;

/// <summary>A search on a cluster that goes on from its checkpoint gives the result of one that never stopped.</summary>
public sealed class ResumeTests : IDisposable
{
    readonly CheckpointFolders folders = new();

    public void Dispose() => folders.Dispose();

    [Fact]
    public void RandomSystemsResumeOnAnotherNumberOfWorkers()
    {
        for (int seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            Samples.AssertAgreement(seed, (model, options) => MockCluster.Check(1, model, options), (model, options) =>
            {
                options = folders.Fresh(options);
                MockCluster.Check(random.Next(1, 5), model, options with { MaxStates = random.Next(1, 30) });
                return MockCluster.Check(random.Next(1, 5), model, options with { Resume = true });
            });
        }
    }

    [Theory]
    [InlineData("philosophers n=5", false)]
    [InlineData("dials n=3 flaw=Throws", false)]
    [InlineData("jams", false)]
    [InlineData("commit n=4", true)]
    public void ASearchMayBeResumedAfterEveryLevel(string model, bool symmetry)
    {
        CheckOptions options = folders.Fresh(new() { Symmetry = symmetry }) with { Resume = true };
        CheckResult whole = MockCluster.Check(1, model, new() { Symmetry = symmetry });
        for (int depth = 0; depth <= Math.Min(whole.Depth, 6); depth++)
        {
            CheckResult part = MockCluster.Check(1 + (depth % 3), model, options with { MaxDepth = depth });
            CheckResult unbroken = MockCluster.Check(1, model, new() { Symmetry = symmetry, MaxDepth = depth });
            Assert.Equal(Samples.Whole(unbroken), Samples.Whole(part));
        }

        Assert.Equal(Samples.Whole(whole), Samples.Whole(MockCluster.Check(2, model, options)));

        // The checkpoint of a search that has ended holds its answer.
        Assert.Equal(Samples.Whole(whole), Samples.Whole(MockCluster.Check(3, model, options)));
    }

    [Fact]
    public void WhatWasOnlyAssumedOfASymmetryStaysAnAssumption()
    {
        // The second search examines no state, so it knows only what the checkpoint says.
        CheckOptions options = folders.Fresh(new() { Symmetry = true, Strict = true, Resume = true });
        MockCluster.Check(1, "pumprow n=40", options);
        CheckResult resumed = MockCluster.Check(2, "pumprow n=40", options);
        Assert.Equal(("Counted", Verdict.Inconclusive), (Assert.Single(resumed.Assumptions).Subject, resumed.Verdict));
    }

    [Fact]
    public void WorkersThatAreFullHandOverToMore()
    {
        // The states are wide and compressed, and take many messages each way.
        const string Model = "dials n=5 top=8";
        CheckOptions options = folders.Fresh(new() { MemoryLimit = 1 << 20 });
        CheckResult full = MockCluster.Check(1, Model, options);
        Assert.Equal((StopReason.MemoryLimit, 0), (full.StopReason, full.Warnings.Count));

        using var more = new MockCluster(5);
        int firstLevel = int.MaxValue;
        more.Network = (_, message) =>
        {
            if (message is Request { Order: ExpandOrder order }) firstLevel = Math.Min(firstLevel, order.Level);
            return Mishap.None;
        };
        CheckResult resumed = more.Check(Model, options with { Resume = true, MemoryLimit = 2 << 20 });
        Assert.Equal(Samples.Whole(MockCluster.Check(1, Model)), Samples.Whole(resumed));
        Assert.InRange(firstLevel, full.Depth - 1, full.Depth);
    }

    [Fact]
    public void CancellingWritesACheckpoint()
    {
        using var cluster = new MockCluster(2, MockCluster.Brisk);
        using var source = new CancellationTokenSource();
        cluster.Network = (_, message) =>
        {
            if (message is not Batch { Level: 6 }) return Mishap.None;
            source.Cancel();
            return Mishap.Lost;
        };
        CheckOptions options = folders.Fresh();
        Assert.Equal(StopReason.Cancelled, cluster.Check("dials", options with { Cancellation = source.Token }).StopReason);
        options = options with { Resume = true };
        Assert.Contains("is 6 ticks deep already", Refusal("dials", options with { MaxDepth = 5 }), StringComparison.Ordinal);
        CheckResult resumed = MockCluster.Check(3, "dials", options);
        Assert.Equal(Samples.Whole(MockCluster.Check(1, "dials")), Samples.Whole(resumed));
    }

    [Fact]
    public void ADiskThatFailsAtAnyWriteLeavesAWholeCheckpoint()
    {
        const string Model = "dials n=2 top=3";
        string whole = Samples.Whole(MockCluster.Check(1, Model));
        for (int moment = 1; moment <= 12; moment++)
        {
            CheckOptions options = folders.Fresh(new() { CheckpointEvery = TimeSpan.Zero });
            int left = moment;
            CheckResult failed = MockCluster.Check(2, Model, options with { BeforeDiskWrite = Write });
            Assert.Equal((StopReason.Failure, Verdict.Inconclusive), (failed.StopReason, failed["Positive"].Verdict));
            Assert.Equal(whole, Samples.Whole(MockCluster.Check(3, Model, options with { Resume = true })));

            void Write()
            {
                left--;
                if (left == 0) throw new IOException("No space left on device");
            }
        }
    }

    [Fact]
    public void ACheckpointThatDoesNotFitIsRefusedAndLeftAsItIs()
    {
        CheckOptions options = folders.Fresh(new() { MaxDepth = 4 });
        MockCluster.Check(2, "dials", options);
        CheckOptions resume = options with { Resume = true, MaxDepth = null };
        Assert.Contains("would be overwritten", Refusal("dials", options), StringComparison.Ordinal);
        Assert.Contains("other parameters", Refusal("dials top=5", resume), StringComparison.Ordinal);
        Assert.Contains("other options", Refusal("dials", resume with { Strategy = Strategy.All }), StringComparison.Ordinal);
        Assert.Contains("is of a search on a cluster", Assert.Throws<ArgumentException>(() => Samples.Plain("dials", resume)).Message,
            StringComparison.Ordinal);

        string states = Path.Combine(options.CheckpointDirectory!, Checkpointer.StatesName);
        byte[] bytes = File.ReadAllBytes(states);
        File.WriteAllBytes(states, [.. bytes[..^1], (byte)~bytes[^1]]);
        Assert.Contains("is damaged", Refusal("dials", resume), StringComparison.Ordinal);
        File.WriteAllBytes(states, bytes);
        Assert.Equal(125, MockCluster.Check(1, "dials", resume).States);

        CheckOptions plain = folders.Fresh();
        Samples.Plain("dials", plain);
        Assert.Contains("is of a search in one process", Refusal("dials", plain with { Resume = true }), StringComparison.Ordinal);
    }

    // Never write these files anew: they stand for the checkpoints that users have.
    [Theory]
    [InlineData("format-2", "dials n=4", false)]
    [InlineData("format-2-symmetry", "commit n=4", true)]
    public void AStoredCheckpointOpens(string name, string model, bool symmetry)
    {
        CheckOptions options = folders.Fresh(new() { Symmetry = symmetry, Resume = true, AssumeSameCode = true });
        string copy = Directory.CreateDirectory(options.CheckpointDirectory!).FullName;
        foreach (string file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Stored", name)))
            File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
        Assert.Contains("is 6 ticks deep already", Refusal(model, options with { MaxDepth = 5 }), StringComparison.Ordinal);
        CheckResult whole = MockCluster.Check(1, model, new() { Symmetry = symmetry });
        Assert.Equal(Samples.Whole(whole), Samples.Whole(MockCluster.Check(3, model, options)));
    }

    static string Refusal(string model, CheckOptions options) =>
        Assert.Throws<ArgumentException>(() => MockCluster.Check(2, model, options)).Message;
}
