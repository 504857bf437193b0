using CpAgents.Examples;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Liveness;

public class TemporalTests
{
    [Theory]
    [InlineData(true, Manners.None, Verdict.Violated)]
    [InlineData(true, Manners.Weak, Verdict.Violated)]
    [InlineData(true, Manners.Strong, Verdict.Holds)]
    [InlineData(false, Manners.Strong, Verdict.Violated)]
    public void NobodyStarvesOnlyAtAnAsymmetricTableUnderStrongFairness(bool asymmetric, Manners fairness, Verdict verdict) =>
        Assert.Equal(verdict, Checker.Check(() => new Dinner(5, asymmetric, fairness))["NobodyStarves"].Verdict);

    [Fact]
    public void WithoutFairnessOnePhilosopherEatsOverAndOver()
    {
        RunTrace lasso = Checker.Check(() => new Dinner(fairness: Manners.None))["NobodyStarves"].Trace!;
        Assert.Equal((0, 3), (lasso.LoopStart, lasso.Steps.Count));
    }

    [Fact]
    public void AtASymmetricTableTheFairCounterexampleIsTheDeadlock()
    {
        RunTrace lasso = Checker.Check(() => new Dinner(4, asymmetric: false, Manners.Strong))["NobodyStarves"].Trace!;
        Assert.Equal((4, "idle"), (lasso.LoopStart, lasso.Steps[^1].ToString()));
    }

    [Theory]
    [InlineData(Manners.Weak, Verdict.Violated)]
    [InlineData(Manners.Strong, Verdict.Holds)]
    public void VerdictsAndLassosAreTheSameOnAnyNumberOfThreads(Manners fairness, Verdict verdict)
    {
        CheckResult[] results = [.. Enumerable.Range(1, 3)
            .Select(threads => Checker.Check(() => new Dinner(11, true, fairness, 2), new() { Threads = threads }))];
        Assert.Equal(verdict, results[0]["NobodyStarves"].Verdict);
        Assert.Single(results.Select(Agreement.Print).Distinct());
    }

    [Fact]
    public void TheCrossingHasBlockingConfigurationsUnlessItHasTheProtocol()
    {
        PropertyResult blocked = Checker.Check(() => new Standoff())["CanStillSwap"];
        Assert.Equal((Verdict.Violated, null), (blocked.Verdict, blocked.Trace!.LoopStart));
        Assert.Equal(Verdict.Holds, Checker.Check(() => new Standoff(protocol: true)).Verdict);
    }

    [Fact]
    public void AFaultySonarCrashesTheBuggyAndTheTraceShowsTheChoice()
    {
        Assert.Contains(Checker.Check(() => new Parking())["Crash"].Trace!.Steps.SelectMany(step => step.Choices),
            choice => choice is { Member: "Reflect", Value: "true" });
        Assert.Equal(Verdict.Holds, Checker.Check(() => new Parking(miss: 0, slip: 0)).Verdict);
    }

    [Fact]
    public void ALoopOfTwentyThousandTicksIsFoundWhole()
    {
        RunTrace lasso = Checker.Check(() => new Wheels(Case.LongLoop, 20_000))["Claim"].Trace!;
        Assert.Equal((0, 20_000), (lasso.LoopStart, lasso.Steps.Count));
    }

    [Fact]
    public void ADeadlineIsExactToTheTick()
    {
        Assert.Equal(Verdict.Holds, Checker.Check(() => new Wheels(Case.InTime, 300)).Verdict);
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Wheels(Case.Late, 300)).Verdict);
    }

    [Fact]
    public void FairnessWorksForMoreThanSixtyFourAgents()
    {
        Assert.Equal(Verdict.Holds, Checker.Check(() => new Wheels(Case.EachTurnsFairly, 1, 70)).Verdict);
        RunTrace lasso = Checker.Check(() => new Wheels(Case.EachTurns, 1, 70))["Claim"].Trace!;
        string[] loop = [.. lasso.Steps.Skip(lasso.LoopStart!.Value).Select(step => step.Actions[0].Actor)];
        Assert.Equal((69, 69), (loop.Length, loop.Except(["wheels[0]"]).Count()));
    }

    [Fact]
    public void TriggersThatAreNeverTrueAreReported()
    {
        CheckResult result = Checker.Check(() => new Wheels(Case.Vacuous));
        Assert.Equal(Verdict.Holds, result.Verdict);
        Assert.Equal(["Claim: wheels[0].Position == size", "Claim: (at 1) and (next (at 3))"],
            result.Coverage.TriggersNeverTrue.Select(trigger => trigger.ToString()));
    }

    [Theory]
    [InlineData((int)Case.Nested, "Claim has Assuming inside another operator")]
    [InlineData((int)Case.Stranger, "Claim names an agent that the system does not hold")]
    [InlineData((int)Case.WrongAction, "Claim names Take by wheels[0], but there is no such [Action] method")]
    [InlineData((int)Case.NegativeBound, "A bound must be 0 or more ticks, not -1")]
    [InlineData((int)Case.Null, "Claim is null")]
    public void AFaultyFormulaIsAFaultThatSaysWhy(int which, string message)
    {
        CheckResult result = Checker.Check(() => new Wheels((Case)which));
        Assert.Contains(message, result.Fault!.Message, StringComparison.Ordinal);
        Assert.Equal(Verdict.Inconclusive, result["Claim"].Verdict);
        Assert.Contains(message, Simulator.Run(() => new Wheels((Case)which)).Fault!.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void APredicateThatThrowsIsAFaultWithItsTrace()
    {
        ModelFault fault = Checker.Check(() => new Wheels(Case.Throws)).Fault!;
        Assert.Equal(("Claim", 3), (fault.Member, fault.Trace!.Steps.Count));
    }

    [Fact]
    public void FailFastJudgesNothingAfterTheFirstViolation()
    {
        CheckResult result = Checker.Check(() => new Wheels(Case.LongLoop), new() { FailFast = true });
        Assert.Equal((StopReason.Found, Verdict.Violated, Verdict.Inconclusive),
            (result.StopReason, result["Claim"].Verdict, result["Starts"].Verdict));
    }

    [Fact]
    public void RunningOutOfMemoryWhileJudgingLeavesTheSearchsVerdictsWhole()
    {
        CheckResult result = Checker.Check(() => new Wheels(Case.InTime, 5000), new() { MemoryLimit = 16 << 20, Threads = 1 });
        Assert.Equal((StopReason.MemoryLimit, Verdict.Holds, Verdict.Inconclusive),
            (result.StopReason, result["Deadlock"].Verdict, result["Claim"].Verdict));
    }
}
