using CpAgents.Examples;
using CpAgents.Tests.Reference;
using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Engine;

public sealed partial class LargeSystemTests
{
    static readonly CheckOptions[] EverySetting =
    [
        .. from strategy in Enum.GetValues<Strategy>()
           from best in new[] { 0, 1 }
           from order in Enum.GetValues<ActionOrder>()
           select new CheckOptions { Strategy = strategy, Best = best, Order = order, Threads = 2 },
    ];

    [Fact]
    public void CommitHasItsKnownSizeThroughManyBlocksAndTables()
    {
        CheckResult alone = Checker.Check(() => new Commit(7), new() { Threads = 1 });

        Assert.Equal((279_936 + 16_384 + 128, 22, Verdict.Holds), (alone.States, alone.Depth, alone.Verdict));
        Assert.Equal(Agreement.Print(alone), Agreement.Print(Checker.Check(() => new Commit(7), new() { Threads = 3 })));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void StatesOfSeveralWordsAreCountedExactlyThroughManyBlocksAndTables(int threads)
    {
        CheckResult result = Checker.Check(
            () => new Stage(new Tape(9, 2), new Tape(9, 1), new Counter(9), new Counter(9), new Tape(9, 3)), new() { Threads = threads });
        Assert.Equal((100_000, 9, Verdict.Holds), (result.States, result.Depth, result.Verdict));
    }

    [Theory]
    [InlineData(61)]
    [InlineData(62)]
    [InlineData(63)]
    public void StatesAroundSixtyFourBitsKeepTheirTopBits(int padding)
    {
        Stage Create() => new([.. Enumerable.Range(0, padding).Select(_ => new Counter(0)), new Counter(3)]);
        Assert.Equal(4, Checker.Check(Create).States);
    }

    [Theory]
    [InlineData(65)]
    [InlineData(200)]
    public void ManyActorsTakeTurnsUnderEverySetting(int actors) => Assert.All(EverySetting, options =>
    {
        CheckResult result = Checker.Check(() => new Stage([.. Shots(actors), new Tally(1)]).WireAllToLast(), options);
        Assert.Equal((actors + 1, 1, 1), (result.States, result.Depth, result["Deadlock"].Trace!.Steps.Count));
    });

    [Theory]
    [InlineData(65)]
    [InlineData(200)]
    public void ManyIndependentActorsMoveAsOneWhereTheStrategyWantsTheMost(int actors) =>
        Assert.All(
            EverySetting.Where(each => each is { Strategy: Strategy.Maximal or Strategy.Largest } or { Strategy: Strategy.All, Best: 1 }),
            options => Assert.Equal([0, actors],
                Runs.All(() => new Stage(Shots(actors)), options).Select(run => run.Steps.Sum(step => step.Actions.Count))));

    [Theory]
    [InlineData(Strategy.Maximal, 0)]
    [InlineData(Strategy.Largest, 0)]
    [InlineData(Strategy.All, 1)]
    public void AFewRivalsAmongManyIndependentActorsCostNoExplosion(Strategy strategy, int best)
    {
        static Stage Create()
        {
            var stage = new Stage([.. Shots(72), .. Enumerable.Range(0, 6).Select(_ => new Tally(1))]);
            for (int rival = 0; rival < 12; rival++) stage.Wire(60 + rival, 72 + (rival / 2));
            return stage;
        }

        Assert.All(Enum.GetValues<ActionOrder>(), order => Assert.Equal(1 + 64,
            Checker.Check(Create, new() { Strategy = strategy, Best = best, Order = order, Timeout = TimeSpan.FromMinutes(2) }).States));
    }

    [Theory]
    [InlineData(Strategy.Largest)]
    [InlineData(Strategy.All)]
    public void IndependentActorsTakeTheirBestActionsWhateverTheRivalsLose(Strategy strategy)
    {
        static Stage Create()
        {
            var stage = new Stage([.. Enumerable.Range(0, 70).Select(_ => new Voter((1, 1), (2, 2), (3, 1))), new Tally(0), new Tally(1)]);
            for (int rival = 62; rival < 70; rival++) stage.Wire(rival, rival < 66 ? 70 : 71);
            return stage;
        }

        Assert.Equal(1 + 4, Checker.Check(Create, new() { Strategy = strategy, Best = 1, Timeout = TimeSpan.FromMinutes(2) }).States);
    }

    [Fact]
    public void VeryWideStatesAreSearchedUnderEverySetting() => Assert.All(EverySetting, options =>
    {
        CheckResult result = Checker.Check(() => new Stage(new Tape(4, 700), new Tape(4, 9)), options);
        bool apart = options is { Strategy: Strategy.Interleaved } or { Strategy: Strategy.All, Best: 0 };
        Assert.Equal((apart ? 25 : 5, Verdict.Holds), (result.States, result.Verdict));
    });

    [Theory]
    [InlineData(Strategy.All, 0, 3 * 40_001)]
    [InlineData(Strategy.Interleaved, 0, 3 * 40_001)]
    [InlineData(Strategy.All, 1, 40_001)]
    public void AModelMayKeepInventingActionsAndPreferences(Strategy strategy, int best, int states)
    {
        CheckResult result =
            Checker.Check(() => new Stage(new Inventor(40_000), new Counter(2)), new() { Strategy = strategy, Best = best, Threads = 1 });
        Assert.Equal((states, Verdict.Holds), (result.States, result.Verdict));
    }

    [Fact]
    public void AModelMayKeepRankingTheSameActionsAnew()
    {
        CheckResult result = Checker.Check(() => new Stage(new Ranker()), new() { Best = 1, Threads = 1 });
        Assert.Equal((Ranker.Rounds + 1, Verdict.Holds), (result.States, result.Verdict));
    }

    static IAgent[] Shots(int count) => [.. Enumerable.Range(0, count).Select(_ => new Counter())];

    /// <summary>Counts in its last cell, and keeps a mirror of that in all the others.</summary>
    [Agent]
    sealed partial class Tape(int limit, int words)
    {
        readonly long[] cells = new long[words];

        [Proposes]
        void Decide(Proposals propose)
        {
            if (-cells[^1] < limit) propose.Add(new Signal(0));
        }

        [Action]
        void Count(Signal signal)
        {
            if (cells.AsSpan().ContainsAnyExcept(cells[^1])) throw new InvalidOperationException("The tape is torn.");
            Array.Fill(cells, cells[^1] - 1);
        }
    }

    /// <summary>Has few actions, but a long new menu of them in each state.</summary>
    [Agent]
    sealed partial class Ranker
    {
        public const int Rounds = 1100, Actions = 1200;

        int round;

        [Proposes]
        void Decide(Proposals propose)
        {
            for (int number = 0; number < Actions && round < Rounds; number++) propose.Add(new Signal(number), number == round ? 2 : 1);
        }

        [Action] void Send(Signal signal) => round = signal.Number == round ? round + 1 : Rounds;
    }

    [Agent]
    sealed partial class Inventor(int limit)
    {
        int count;
        bool started;

        [Proposes]
        void Decide(Proposals propose)
        {
            if (count < limit) propose.Add(new Signal(count), count + 1);
        }

        [TickStart] void Start() => started = true;

        [Action]
        void Send(Signal signal) =>
            count += signal.Number == count ? 1 : throw new InvalidOperationException("That is an old action.");

        [TickEnd] void End() => started = started ? false : throw new InvalidOperationException("The tick has not started.");
    }
}
