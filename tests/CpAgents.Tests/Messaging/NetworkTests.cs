using CpAgents.Messaging;

namespace CpAgents.Tests.Messaging;

public sealed class NetworkTests
{
    static readonly NetworkOptions Roomy = new() { Capacity = 6 };

    [Fact]
    public void ANodeSendsAnyNumberInOneStepAndAMonitorSeesThem()
    {
        RunTrace run = Nearest(() => new Chat(Habit.Burst, Roomy), chat => chat.Network.Count == 6 && chat.Tap.Sent == 6)!;
        Assert.Equal("Talker -> Talker: Go", Assert.Single(run.Steps).ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OnlyAnUnorderedNetworkReorders(bool ordered) => Assert.Equal(
        ordered, Nearest(() => new Chat(Habit.Burst, Roomy with { Ordered = ordered }), chat => chat.Listener.HeardOutOfOrder) is null);

    [Fact]
    public void AMessageToAllGoesToTheOtherNodesOfAClass()
    {
        Assert.NotNull(Nearest(() => new Chat(Habit.ToAll, Roomy), chat => chat.Peer.Heard + chat.Listener.Heard == 2));
        Assert.NotNull(Nearest(() => new Chat(Habit.ToPeers, Roomy), chat => chat.Peer.Heard == 1));
        Assert.Null(Nearest(() => new Chat(Habit.ToPeers, Roomy), chat => chat.Talker.Heard + chat.Listener.Heard > 0));
        Assert.NotNull(Nearest(() => new Chat(Habit.ToBase, Roomy), chat => chat.Listener.Heard == 1));
        Assert.Null(Nearest(() => new Chat(Habit.ToBase, Roomy), chat => chat.Peer.Heard > 0));
    }

    [Theory]
    [InlineData(nameof(Habit.Burst), "The network is full: its Capacity of 2 has no room for")]
    [InlineData(nameof(Habit.ToNobody), "which is nobody. Set the address")]
    [InlineData(nameof(Habit.ToNoSuchClass), "to every Tap, but no node of this network is of that class")]
    [InlineData(nameof(Habit.ToAStranger), "to Tap, which is no node of this network")]
    [InlineData(nameof(Habit.ToNodeNine), "to node 9, but the network's nodes are numbered from 0 to 2")]
    [InlineData(nameof(Habit.Alarm), "Talker uses timer 0, but the network's Timers is 0")]
    [InlineData(nameof(Habit.Unhandled), "Talker does not handle Go")]
    public void NothingIsLostInSilence(string habit, string message)
    {
        CheckResult result = Checker.Check(() => new Chat(Enum.Parse<Habit>(habit), new() { Capacity = 2 }));
        Assert.Contains(message, result.Fault?.Message);
        Assert.NotNull(result.Fault!.Trace);
    }

    [Fact]
    public void OnlyANodeMaySend() =>
        Assert.Contains("guests[2] sends, but is no node of this network", Checker.Check(() => new Party(invited: 2)).Fault?.Message);

    [Fact]
    public void ANodeThatSendsMustBeConnected() => Assert.Contains(
        "no Network reacts to it, so it would have no effect. Connect guests[2]",
        Checker.Check(() => new Party(connected: 2)).Fault?.Message);

    [Fact]
    public void ANodeThatMayCrashMustSayWhatItForgets() =>
        Assert.Contains("Crash", Checker.Check(() => new Party(crashes: 1)).Fault?.Message);

    [Fact]
    public void AMessageThatIsNeverTakenIsADeadlock()
    {
        RunTrace run = Checker.Check(() => new Chat(Habit.Postpones, Roomy))["Deadlock"].Trace!;
        Assert.Contains("not yet", Assert.Single(run.Explain(0).Proposals).Reason);
    }

    [Fact]
    public void AFullNetworkCanBlockOrDrop()
    {
        var options = new NetworkOptions { Capacity = 2, WhenFull = WhenFull.Block };
        RunTrace blocked = Checker.Check(() => new Chat(Habit.Burst, options))["Deadlock"].Trace!;
        Assert.Contains("the network is full", Assert.Single(blocked.Explain(0).Proposals).Reason);
        Assert.NotNull(Nearest(() => new Chat(Habit.Burst, options with { WhenFull = WhenFull.Drop }), chat => chat.Listener.Heard == 2));
        Assert.Null(Nearest(() => new Chat(Habit.Burst, options with { WhenFull = WhenFull.Drop }), chat => chat.Listener.Heard == 3));
    }

    [Fact]
    public void ALossIsAStepOfTheTrace()
    {
        RunTrace run = Nearest(() => new Chat(Habit.ToPeers, Roomy with { Lossy = true }), chat => chat.Tap is { Lost: 1, Sent: 1 })!;
        TakenMessage message = run.Steps[^1].Actions[0].Message!;
        Assert.Equal(("Talker", "Peer", "Numbered(0)", true), (message.From, message.To, message.Text, message.IsLost));
        Assert.Contains("Talker -x Peer: Numbered(0) is lost", run.ToString());
    }

    [Fact]
    public void ATraceShowsWhichMessagesCameAndWentButNotThatTheyAged()
    {
        RunTrace run = Nearest(() => new Chat(Habit.ToPeers, Roomy, new()), chat => chat.Tap.Sent > 0)!;
        Assert.Contains("inTransit = {(Talker -> Talker: Go, Age: 0, Fate: Flying)}", run.ToString());
        Assert.Equal("Network.inTransit: holds the same messages", Assert.Single(run.Steps[0].Changes).ToString());
        Assert.Contains("-(Talker -> Talker: Go) +(Talker -> Peer: Numbered(0))", string.Join(" ", run.Steps[1].Changes));
    }

    [Fact]
    public void AMessageArrivesNoSoonerAndNoLaterThanItsDelays()
    {
        var timing = new NetworkTiming { MinDelay = 2, MaxDelay = 4 };
        Assert.Equal(2, Nearest(() => new Chat(Habit.ToPeers, Roomy, timing), chat => chat.Tap.Sent > 0)!.Steps[^1].Tick);

        // Go has the ages 0 to 4, and the word that answers it has 1 to 4. Then all is quiet.
        CheckResult result = Checker.Check(() => new Chat(Habit.ToPeers, Roomy, timing));
        Assert.Equal((Verdict.Holds, 10), (result.Verdict, result.States));
    }

    [Fact]
    public void ATimerRunsOutAfterItsTicks()
    {
        var timing = new NetworkTiming { LongestTimer = Talker.AlarmTicks };
        RunTrace run = Nearest(() => new Chat(Habit.Alarm, Roomy with { Timers = 1 }, timing), chat => chat.Talker.HasWoken)!;

        // Go arrives in tick 1.
        Assert.Equal(1 + Talker.AlarmTicks, run.Steps[^1].Tick);
        CheckResult tooLong = Checker.Check(() => new Chat(Habit.Alarm, Roomy with { Timers = 1 }, timing with { LongestTimer = 2 }));
        Assert.Contains("LongestTimer is 2", tooLong.Fault?.Message);
    }

    [Fact]
    public void ASimulationLosesAndCrashesWithTheGivenProbabilities()
    {
        var timing = new NetworkTiming { LossProbability = 0.25 };
        SimulationResult lossy = Simulator.Run(() => new Chat(Habit.Alarm, Roomy with { Timers = 1 }, timing with { LongestTimer = 3 }),
            new() { Ticks = 2, Runs = 4000, Seed = 1 });
        Assert.InRange(lossy.Measures[0].Mean, 0.22, 0.28);

        // The crash is drawn at the end of tick 0, and happens in tick 1.
        SimulationResult frail = Simulator.Run(
            () => new Chat(Habit.Silent, Roomy with { MaxCrashed = 1 }, new() { CrashProbability = 0.4 }),
            new() { Ticks = 2, Runs = 4000, Seed = 1 });
        Assert.InRange(frail.Measures[1].Mean, 0.37, 0.43);

        // The talker crashes in tick 1 and stays down, or all three nodes are spared and it crashes in tick 2: 1/2 * 1/4 + 1/8 * 1/2.
        SimulationResult mending = Simulator.Run(
            () => new Chat(
                Habit.Silent, Roomy with { MaxCrashed = 1, Restarts = true }, new() { CrashProbability = 0.5, RestartProbability = 0.75 }),
            new() { Ticks = 3, Runs = 4000, Seed = 1 });
        Assert.InRange(mending.Measures[1].Mean, 0.16, 0.215);
    }

    [Fact]
    public void RefusingAMessageThatIsDueIsADeadlock() =>
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Chat(Habit.Postpones, Roomy, new() { MaxDelay = 2 }))["Deadlock"].Verdict);

    [Fact]
    public void FeaturesThatAreOffLeaveNoGapInCoverage()
    {
        Coverage coverage = Checker.Check(() => new Party()).Coverage;
        Assert.Empty(coverage.ActionsNeverTaken);
        Assert.Empty(coverage.ReactionsNeverReached);
    }

    [Fact]
    public void SymmetryMergesTheStatesOfInterchangeableNodes()
    {
        CheckResult plain = Checker.Check(() => new Party());
        CheckResult reduced = Checker.Check(() => new Party(), new() { Symmetry = true });
        Assert.Equal((125, Verdict.Holds), (plain.States, plain.Verdict));

        // Burnside's lemma gives (125 + 3 * 15 + 2 * 5) / 6 orbits.
        Assert.True(reduced is { States: 30, Verdict: Verdict.Holds, Assumptions: [] }, reduced.ToString());
    }

    [Fact]
    public void AnOrderedNetworkRefusesSymmetry() =>
        Assert.Throws<ArgumentException>(() => Checker.Check(() => new Party(ordered: true), new() { Symmetry = true }));

    [Theory]
    [InlineData(0, 1, null, 0.0, "Capacity must be 1 or more, not 0")]
    [InlineData(1, 0, null, 0.0, "MinDelay must be 1 or more")]
    [InlineData(1, 3, 2, 0.0, "MaxDelay must be 3 or more")]
    [InlineData(1, 1, 256, 0.0, "255 ticks at most")]
    [InlineData(1, 1, null, double.NaN, "CrashProbability must be from 0 to 1")]
    [InlineData(1, 1, null, 0.5, "Raise MaxCrashed")]
    public void ASettingThatMakesNoSenseIsRefused(int capacity, int minDelay, int? maxDelay, double crash, string message)
    {
        var timing = new NetworkTiming { MinDelay = minDelay, MaxDelay = maxDelay, CrashProbability = crash };
        var options = new NetworkOptions { Capacity = capacity };
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => new Chat(Habit.Silent, options, timing)).Message);
    }

    [Fact]
    public void CopiesNeedTimeToArrive() => Assert.Contains("Raise MaxDelay", Assert.Throws<ArgumentException>(
        () => new Chat(Habit.Silent, Roomy with { Duplicating = true }, new() { MaxDelay = 1 })).Message);

    static RunTrace? Nearest(Func<Chat> factory, Func<Chat, bool> isWanted)
    {
        FindResult found = Checker.Find(factory, isWanted);
        Assert.Null(found.Fault);
        Assert.Empty(found.Assumptions);
        return found.Matches.SingleOrDefault();
    }
}
