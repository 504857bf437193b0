using CpAgents.Examples;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Scaling;

public sealed class SpillingTests : IDisposable
{
    readonly Scratch scratch = new();
    int writes;

    CheckOptions Spilling => new() { SpillDirectory = scratch.Path, Threads = 2, BeforeDiskWrite = () => writes++ };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void RandomSystemsGiveTheVeryResultOfThePlainSearch()
    {
        for (int seed = 0; seed < 120; seed++)
        {
            var plain = new CheckOptions
            {
                Strategy = (Strategy)(seed % 4),
                Threads = 1,
                MaxStates = seed % 5 == 1 ? 1 + (seed / 3) : null,
                MaxDepth = seed % 7 == 1 ? seed % 4 : null,
            };
            CheckOptions spilling =
                plain with { SpillDirectory = scratch.Path, MostCandidates = 1 + (seed % 3 * 9), Threads = 1 + (seed / 4 % 2) };
            Assert.Equal((seed, Print(plain)), (seed, Print(spilling)));

            string Print(CheckOptions options) => Agreement.Print(Checker.Check(() => new RandomCopies(seed), options));
        }
    }

    [Fact]
    public void ASearchThatOutgrowsItsBudgetGoesOnWithinIt()
    {
        const long Budget = 256 << 10;
        Assert.Equal(StopReason.MemoryLimit, Checker.Check(() => new Commit(6), new() { MemoryLimit = Budget, Threads = 2 }).StopReason);
        CheckResult result = Checker.Check(() => new Commit(6), Spilling with { MemoryLimit = Budget });
        Assert.Equal(50_816, result.States);
        Assert.Equal(Agreement.Print(Checker.Check(() => new Commit(6))), Agreement.Print(result));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Path));
    }

    [Fact]
    public void NothingIsWrittenWhileTheStatesFit()
    {
        Assert.Equal(8_832, Checker.Check(() => new Commit(5), Spilling).States);
        Assert.Equal(0, writes);
    }

    [Theory]
    [InlineData(-1, null, null)]
    [InlineData(17_000, null, null)]
    [InlineData(-1, 15_000L, null)]
    [InlineData(-1, null, 12_345)]
    public void ADeepNarrowSearchSettlesManyLevelsAtOnce(int faultsAt, long? maxStates, int? maxDepth)
    {
        CheckResult plain = Checker.Check(() =>
            new Ladder(20_000, faultsAt, goal: 11_111), new() { MaxStates = maxStates, MaxDepth = maxDepth });
        CheckResult result = Checker.Check(() => new Ladder(20_000, faultsAt, goal: 11_111),
            Spilling with { MaxStates = maxStates, MaxDepth = maxDepth, MostCandidates = 5_000 });
        Assert.InRange(writes, 2, 1_000);
        Assert.Equal(Results.Verdicts(plain), Results.Verdicts(result));
        Assert.Equal(plain.Fault?.Trace?.Steps.Count, result.Fault?.Trace?.Steps.Count);
        if (faultsAt < 0) Assert.Equal((plain.States, plain.Depth), (result.States, result.Depth));
    }

    [Fact]
    public void PathsSurviveTheThinningOfTheirNotes()
    {
        CheckResult result = Checker.Check(() => new Ladder(30_000), Spilling with { MemoryLimit = 256 << 10 });
        Assert.Equal((30_001, 30_000), (result.States, result["AtTop"].Trace!.Steps.Count));
    }

    [Fact]
    public void FindGivesEachStateOnce()
    {
        FindResult found = Checker.Find(() => new Ladder(400), ladder =>
            ladder.Climber.Height % 40 == 1, 20, Spilling with { MostCandidates = 50 });
        Assert.Equal(Enumerable.Range(0, 10).Select(i => (40 * i) + 1), found.Matches.Select(match => match.Steps.Count));
    }

    [Fact]
    public void SymmetryAndDiskCombine() => Assert.Equal(
        Agreement.Print(Checker.Check(() => new Fleet(), new() { Symmetry = true })),
        Agreement.Print(Checker.Check(() => new Fleet(), Spilling with { Symmetry = true, MostCandidates = 100 })));

    [Fact]
    public void AFullDiskIsAFailureAndNoVerdict()
    {
        CheckResult result = Checker.Check(() => new Commit(5),
            Spilling with
            {
                MostCandidates = 500,
                BeforeDiskWrite = () =>
                _ = ++writes > 3 ? throw new IOException("No space left on device") : 0
            });
        Assert.Equal((StopReason.Failure, Verdict.Inconclusive), (result.StopReason, result["Consistent"].Verdict));
        Assert.Equal($"Writing to {scratch.Path} failed: No space left on device. Free some space there, or use another disk.",
            result.StopMessage);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Path));
    }

    [Fact]
    public void WhatCannotWorkIsRefusedBeforeTheSearch()
    {
        Assert.Contains("cannot judge WillSwap", Results.Refusal(() => new Crossing(), Spilling));
        Directory.CreateDirectory(scratch.Path);
        File.WriteAllText(scratch.Head, "a file");
        Assert.Contains("cannot be used for spilling",
            Results.Refusal(() => new Commit(), Spilling with { SpillDirectory = scratch.Head }));
        Assert.Contains("must not be empty", Results.Refusal(() => new Commit(), Spilling with { SpillDirectory = "" }));
    }
}
