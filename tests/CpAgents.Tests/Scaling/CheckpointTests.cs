using CpAgents.Examples;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Scaling;

public sealed class CheckpointTests : IDisposable
{
    readonly Scratch scratch = new();

    CheckOptions Saving => new() { CheckpointDirectory = scratch.Path, Threads = 2 };

    CheckOptions Resuming => Saving with { Resume = true };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void RandomSystemsResumeFromAnyLimitToTheUnlimitedResult()
    {
        for (int seed = 0; seed < 48; seed++)
        {
            scratch.Dispose();
            CheckOptions options = Resuming with { Strategy = (Strategy)(seed / 4 % 4) };
            CheckOptions OnDiskIf(int bit) =>
                (seed & bit) == 0 ? options : options with { SpillDirectory = scratch.Path, MostCandidates = 6 };
            CheckResult plain = Checker.Check(() => new RandomCopies(seed), new() { Strategy = options.Strategy, Threads = 1 });
            CheckOptions limited = seed % 3 == 0
                ? OnDiskIf(1) with { MaxDepth = plain.Depth / 2 } : OnDiskIf(1) with { MaxStates = 1 + (plain.States / 2) };
            Checker.Check(() => new RandomCopies(seed), limited);
            Assert.Equal((seed, Agreement.Print(plain)), (seed, Agreement.Print(Checker.Check(() => new RandomCopies(seed), OnDiskIf(2)))));
        }
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void ASearchGetsThroughWhateverWriteEndsIt(bool spills, bool cancels)
    {
        string expected = Agreement.Print(Checker.Check(() => new Commit(4)));
        CheckOptions options = Resuming with
        {
            CheckpointEvery = TimeSpan.Zero,
            SpillDirectory = spills
            ? scratch.Path : null,
            MostCandidates = 100
        };
        for (int run = 1; ; run++)
        {
            using var cancellation = new CancellationTokenSource();
            int writes = 0;
            var stopped = new Heard();
            CheckResult result = Checker.Check(() => new Commit(4), options with
            {
                Cancellation = cancellation.Token,
                Progress = stopped,
                BeforeDiskWrite = () =>
                {
                    if (++writes != (cancels ? 4 * run : run)) return;
                    if (!cancels) throw new IOException("No space left on device");
                    cancellation.Cancel();
                    stopped.WaitForTwoReports();
                },
            });
            if (result.IsComplete)
            {
                Assert.True(run > 2);
                Assert.Equal(expected, Agreement.Print(result));
                return;
            }

            Assert.Equal((cancels ? StopReason.Cancelled : StopReason.Failure, Verdict.Inconclusive),
                (result.StopReason, result["Consistent"].Verdict));
            Assert.False(File.Exists(scratch.Head + ".new"));
        }
    }

    [Fact]
    public void ASearchThatRanOutOfMemoryResumesOnDisk()
    {
        CheckOptions options = Resuming with { MemoryLimit = 256 << 10 };
        CheckResult cut = Checker.Check(() => new Commit(6), options);
        Assert.Equal((StopReason.MemoryLimit, cut.States * 8), (cut.StopReason, new FileInfo(scratch.States).Length));
        Assert.Equal(Agreement.Print(Checker.Check(() => new Commit(6))),
            Agreement.Print(Checker.Check(() => new Commit(6), options with { SpillDirectory = scratch.Path })));
    }

    [Fact]
    public void ResumingDoesOnlyTheWorkThatIsLeft()
    {
        Checker.Check(() => new Ladder(100), Saving with { MaxDepth = 60 });
        byte[] before = File.ReadAllBytes(scratch.States);
        int writes = 0;
        Assert.Equal(101, Checker.Check(() => new Ladder(100), Resuming with { BeforeDiskWrite = () => writes++ }).States);
        Assert.Equal((61 * 8, 2), (before.Length, writes));
        Assert.Equal(before, File.ReadAllBytes(scratch.States)[..before.Length]);
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Ladder(100), Resuming with { BeforeDiskWrite = () => writes++ }).Verdict);
        Assert.Equal(2, writes);
    }

    [Fact]
    public void LivenessSymmetryFaultsAndFailFastResumeToo()
    {
        AssertResumes(() => new Crossing(distance: 2, capacity: 4), new());
        AssertResumes(() => new Commit(5), new() { Symmetry = true });
        AssertResumes(() => new Ladder(100, faultsAt: 95), new());
        AssertResumes(() => new Philosophers(6), new() { FailFast = true });
    }

    [Fact]
    public void ACheckpointOfAnotherSearchIsRefusedAndLeftAlone()
    {
        Checker.Check(() => new Ladder(100), Saving with { MaxDepth = 60 });
        string before = scratch.Contents();
        Assert.Contains("would be overwritten", Results.Refusal(() => new Ladder(100), Saving));
        Assert.Contains("another model: the system is Ladder there and Commit here", Results.Refusal(() => new Commit(), Resuming));
        Assert.Contains("top is 100 there and 101 here", Results.Refusal(() => new Ladder(101), Resuming));
        Assert.Contains("other options: the strategy is All there and Largest here",
            Results.Refusal(() => new Ladder(100), Resuming with { Strategy = Strategy.Largest }));
        Assert.Contains("the deadlock check", Results.Refusal(() => new Ladder(100), Resuming with { CheckDeadlock = false }));
        Assert.Contains("61 states already", Results.Refusal(() => new Ladder(100), Resuming with { MaxStates = 60 }));
        Assert.Contains("60 ticks deep already", Results.Refusal(() => new Ladder(100), Resuming with { MaxDepth = 59 }));
        Assert.Equal(before, scratch.Contents());
    }

    [Fact]
    public void ADamagedCheckpointIsRefusedAndLeftAlone()
    {
        Checker.Check(() => new Commit(), Saving with { MaxDepth = 4 });
        foreach (string file in (string[])[scratch.Head, scratch.States])
        {
            byte[] whole = File.ReadAllBytes(file);
            IEnumerable<byte[]?> flipped = Enumerable.Range(0, 12).Select(i =>
                whole.Select((value, at) => (byte)(at == i * (whole.Length - 1) / 11 ? value ^ 4 : value)).ToArray());
            foreach (byte[]? damaged in flipped.Concat([whole[..^1], whole[..9], [], null]))
            {
                if (damaged is null) File.Delete(file);
                else File.WriteAllBytes(file, damaged);
                string before = scratch.Contents();
                Assert.Contains("is damaged", Results.Refusal(() => new Commit(), Resuming));
                Assert.Equal(before, scratch.Contents());
            }

            File.WriteAllBytes(file, whole);
        }

        Assert.Equal(288, Checker.Check(() => new Commit(), Resuming).States);
    }

    [Fact]
    public void ASecondSearchIsKeptOutOfTheDirectory()
    {
        string? refusal = null;
        Checker.Check(() =>
            new Commit(), Saving with { BeforeDiskWrite = () => refusal ??= Results.Refusal(() => new Commit(), Resuming) });
        Assert.Contains("no other search is using", refusal);
    }

    [Fact]
    public void OptionsThatMakeNoSenseAreRefused()
    {
        Assert.Contains("need a CheckpointDirectory", Results.Refusal(() => new Commit(), new() { Resume = true }));
        Assert.Contains("only with Resume", Results.Refusal(() => new Commit(), Saving with { AssumeSameCode = true }));
        Assert.Throws<ArgumentException>(() => Checker.Find(() => new Commit(), _ => true, 1, Saving));
    }

    void AssertResumes(Func<SystemBase> factory, CheckOptions options)
    {
        scratch.Dispose();
        CheckResult plain = Checker.Check(factory, options);
        options = options with { CheckpointDirectory = scratch.Path, Resume = true };
        Assert.Equal(StopReason.DepthLimit, Checker.Check(factory, options with { MaxDepth = 3 }).StopReason);
        Assert.Equal(Agreement.Print(plain), Agreement.Print(Checker.Check(factory, options)));
        Assert.Equal(Agreement.Print(plain), Agreement.Print(Checker.Check(factory, options)));
    }

    /// <summary>Cancellation is passed on just before each report, so after two more reports the search knows of it.</summary>
    sealed class Heard : IProgress<SearchProgress>
    {
        int reports;

        public void Report(SearchProgress value) => Interlocked.Increment(ref reports);

        public void WaitForTwoReports()
        {
            for (int wanted = Volatile.Read(ref reports) + 2; Volatile.Read(ref reports) < wanted;) Thread.Sleep(5);
        }
    }
}
