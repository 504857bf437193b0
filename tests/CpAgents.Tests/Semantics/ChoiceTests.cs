namespace CpAgents.Tests.Semantics;

public sealed partial class ChoiceTests
{
    [Fact]
    public void EachWayToChooseAtTheStartIsAnInitialState()
    {
        IReadOnlyList<RunTrace> starts = Runs.All(() => new Stage(new Die(), new Die()));

        Assert.Equal(["2 2", "2 5", "5 2", "5 5"], starts.Select(Runs.Last));
        Assert.Equal(["Agents[0].Roll chose 5", "Agents[1].Roll chose 2"], starts[2].InitialChoices.Select(choice => choice.ToString()));
    }

    [Fact]
    public void ARefusedBranchDropsOutAndTheOthersStay()
    {
        IReadOnlyList<RunTrace> runs = Runs.All(() => new Stage(new Counter(), new Sorter()).Wire(0, 1));

        Assert.Equal(["0 0", "1 1", "1 3"], runs.Select(Runs.Last));
        TakenChoice choice = Assert.Single(runs[2].Steps[0].Choices);
        Assert.Equal(("Agents[1]", "Hear", "3", 3, 0.25), (choice.Agent, choice.Member, choice.Value, choice.Branch, choice.Probability));
    }

    [Fact]
    public void EachBranchOfTickStartComposesOrIdlesOnItsOwn() =>
        Assert.Equal(["false true false", "true true true"], Runs.StatesAt(1, () => new Stage(new Moody(0.5))));

    [Theory]
    [InlineData(0, "false true false")]
    [InlineData(1, "true true true")]
    public void ABranchOfNoWeightIsLeftOut(double chance, string only) =>
        Assert.Equal([only], Runs.StatesAt(1, () => new Stage(new Moody(chance))));

    [Theory]
    [InlineData(0.5, Verdict.Holds)]
    [InlineData(0, Verdict.Violated)]
    public void AStateIsNoDeadlockIfSomeBranchKeepsAClique(double chance, Verdict verdict) =>
        Assert.Equal(verdict, Checker.Check(() => new Stage(new Moody(chance)))["Deadlock"].Verdict);

    [Agent]
    sealed partial class Die
    {
        int face;

        [Initial] void Roll(Choice choose) => face = choose.OneOf(2, 5, 2);
    }

    [Agent]
    sealed partial class Sorter
    {
        int bin;

        [Reacts]
        Reaction Hear(Signal signal, Choice choose) =>
            (bin = choose.Below(4)) % 2 == 1 ? Reaction.Accept : Reaction.Refuse("it is even");
    }

    [Agent]
    sealed partial class Moody(double chance)
    {
        bool willing, started, done;

        [Proposes]
        void Decide(Proposals propose)
        {
            if (!done) propose.Add(new Signal(0));
        }

        [TickStart] void Start(Choice choose) => (willing, started) = (choose.Flip(chance), true);

        [Action]
        Reaction Go(Signal signal)
        {
            done = started;
            return willing ? Reaction.Accept : Reaction.Refuse("it is unwilling");
        }
    }
}
