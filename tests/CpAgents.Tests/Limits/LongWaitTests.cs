using CpAgents.Tests.Reference;
using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Limits;

/// <summary>A limited search follows idle ticks only so far. What it finds must not depend on which thread meets which wait.</summary>
public sealed partial class LongWaitTests
{
    const int Lanes = 2000;

    [Theory]
    [InlineData(0, Lanes - 1, 40, Verdict.Inconclusive)]
    [InlineData(Lanes - 1, 0, 40, Verdict.Violated)]
    [InlineData(Lanes / 2, (Lanes / 2) + 1, 40, Verdict.Inconclusive)]
    [InlineData(0, Lanes - 1, 5, Verdict.Violated)]
    public void TheVerdictIsTheSameOnAnyNumberOfThreads(int endlessLane, int vainLane, int vainWait, Verdict expected)
    {
        CheckResult Check(int threads) => Checker.Check(
            () => new Stage(new Queuer(endlessLane, vainLane, vainWait)), new() { MaxStates = Lanes, Threads = threads });

        CheckResult alone = Check(1);
        Assert.Equal(expected, alone["Deadlock"].Verdict);
        Assert.All([2, 3, 4, 8, 8, 8], threads => Assert.Equal(Agreement.Print(alone), Agreement.Print(Check(threads))));
    }

    [Fact]
    public void ALaterLongWaitDoesNotCountWhicheverThreadReportsFirst()
    {
        foreach (bool isReversed in (bool[])[false, true])
        {
            Findings[] threads =
            [
                new(0) { LongWait = new(new(3, [3]), IsDeadlock: false) },
                new(0) { LongWait = new(new(7, [7]), IsDeadlock: true) },
            ];
            if (isReversed) Array.Reverse(threads);
            var merged = new Findings(0);
            foreach (Findings thread in threads) merged.Merge(thread);
            merged.SettleLongWait();

            Assert.Equal((null, true), (merged.Deadlock, merged.IsDeadlockUndecided));
        }
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(60, false)]
    public void ARememberedWaitIsHeldToTheLimitToo(int limit, bool isFollowedToItsEnd)
    {
        var tick = new Tick(new(SystemDescription.Of(() => new Stage(new Waiter(90)))), default);
        List<ulong[]> states = [tick.System.Start];
        while (states.Count < 50)
        {
            tick.Expand(states[^1]);
            states.Add(tick.Successors[0].ToArray());
        }

        DeadlockAnswer Ask(DeadlockJudge judge, ulong[] state) => judge.Judge(state, tick.Expand(state), followsLongWaits: true);

        var experienced = new DeadlockJudge(tick, limit);
        Assert.Equal(DeadlockAnswer.No, Ask(experienced, states[^1]));
        DeadlockAnswer expected = isFollowedToItsEnd ? DeadlockAnswer.No : DeadlockAnswer.WaitsTooLong;
        Assert.Equal((expected, expected), (Ask(new(tick, limit), states[0]), Ask(experienced, states[0])));
    }

    /// <summary>Starts in any lane. In one it waits without end, in one it waits in vain, and in the others it is served.</summary>
    [Agent]
    sealed partial class Queuer(int endlessLane, int vainLane, int vainWait)
    {
        int lane;
        int waited;

        [Initial] void Enter(Choice choose) => lane = choose.Below(Lanes);

        [Proposes] void Decide(Proposals propose) => propose.Add(new Signal(0));

        [TickStart]
        void Wait()
        {
            if (lane == endlessLane || (lane == vainLane && waited < vainWait)) waited++;
        }

        [Action] Reaction Go(Signal signal) => lane == endlessLane || lane == vainLane ? Reaction.Refuse("it must wait") : Reaction.Accept;
    }
}
