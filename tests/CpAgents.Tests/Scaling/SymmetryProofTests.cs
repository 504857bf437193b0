using CpAgents.Examples;
using CpAgents.Tests.Scaling.Pumps;

namespace CpAgents.Tests.Scaling;

/// <summary>A claim of symmetry is proved, refuted, or listed as an assumption.</summary>
public sealed class SymmetryProofTests : IDisposable
{
    /// <summary>With so little memory a proof gives up after few cases, which keeps the tests of its limits short.</summary>
    const long LittleMemory = 32 << 20;

    static readonly CheckOptions Symmetric = new() { Symmetry = true, Threads = 2 };

    readonly Scratch scratch = new();

    CheckOptions Resuming => Symmetric with { CheckpointDirectory = scratch.Path, Resume = true };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheExamplesAreProved()
    {
        foreach (Func<SystemBase> model in (Func<SystemBase>[])[() => new Commit(20), () => new Fleet(), () => new Fleet(robots: 7)])
        {
            CheckResult result = Checker.Check(model, Symmetric with { MaxStates = 5000 });
            Assert.True(result.Symmetry);
            Assert.Empty(result.Assumptions);
            Assert.Empty(result.Warnings);
        }
    }

    [Fact]
    public void ChameneosIsProvedAndReduced()
    {
        CheckResult result = Checker.Check(() => new Published.Chameneoses.Chameneos(), Symmetric with { Strict = true });
        Assert.Equal((Verdict.Holds, 1887), (result.Verdict, result.States));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void ASemiringThatRoundsInTheOrderOfTheAgentsIsRefuted()
    {
        Assert.Empty(Checker.Check(() => new Auction(0.5, 0.25, 0.125), Symmetric).Assumptions);
        Assert.Contains("a tick differs", Results.Refusal(() => new Auction(0.1, 0.2, 0.3), Symmetric));
    }

    [Fact]
    public void AStepThatMindsTheOrderToNoEffectIsNoFalseClaim()
    {
        CheckResult result = Checker.Check(() => new Vetoed(), Symmetric with { Strict = true });
        Assert.Equal((Verdict.Holds, 4), (result.Verdict, result.States));
    }

    [Fact]
    public void AFaultBehindAPeersRefusalIsNotPassedOver()
    {
        // The representative of the first system has the exception first, and that of the second has the refusal first.
        Assert.NotNull(Checker.Check(() => new Valves(), Symmetric).Fault);
        Assert.Contains("It leaks", Results.Refusal(() => new ReversedValves(), Symmetric));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(7)]
    public void ASlipInADeepStateIsRefutedWithTheDifference(int pumps)
    {
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Station(pumps, missesLast: true)).Verdict);
        string refusal = Results.Refusal(() => new Station(pumps, missesLast: true), Symmetric);
        Assert.Matches(@"with pumps\[\d\] in the place of pumps\[\d\], a tick differs in what it does to tank\.Level", refusal);
        Assert.Contains("tank.Level = 100", refusal);
    }

    [Fact]
    public void AStepThatGoesByPositionIsProvedOnItsLocalStates()
    {
        CheckResult result = Checker.Check(() => new Station(n: 9, full: 20), Symmetric with { Strict = true });
        Assert.Equal(Verdict.Holds, result.Verdict);
        Assert.Empty(result.Assumptions);
    }

    [Fact]
    public void AStepWithTooManyCasesIsAnAssumption()
    {
        CheckOptions options = Symmetric with { MemoryLimit = LittleMemory };
        CheckResult result = Checker.Check(() => new Station(n: 40, full: 8), options with { Strict = true });
        VerdictAssumption assumption = Assert.Single(result.Assumptions);
        Assert.Equal((AssumptionKind.UnprovedSymmetry, "Tank.Flow"), (assumption.Kind, assumption.Subject));
        Assert.Contains("of PumpModels.cs", assumption.Message);
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
    }

    [Fact]
    public void WhatIsNotProvedIsStillSampled() => Assert.Contains("tank.Level",
        Results.Refusal(() => new Station(n: 40, full: 8, missesLast: true), Symmetric with { MemoryLimit = LittleMemory }));

    [Fact]
    public void APropertyWithTooManyImagesIsAnAssumptionUnlessATraceDecidesIt()
    {
        Assert.Empty(Checker.Check(() => new PumpRow(10), Symmetric).Assumptions);
        CheckResult result = Checker.Check(() => new PumpRow(40), Symmetric with { MemoryLimit = LittleMemory });
        Assert.Equal(Verdict.Holds, result.Verdict);
        Assert.Equal("Counted", Assert.Single(result.Assumptions).Subject);
    }

    [Fact]
    public void AQuestionIsProvedLikeAProperty()
    {
        FindResult found = Checker.Find(() => new Climbers(), system => system.All.Any(one => one.Height == 9), options: Symmetric);
        Assert.True(found.IsComplete);
        Assert.Empty(found.Assumptions);
        Assert.Throws<ArgumentException>(() => Checker.Find(() => new Climbers(), system => system.All[2].Height == 2, options: Symmetric));
    }

    [Fact]
    public void ACertificateCountsOnlyIfTheSystemsFieldsTreatTheAgentsAlike()
    {
        Assert.Contains("OnlySpare changes its value", Results.Refusal(() => new NamedPumps(), Symmetric));
        Assert.Contains("OnlyRight changes its value", Results.Refusal(() => new TwoRows(), Symmetric));
        Assert.Contains("OnlyWatched changes its value", Results.Refusal(() => new WatchedPump(), Symmetric));
    }

    [Fact]
    public void ConfigurationAndCapacitiesAreComparedAsValues()
    {
        Assert.Empty(Checker.Check(() => new RatedPumps(), Symmetric).Warnings);
        string refusal = Results.Refusal(() => new RatedPumps(limit: 3), Symmetric);
        Assert.Matches(@"pumps\[0\]\.rating is .*2.*, but pumps\[1\]\.rating is .*3", refusal);
        Assert.Contains("pumps[1].seen differ in length", Results.Refusal(() => new RatedPumps(capacity: 1), Symmetric));
    }

    [Fact]
    public void AFieldThatKeepsTheAgentsApartIsPointedOut()
    {
        CheckResult result = Checker.Check(() => new Street(), Symmetric);
        Assert.Matches(@"or nothing: neighbours\[0\]\.Others never changes.*BoundedSet", Assert.Single(result.Warnings));
        Assert.Contains("pumps[0].Serial never changes", Assert.Single(Checker.Check(() => new RatedPumps(serial: 1), Symmetric).Warnings));
    }

    [Fact]
    public void AResumedSearchRefutesWhatAFreshOneDoes()
    {
        CheckResult stopped = Checker.Check(() => new Station(missesLast: true), Resuming with { MaxStates = 200 });
        Assert.Equal(StopReason.StateLimit, stopped.StopReason);
        Assert.Contains("tank.Level", Results.Refusal(() => new Station(missesLast: true), Resuming));
        Assert.Contains("tank.Level", Results.Refusal(() => new Station(missesLast: true), Resuming with { RecheckEveryStep = true }));
    }

    [Fact]
    public void ACheckpointRemembersWhatIsNotProved()
    {
        CheckOptions options = Resuming with { MemoryLimit = LittleMemory };
        CheckResult first = Checker.Check(() => new PumpRow(40), options);
        Assert.NotEmpty(first.Assumptions);
        Assert.Equal(first.Assumptions, Checker.Check(() => new PumpRow(40), options).Assumptions);
    }

    [Fact]
    public void ACheckpointRemembersWhichFieldsChanged()
    {
        Checker.Check(() => new Fleet(2, 2, 2), Resuming);
        Assert.Empty(Checker.Check(() => new Fleet(2, 2, 2), Resuming).Warnings);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void StatesThatWereOnlySampledAreProvedOnResuming(bool hasRecord)
    {
        // The checkpoint is made by hand, as a search that took the false claim on trust would have left it.
        Checker.Check(() => new Station(missesLast: true), Resuming with { MaxStates = 200 });
        Checkpoint stopped = Checkpoint.Parse(File.ReadAllBytes(scratch.Head));
        using var finished = new Scratch();
        Checker.Check(() => new Station(), Resuming with { CheckpointDirectory = finished.Path });
        Checkpoint forged = Checkpoint.Parse(File.ReadAllBytes(finished.Head)) with
        {
            Fingerprint = stopped.Fingerprint,
            SymmetryRecord = hasRecord ? ["examined", "unproved Tank.Flow"] : [],
        };
        File.WriteAllBytes(finished.Head, forged.ToBytes());
        CheckOptions options = Resuming with { CheckpointDirectory = finished.Path, RecheckEveryStep = hasRecord };
        Assert.Contains("tank.Level", Results.Refusal(() => new Station(missesLast: true), options));
    }
}
