using CpAgents.Examples;
using CpAgents.Tests.Faults;
using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Limits;

/// <summary>Passes reports on at once, where <see cref="Progress{T}"/> would post them.</summary>
sealed class Listener(Action<SearchProgress> hear) : IProgress<SearchProgress>
{
    public void Report(SearchProgress value) => hear(value);
}

public sealed class InterruptionTests : IDisposable
{
    static readonly CheckOptions Briefly = new() { Timeout = TimeSpan.FromMilliseconds(100) };

    readonly CancellationTokenSource cancel = new();
    readonly TaskCompletionSource release = new();

    public void Dispose()
    {
        release.SetResult();
        cancel.Dispose();
    }

    [Fact]
    public void ASearchThatIsCancelledBeforeItStartsSaysNothing()
    {
        cancel.Cancel();
        AssertStopped(StopReason.Cancelled, Checker.Check(() => new Commit(3), new() { Cancellation = cancel.Token }));
    }

    [Fact]
    public void ASearchWithNoTimeSaysNothing() =>
        AssertStopped(StopReason.TimeLimit, Checker.Check(() => new Commit(3), new() { Timeout = TimeSpan.Zero }));

    [Fact]
    public void TheTimeLimitEndsAnEndlessSearch() =>
        AssertStopped(StopReason.TimeLimit, Checker.Check(() => new Stage(new Counter(int.MaxValue)), Briefly));

    [Fact]
    public void TheTimeLimitEndsAnEndlessWait() =>
        AssertStopped(StopReason.TimeLimit, Checker.Check(() => new Stage(new Waiter(long.MaxValue)), Briefly));

    [Theory]
    [InlineData(Strategy.All)]
    [InlineData(Strategy.Maximal)]
    public void TheTimeLimitEndsAnEndlessTick(Strategy strategy) => AssertStopped(StopReason.TimeLimit, Checker.Check(
        () => new Stage([.. Enumerable.Range(0, 60).Select(_ => new Counter()), new Gate(0)]).WireAllToLast(),
        Briefly with { Strategy = strategy, Order = ActionOrder.Declared }));

    [Fact]
    public void CancellingKeepsWhatWasFound()
    {
        int Script(string name, int count)
        {
            if (count == 1000) cancel.Cancel();
            return (name, count) == ("Calm", 3) ? 1 : 0;
        }

        CheckResult result = Strings.Check(Script, new() { Cancellation = cancel.Token }, () => new PuppetShow(int.MaxValue));

        Assert.Equal((StopReason.Cancelled, 3), (result.StopReason, result["Calm"].Trace?.Steps.Count));
        Assert.Equal((Verdict.Inconclusive, Verdict.Inconclusive), (result["Drifts"].Verdict, result["Ends"].Verdict));
        Assert.True(result.States >= 1000);
    }

    [Theory]
    [InlineData("Decide", "puppet.Decide", 1)]
    [InlineData("Hear", "echo.Hear", 3)]
    [InlineData("Calm", "Calm", 2)]
    public void CodeThatNeverReturnsIsNamedAndWhatWasFoundIsKept(string member, string named, int threads)
    {
        int Script(string name, int count)
        {
            if ((name, count) != (member, 3)) return 0;
            cancel.Cancel();
            return Block();
        }

        CheckResult result = Strings.Check(Script, new() { Cancellation = cancel.Token, Threads = threads });

        AssertStopped(StopReason.Cancelled, result);
        Assert.StartsWith($"{named} did not return", result.StopMessage, StringComparison.Ordinal);
        Assert.Single(result["Sets"].Trace!.Steps);
    }

    [Fact]
    public void ASemiringThatNeverReturnsIsNamed()
    {
        int Script(string name, int count)
        {
            cancel.Cancel();
            return Block();
        }

        CheckResult result = Strings.Check(Script, new() { Cancellation = cancel.Token }, () => new WhimsicalShow());

        AssertStopped(StopReason.Cancelled, result);
        Assert.StartsWith("The semiring did not return", result.StopMessage, StringComparison.Ordinal);
    }

    [Fact]
    public void TheTimeLimitHoldsWhenTheConstructorNeverReturns()
    {
        CheckResult result = Strings.Check((name, _) => name == "Constructor" ? Block() : 0, Briefly);

        AssertStopped(StopReason.TimeLimit, result);
        Assert.StartsWith("The system's constructor did not return", result.StopMessage, StringComparison.Ordinal);
    }

    [Fact]
    public void ProgressComesOnTheCallingThreadAndNamesViolationsWhileTheSearchRuns()
    {
        List<(int Thread, SearchProgress Progress)> reports = [];
        var listener = new Listener(progress =>
        {
            reports.Add((Environment.CurrentManagedThreadId, progress));
            if (progress.Violated.Contains("Calm")) cancel.Cancel();
        });

        CheckResult result = Strings.Check((name, count) => (name, count) == ("Calm", 3) ? 1 : 0,
            new() { Cancellation = cancel.Token, Progress = listener }, () => new PuppetShow(int.MaxValue));

        Assert.Equal(StopReason.Cancelled, result.StopReason);
        Assert.All(reports, report => Assert.Equal(Environment.CurrentManagedThreadId, report.Thread));
        Assert.Equal((result.States, result.Depth), (reports[^1].Progress.States, reports[^1].Progress.Depth));
    }

    [Fact]
    public void AnExceptionFromTheProgressHandlerReachesTheCaller() => Assert.Throws<InvalidOperationException>(() =>
        Checker.Check(() => new Stage(new Counter(int.MaxValue)),
            new() { Progress = new Listener(_ => throw new InvalidOperationException()) }));

    static void AssertStopped(StopReason reason, CheckResult result)
    {
        Assert.Equal((reason, Verdict.Inconclusive, false), (result.StopReason, result.Verdict, result.IsComplete));
        Assert.DoesNotContain(result.Properties, property => property.Verdict != Verdict.Inconclusive && property.Trace is null);
    }

    int Block()
    {
        release.Task.Wait(CancellationToken.None);
        return 0;
    }
}
