using CpAgents.Examples;
using CpAgents.Tests.Limits;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Liveness;

/// <summary>Far more states than any test visits, and counterexamples near the start.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Panel(int count = 40)
{
    readonly Wheel[] switches = [.. Enumerable.Range(0, count).Select(_ => new Wheel(2))];

    [Temporal] Formula StaysInRange => Formula.Always(() => switches[0].Position < 2);

    [Eventually] bool FirstIsOn => switches[0].Position == 1;

    [Temporal]
    Formula SecondIsOn => Formula.Eventually(() => switches[1].Position == 1).Assuming(Fairness.Weak(switches[0]));
}

/// <summary>A fuse that may blow at once and for good, or count on without end.</summary>
[Agent]
sealed partial class Fuse
{
    public int Count { get; private set; }

    [TickEnd] void Burn(Choice choice) => Count = Count < 0 || (Count == 0 && choice.Below(2) == 0) ? -1 : Count + 1;
}

[AgentSystem]
sealed partial class FuseBox
{
    readonly Fuse fuse = new();

    [AlwaysReachable] bool Whole => fuse.Count >= 0;
}

public class LivenessAtLimitsTests
{
    const long SmallMemory = 4 << 20;

    [Fact]
    public void FailFastStopsAtACounterexampleNearTheStart()
    {
        CheckResult[] results = [.. Enumerable.Range(1, 2).Select(threads =>
            Checker.Check(() => new Panel(), new() { FailFast = true, Threads = threads, MemoryLimit = 1 << 30 }))];
        Assert.Equal((StopReason.Found, 2), (results[0].StopReason, results[0]["FirstIsOn"].Trace?.Steps.Count));
        Assert.Equal(Verdict.Inconclusive, results[0]["StaysInRange"].Verdict);
        Assert.Equal(Agreement.Print(results[0]), Agreement.Print(results[1]));
    }

    [Fact]
    public void TheMemoryLimitKeepsCounterexamplesAndGivesAdviceThatCanBeFollowed()
    {
        CheckResult result = Checker.Check(() => new Panel(), new() { MemoryLimit = SmallMemory });
        AssertFoundBoth(StopReason.MemoryLimit, result);
        Assert.DoesNotContain("spill", result.StopMessage, StringComparison.Ordinal);
        Assert.Contains("spill", Checker.Check(() => new Commit(9), new() { MemoryLimit = SmallMemory }).StopMessage);
    }

    [Fact]
    public void ASearchWhoseGraphDoesNotFitKeepsCounterexamplesAndItsOtherVerdicts()
    {
        CheckResult result = Checker.Check(() => new Panel(16), new() { MemoryLimit = 2 * SmallMemory, Threads = 1 });
        AssertFoundBoth(StopReason.MemoryLimit, result);
        Assert.Equal((1 << 16, Verdict.Holds), (result.States, result["Deadlock"].Verdict));
    }

    [Fact]
    public void ASearchWithATimeLimitFindsCounterexamplesWhileItRuns()
    {
        using var cancel = new CancellationTokenSource();
        var listener = new Listener(progress =>
        {
            if (progress.Violated.Count == 2) cancel.Cancel();
        });
        var options = new CheckOptions { Timeout = TimeSpan.FromHours(1), MemoryLimit = 1 << 30, Progress = listener };
        AssertFoundBoth(StopReason.Cancelled, Checker.Check(() => new Panel(), options with { Cancellation = cancel.Token }));
    }

    [Fact]
    public void ACancelledSearchJudgesItsNearestStates()
    {
        // The last look is short, so the code that it needs is compiled first.
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Panel(3)).Verdict);
        using var cancel = new CancellationTokenSource();
        var listener = new Listener(progress =>
        {
            if (progress.States > 1000) cancel.Cancel();
        });
        AssertFoundBoth(StopReason.Cancelled, Checker.Check(() => new Panel(), new() { Cancellation = cancel.Token, Progress = listener }));
    }

    [Fact]
    public void AGoalThatIsOutOfReachIsFoundAtTheMemoryLimit()
    {
        CheckResult result = Checker.Check(() => new FuseBox(), new() { MemoryLimit = SmallMemory });
        Assert.Equal((StopReason.MemoryLimit, 1), (result.StopReason, result["Whole"].Trace?.Steps.Count));
    }

    [Theory]
    [InlineData(Manners.Weak)]
    [InlineData(Manners.Strong)]
    public void ATimeLimitThatIsNotReachedChangesNothing(Manners fairness)
    {
        CheckResult plain = Checker.Check(() => new Dinner(12, true, fairness, 1));
        Assert.True(plain.States > 1 << 14, "The search is too small for a preview.");
        CheckResult timed = Checker.Check(() => new Dinner(12, true, fairness, 1), new() { Timeout = TimeSpan.FromHours(1) });
        Assert.Equal(Agreement.Print(plain), Agreement.Print(timed));
    }

    static void AssertFoundBoth(StopReason reason, CheckResult result)
    {
        Assert.Equal((reason, Verdict.Inconclusive), (result.StopReason, result["StaysInRange"].Verdict));
        Assert.Equal((2, 2), (result["FirstIsOn"].Trace?.Steps.Count, result["SecondIsOn"].Trace?.Steps.Count));
    }
}
