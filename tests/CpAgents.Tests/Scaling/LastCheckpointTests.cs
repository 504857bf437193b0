using CpAgents.Examples;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Scaling;

public sealed class LastCheckpointTests : IDisposable
{
    readonly Scratch scratch = new();

    CheckOptions OnFullDisk => new()
    {
        CheckpointDirectory = scratch.Path,
        BeforeDiskWrite = () => throw new IOException("No space left on device"),
    };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFinishedSearchKeepsItsVerdictsAndWarns(bool spills)
    {
        CheckOptions options = OnFullDisk with { SpillDirectory = spills ? scratch.Path : null };
        AssertOnlyWarns(() => new Commit(4), options);
        AssertOnlyWarns(() => new Ladder(100), options);
    }

    [Fact]
    public void LivenessIsStillJudged() => AssertOnlyWarns(() => new Crossing(distance: 2, capacity: 4), OnFullDisk);

    [Fact]
    public void ASearchThatStoppedAtAFindingOrAFaultKeepsItsReason()
    {
        AssertOnlyWarns(() => new Ladder(100, goal: 200), OnFullDisk with { FailFast = true });
        AssertOnlyWarns(() => new Ladder(100, faultsAt: 95), OnFullDisk);
    }

    [Fact]
    public void ASearchThatALimitEndedFailsSinceItCannotBeResumed()
    {
        CheckResult result = Checker.Check(() => new Commit(4), OnFullDisk with { MaxDepth = 3 });
        Assert.Equal((StopReason.Failure, Verdict.Inconclusive), (result.StopReason, result.Verdict));
    }

    [Fact]
    public void TheCheckpointBeforeTheLostOneStillResumes()
    {
        var saving = new CheckOptions { CheckpointDirectory = scratch.Path, Resume = true };
        Checker.Check(() => new Commit(4), saving with { MaxDepth = 3 });
        Assert.Single(Checker.Check(() => new Commit(4), OnFullDisk with { Resume = true }).Warnings);
        CheckResult resumed = Checker.Check(() => new Commit(4), saving);
        Assert.Equal(Agreement.Print(Checker.Check(() => new Commit(4))), Agreement.Print(resumed));
        Assert.Empty(resumed.Warnings);
    }

    void AssertOnlyWarns(Func<SystemBase> factory, CheckOptions options)
    {
        scratch.Dispose();
        CheckResult result = Checker.Check(factory, options);
        Assert.Equal(Agreement.Print(Checker.Check(factory, new() { FailFast = options.FailFast })), Agreement.Print(result));
        Assert.Matches("^The last checkpoint was not written.*No space left on device", Assert.Single(result.Warnings));
    }
}
