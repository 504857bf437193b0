using CpAgents.Messaging;

namespace CpAgents.Tests.Messaging;

/// <summary>Honest models in which a network could leave out a run or a message, and so let a false claim hold.</summary>
public sealed class MissedRunTests
{
    static readonly NetworkOptions Small = new() { Capacity = 2 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AMessageMayBeLateAlthoughNothingElseHappens(bool isTimed) =>
        Assert.True(IsReachable(() => new RemoteSite(Small, isTimed ? new() : null), site => IsOver(site) && !site.Valve.IsShut));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ANodeThatMayCrashNeedNot(bool isTimed) => Assert.True(IsReachable(
        () => new RemoteSite(Small with { MaxCrashed = 1 }, isTimed ? new() : null, sends: false),
        site => IsOver(site) && !site.Valve.HasCrashed));

    [Fact]
    public void ATimerWithoutTimingMayBeLate() => Assert.True(
        IsReachable(() => new RemoteSite(Small with { Timers = 1 }, sends: false), site => IsOver(site) && !site.Valve.HasWoken));

    [Theory]
    [InlineData(false, Verdict.Holds)]
    [InlineData(true, Verdict.Violated)]
    public void WhereTimeChangesNothingANetworkWaitsOnlyIfItIsToldTo(bool mayWait, Verdict shuts) =>
        Assert.Equal(shuts, Checker.Check(() => new RemoteSite(Small with { MayWait = mayWait }, hasClock: false))["Shuts"].Verdict);

    [Fact]
    public void CopiesCannotPutATimerOffForever() => Assert.False(IsReachable(
        () => new RemoteSite(Small with { Duplicating = true, Timers = 1 }, new() { LongestTimer = 2 }),
        site => IsOver(site) && !site.Valve.HasWoken));

    [Theory]
    [InlineData(2, Verdict.Holds)]
    [InlineData(3, Verdict.Violated)]
    public void ATimerRacesTheMessageWithWhichItWasSet(int maxDelay, Verdict verdict) =>
        Assert.Equal(verdict, Checker.Check(() => new Inquiry(maxDelay)).Verdict);

    [Fact]
    public void TheFirstMessagesCanDependOnInitialChoices() => Checker.Check(() => new Poll(), new() { Strict = true }).AssertHolds();

    [Fact]
    public void SymmetryFollowsTheAddressesInAnOutbox()
    {
        CheckResult reduced = Checker.Check(() => new Poll(), new() { Symmetry = true, Strict = true });
        reduced.AssertHolds();
        Assert.InRange(reduced.States, 2, Checker.Check(() => new Poll()).States - 1);
    }

    [Fact]
    public void AnAddressByPositionRefutesSymmetry() => Assert.Contains("not interchangeable", Assert.Throws<ArgumentException>(
        () => Checker.Check(() => new Poll(answersByPosition: true), new() { Symmetry = true })).Message);

    [Theory]
    [InlineData(true, true, "gives Outbox<Boolean>, but nudger does not take that in Nudge")]
    [InlineData(false, false, "gives Outbox<Byte>, but the system holds no Network that takes it")]
    [InlineData(false, true, "gives Outbox<Byte>, but network does not take that in Timeout<Boolean>")]
    public void AnOutboxThatNoNetworkTakesIsAFault(bool isNudged, bool holdsBoth, string message) =>
        Assert.Contains(message, Checker.Check(() => new Border(isNudged, holdsBoth)).Fault?.Message);

    static bool IsOver(RemoteSite site) => site.Clock!.Ticks == Hourglass.Full;

    static bool IsReachable(Func<RemoteSite> factory, Func<RemoteSite, bool> isWanted)
    {
        FindResult found = Checker.Find(factory, isWanted);
        Assert.Null(found.Fault);
        return found.Matches.Count > 0;
    }
}
