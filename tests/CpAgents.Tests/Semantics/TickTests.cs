namespace CpAgents.Tests.Semantics;

public sealed partial class TickTests
{
    static readonly CheckOptions Declared = new() { Order = ActionOrder.Declared };

    [Fact]
    public void TickStartAndTickEndRunOnIdleTicks() => Assert.Equal(["0 0", "1 1", "2 2"], Runs.States(() => new Stage(new Metronome(2))));

    [Fact]
    public void AnAgentThatIsNotDueSkipsTickStartAndStillEnds() =>
        Assert.Equal(["0 0", "1 1", "1 2", "1 3", "2 4"], Runs.States(() => new Stage(new Metronome(4)).Every(3, 0)));

    [Fact]
    public void AnAgentThatIsNotDueDoesNotPropose()
    {
        RunTrace run =
            Checker.Find(() => new Stage(new Counter(2)).Every(3, 0), stage => stage.Agents[0] is Counter { Value: 2 }).Matches[0];
        Assert.Equal(["Agents[0] Signal(0)", "idle", "idle", "Agents[0] Signal(0)"], run.Steps.Select(step => step.ToString()));
    }

    [Fact]
    public void AnAgentThatIsNotDueStillReacts() =>
        Assert.Equal(["2 2"], Runs.StatesAt(2, () => new Stage(new Counter(2), new Tally()).Wire(0, 1).Every(5, 1)));

    [Fact]
    public void TheStateHoldsTheTickModuloTheCommonMultipleOfThePeriods() =>
        Assert.Equal(12, Checker.Check(() => new Stage(new Tally(), new Tally()).Every(4, 0).Every(6, 1)).States);

    [Fact]
    public void ProposalsComeBeforeTickStartAndRulesAfterIt()
    {
        RunTrace both = Runs.All(() => new Early()).Single(trace => trace.Steps is [{ Actions.Count: 2 }]);
        Assert.Equal("first Signal(0), second Signal(1)", both.Steps[0].ToString());
    }

    [Fact]
    public void ARefusalUndoesTheWholeAttempt() =>
        Assert.Equal(["0 0 0"], Runs.States(() => new Stage(new Counter(), new Tally(), new Tally(0)).Wire(0, 1, 2)));

    [Fact]
    public void ExplicitTargetsComeBeforeTheConnectedResourcesAndEachReactsOnce()
    {
        RunTrace run = Runs.All(() =>
        {
            Tally connected = new(), named = new(), both = new();
            return new Stage(new Counter(to: [named, both, named]), connected, named, both).Wire(0, 1, 3, 1);
        })[1];

        Assert.Equal("1 1 1 1", Runs.Last(run));
        Assert.Equal(["Agents[2]", "Agents[3]", "Agents[1]"], run.Steps[0].Actions[0].Resources);
    }

    [Fact]
    public void ConnectSkipsNullResources() =>
        Assert.Equal(["0 0", "1 1"], Runs.States(() =>
        {
            var stage = new Stage(new Counter(), new Tally());
            return stage.Wire(stage.Agents[0], [null, stage.Agents[1]]);
        }));

    [Fact]
    public void ActorsAreNumberedInConnectOrderAndStrangersAsMinusOne() =>
        Assert.Equal(["1 1 1 312"], Runs.StatesAt(1, () =>
        {
            var ledger = new Ledger();
            return new Stage(new Counter(), new Counter(to: [ledger]), new Counter(), ledger).Wire(2, 3).Wire(0, 3);
        }, Declared with { Strategy = Strategy.Largest }));

    [Fact]
    public void EveryOrderThatGoesThroughGivesAResult()
    {
        static Stage Create() => new Stage(new Counter(), new Counter(), new Ledger()).WireAllToLast();
        Assert.Equal(["0 1 3", "1 0 2", "1 1 23", "1 1 32"], Runs.StatesAt(1, Create));
        Assert.Equal(["0 1 3", "1 0 2", "1 1 23"], Runs.StatesAt(1, Create, Declared));
    }

    [Fact]
    public void TerminationIsNoDeadlock() => Assert.Equal((Verdict.Holds, null), Deadlock(() => new Stage(new Counter(3))));

    [Fact]
    public void ARefusedIdleTickIsADeadlockThoughNobodyProposes() =>
        Assert.Equal((Verdict.Violated, 2), Deadlock(() => new Stage(new Metronome(2))));

    [Fact]
    public void ProposingInVainIsADeadlock() =>
        Assert.Equal((Verdict.Violated, 2), Deadlock(() => new Stage(new Counter(3), new Tally(2)).Wire(0, 1)));

    [Fact]
    public void WaitingForALaterTickIsNoDeadlock() => Assert.Equal((Verdict.Holds, null), Deadlock(() => new Stage(new Waiter(5))));

    [Fact]
    public void ADeadlockBeginsWhereTheVainWaitDoes() =>
        Assert.Equal((Verdict.Violated, 0), Deadlock(() => new Stage(new Waiter(5, everActs: false))));

    [Fact]
    public void ADeadlockNeedsADueAgentThatProposes() =>
        Assert.Equal((Verdict.Violated, 3), Deadlock(() => new Stage(new Counter(2), new Tally(1)).Wire(0, 1).Every(3, 0)));

    [Fact]
    public void DeadlockCanBeTurnedOff() =>
        Assert.Empty(Checker.Check(() => new Stage(new Metronome(2)), new() { CheckDeadlock = false }).Properties);

    [Fact]
    public void ASystemWithNoAgentsHasOneState()
    {
        CheckResult result = Checker.Check(() => new Stage());
        Assert.Equal((1, 0, Verdict.Holds), (result.States, result.Depth, result.Verdict));
    }

    [Fact]
    public void ARunThatHasNoSuccessorStaysInItsLastState()
    {
        CheckResult result = Checker.Check(() => new DeadEnd());

        Assert.Equal(["Deadlock", "Starts", "Finishes"], result.Properties.Select(property => property.Name));
        Assert.Equal((Verdict.Holds, Verdict.Violated), (result["Starts"].Verdict, result["Finishes"].Verdict));
        Assert.Equal((2, 2), (result["Finishes"].Trace!.Steps.Count, result["Finishes"].Trace!.LoopStart));
    }

    static (Verdict, int?) Deadlock(Func<SystemBase> factory)
    {
        PropertyResult deadlock = Checker.Check(factory)["Deadlock"];
        return (deadlock.Verdict, deadlock.Trace?.Steps.Count);
    }

    [AgentSystem(Strategy = Strategy.Largest)]
    sealed partial class DeadEnd
    {
        readonly Counter counter = new(3);
        readonly Metronome metronome = new(2);

        [Eventually] bool Starts => counter.Value == 2;

        [Eventually] bool Finishes => counter.Value == 3;
    }

    [Agent]
    sealed partial class Riser
    {
        public bool HasStarted { get; private set; }

        [Proposes]
        void Decide(Proposals propose)
        {
            if (!HasStarted) propose.Add(new Signal(0));
        }

        [TickStart] void Start() => HasStarted = true;

        [Action] void Send(Signal signal) { }
    }

    [AgentSystem(Strategy = Strategy.Largest)]
    sealed partial class Early
    {
        readonly Riser first = new();
        readonly Counter second = new(number: 1);

        [Composable] bool OnceStarted(Signal a, Signal b) => first.HasStarted;
    }
}
