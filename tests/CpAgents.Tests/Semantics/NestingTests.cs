namespace CpAgents.Tests.Semantics;

public sealed partial class NestingTests
{
    [Fact]
    public void ANestedSystemBringsItsWiringAndPropertiesButNotItsStrategy()
    {
        CheckResult result = Checker.Check(() => new Outer());

        Assert.Equal((Strategy.All, 0), (result.Strategy, result.Best));
        Assert.Equal(["Deadlock", "inner.Counts", "Joins"],
            result.Properties.Select(property => property.Name).Order(StringComparer.OrdinalIgnoreCase));
        Assert.Equal(["inner.Ledger"], result["inner.Counts"].Trace!.Steps[0].Actions[0].Resources);
    }

    [Fact]
    public void ANestedSystemsRulesJudgeEveryonesActions() =>
        Assert.DoesNotContain(Runs.All(() => new Outer()).SelectMany(run => run.Steps), step => step.Actions.Count > 1);

    [Fact]
    public void ActorsAreNumberedInTheOrderInWhichConnectWasCalledByAnySystem() =>
        Assert.Equal(["0 3 1", "1 2 0"], Runs.StatesAt(1, () => new Outer()));

    [Fact]
    public void TheOuterSystemsPeriodReplacesTheInnerOnes() => Assert.Equal(3, Checker.Check(() => new Slow()).States);

    [AgentSystem(Strategy = Strategy.Largest, Best = 1)]
    sealed partial class Inner
    {
        readonly Counter own = new();

        public Inner() => Connect(own, Ledger);

        public Ledger Ledger { get; } = new();

        [Reachable] bool Counts => own.Value == 1;

        [Composable] static bool OneAtATime(Signal a, Signal b) => false;
    }

    [AgentSystem]
    sealed partial class Outer
    {
        readonly Inner inner = new();
        readonly Counter extra = new();

        public Outer() => Connect(extra, inner.Ledger);

        [Reachable] bool Joins => extra.Value == 1;
    }

    [AgentSystem]
    sealed partial class Slow
    {
        readonly Stage stage = new Stage(new Tally()).Every(2, 0);

        public Slow() => SetPeriod(stage.Agents[0], 3);
    }
}
