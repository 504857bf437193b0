namespace CpAgents.Tests.Semantics;

public sealed partial class StrategyTests
{
    const int Idle = 0, A = 1, B = 2, C = 4, D = 8;

    [Fact]
    public void MaximalLooksPastSubsetsThatDoNotCompose() => Assert.Equal(["1 1 1 0"], Kept(Strategy.Maximal, 3, A, A | B | C));

    [Fact]
    public void MaximalKeepsSmallCliquesThatLargestDrops()
    {
        Assert.Equal(["0 0 0 1 0", "1 1 1 0 0"], Kept(Strategy.Maximal, 4, A, A | B | C, D));
        Assert.Equal(["1 1 1 0 0"], Kept(Strategy.Largest, 4, A, A | B | C, D));
    }

    [Fact]
    public void InterleavedIdlesWhereOnlyAPairComposes()
    {
        Assert.Equal(["1 1 0"], Kept(Strategy.All, 2, Idle, A | B));
        CheckResult result = Checker.Check(() => Gated(2, Idle, A | B), new() { Strategy = Strategy.Interleaved });
        Assert.Equal((1, Verdict.Violated), (result.States, result["Deadlock"].Verdict));
    }

    [Fact]
    public void ATickIdlesOnlyIfNoCliqueIsKept() =>
        Assert.Equal(["1 1 1"], Runs.StatesAt(1, () => new Stage(new Counter(), new Metronome(1))));

    [Theory]
    [InlineData(1, "3 4")]
    [InlineData(2, "2 3 4")]
    [InlineData(3, "1 2 3 4")]
    [InlineData(9, "1 2 3 4")]
    public void BestKeepsTheBestValuesWithAllTheirTies(int best, string kept) =>
        Assert.Equal(kept.Split(' '), Runs.StatesAt(1, () => new Stage(new Voter((1, 0), (2, 5), (3, 7), (4, 7))), new() { Best = best }));

    [Fact]
    public void EqualProposalsMergeByTheSumWhichIsTheGreater() =>
        Assert.Equal(["2"], Runs.StatesAt(1, () => new Stage(new Voter((1, 3), (1, 3), (2, 1), (2, 4), (2, 2))), new() { Best = 1 }));

    [Fact]
    public void BestRanksOnlyWhatComposes() => Assert.Equal(["1 0"],
        Runs.StatesAt(1, () => new Stage(new Voter((1, 1), (2, 9)), new Gate(Idle, B)).Wire(0, 1), new() { Best = 1 }));

    [Fact]
    public void AnActionOfPreferenceZeroTiesWithItsAbsence() =>
        Assert.Equal(["1 0", "1 1"], Runs.StatesAt(1, () => new Stage(new Counter(), new Counter(preference: 0)), new() { Best = 1 }));

    [Theory]
    [InlineData(null, null, Strategy.Interleaved, 1, "0 1")]
    [InlineData(null, 2, Strategy.Interleaved, 2, "0 1|1 0")]
    [InlineData(Strategy.All, null, Strategy.All, 0, "0 1|1 0|1 1")]
    [InlineData(Strategy.Interleaved, null, Strategy.Interleaved, 0, "0 1|1 0")]
    [InlineData(Strategy.All, 1, Strategy.All, 1, "1 1")]
    public void ANamedStrategyReplacesBothDefaultsAndANamedKOnlyOne(Strategy? named, int? namedBest, Strategy strategy, int best,
        string kept)
    {
        CheckOptions options = new() { Strategy = named, Best = namedBest };
        CheckResult result = Checker.Check(() => new Choosy(), options);
        Assert.Equal((strategy, best), (result.Strategy, result.Best));
        Assert.Equal(kept.Split('|'), Runs.StatesAt(1, () => new Choosy(), options));
    }

    [Fact]
    public void ARuleOverOneTypeMustHoldBothWaysRound() => Assert.Equal(["0 1", "1 0"], Runs.StatesAt(1, () => new Lopsided()));

    [Fact]
    public void ARequiredRuleAsksForAPartnerAndForbidsNoPair() =>
        Assert.Equal(["false 0 1", "false 1 0", "false 1 1", "true 1 0", "true 1 1"], Runs.StatesAt(1, () => new Escorted()));

    [Fact]
    public void ARequiredRuleIsNeverMetUnderInterleaving() =>
        Assert.DoesNotContain(Runs.States(() => new Escorted(), new() { Strategy = Strategy.Interleaved }), state => state[0] == 't');

    static string[] Kept(Strategy strategy, int actors, params int[] allowed) =>
        Runs.StatesAt(1, () => Gated(actors, allowed), new() { Strategy = strategy });

    static Stage Gated(int actors, params int[] allowed) =>
        new Stage([.. Enumerable.Range(0, actors).Select(number => new Counter(number: number)), new Gate(allowed)]).WireAllToLast();

    readonly record struct Cross;

    [AgentSystem(Strategy = Strategy.Interleaved, Best = 1)]
    sealed partial class Choosy
    {
        readonly Counter plain = new(), keen = new(preference: 2);
    }

    [AgentSystem]
    sealed partial class Lopsided
    {
        readonly Counter low = new(number: 0), high = new(number: 1);

#pragma warning disable CPA308
        [Composable] static bool Rising(Signal a, Signal b) => a.Number < b.Number;
#pragma warning restore CPA308
    }

    [Agent]
    sealed partial class Child
    {
        bool crossed;

        [Proposes]
        void Decide(Proposals propose)
        {
            if (!crossed) propose.Add(new Cross());
        }

        [Action] void Go(Cross cross) => crossed = true;
    }

    [AgentSystem]
    sealed partial class Escorted
    {
        readonly Child child = new();
        readonly Counter escort = new(number: 1), bystander = new(number: 2);

        [Composable(Required = true)] static bool NeedsEscort(Cross cross, Signal signal) => signal.Number == 1;
    }
}
