using CpAgents.Components;

namespace CpAgents.Tests.Semantics;

public sealed partial class ReactionOutputTests
{
    [Fact]
    public void AChainClosesInOneTick()
    {
        CheckResult result = Checker.Check(() => new Line("source", "filter"));
        TraceStep step = result["Seen"].Trace!.Steps[0];

        Assert.Empty(result.Assumptions);
        Assert.Equal(["reader.Last: 0 -> 2", "Parts[0].Count: 0 -> 1"], step.Changes.Select(change => change.ToString()));
        Assert.Equal(4, result.States);
    }

    [Theory]
    [InlineData("filter source", "Parts[0].Double needs the output Raw for Sample of reader, but Parts[1] gives it only after Parts[0] has "
        + "reacted. Change the Connect order, so that Parts[1] comes before Parts[0].")]
    [InlineData("filter", "Parts[0].Double needs the output Raw for Sample of reader, which no earlier resource gives. "
        + "Connect reader to one that does before Parts[0].")]
    [InlineData("source source filter", "Parts[2].Double needs one Raw for Sample of reader, but Parts[0] and Parts[1] each give one "
        + "before it. Take a ReadOnlySpan<Raw>, or let only one react before Parts[2].")]
    public void WrongWiringIsAFaultAtTheStart(string parts, string message)
    {
        CheckResult result = Checker.Check(() => new Line(parts.Split(' ')));
        Assert.Equal((message, 0), (result.Fault?.Message, result.States));
    }

    [Fact]
    public void AGiverAfterTheTakerDoesNotCount() =>
        Assert.Equal(Verdict.Holds, Checker.Check(() => new Line("source", "filter", "source")).Verdict);

    [Fact]
    public void ExplicitTargetsFeedInTheOrderNamed()
    {
        Assert.Null(Checker.Check(() => new Aimed(isSourceFirst: true)).Fault);
        Assert.EndsWith("Explicit targets react first, so name source before filter in 'to:'.",
            Checker.Check(() => new Aimed(isSourceFirst: false)).Fault?.Message);
    }

    [Fact]
    public void AComponentShowsWhatOneResourceGivesAnother()
    {
        var parts = SystemComponents.Of(() => new Line("source", "filter"));
        Assert.Contains("Parts[0] gives Parts[1] Raw(1) for reader", parts.Agent("Parts[1]").Interface.Select(member => member.ToString()));
        Assert.True(parts.CheckCompositional().Holds);
    }

    [Fact]
    public void SymmetryHoldsWhereTheOrderIsKept()
    {
        CheckResult plain = Checker.Check(() => new Pool(isBetween: false));
        CheckResult reduced = Checker.Check(() => new Pool(isBetween: false), new() { Symmetry = true });

        Assert.Empty(reduced.Assumptions);
        Assert.Equal((Verdict.Holds, Verdict.Holds), (plain.Verdict, reduced.Verdict));
        Assert.InRange(reduced.States, 1, plain.States - 1);
    }

    [Fact]
    public void ATakerBetweenInterchangeableGiversRefutesTheClaim() => Assert.Contains(
        "a tick differs",
        Assert.Throws<ArgumentException>(() => Checker.Check(() => new Pool(isBetween: true), new() { Symmetry = true })).Message);

    readonly record struct Sample;

    readonly record struct Raw(int Value);

    readonly record struct Cooked(int Value);

    [Agent]
    sealed partial class Reader
    {
        [Bounded(0, 6)] public int Last { get; private set; }

        [Proposes] static void Decide(Proposals propose) => propose.Add(new Sample());

        [Action] void Keep(Sample sample, ReadOnlySpan<Cooked> cooked) => Last = cooked.IsEmpty ? 0 : cooked[0].Value;
    }

    [Agent]
    sealed partial class Aimer(AgentRef first, AgentRef second)
    {
        [Proposes] void Decide(Proposals propose) => propose.Add(new Sample(), to: [first, second]);

        [Action] static void Keep(Sample sample, Cooked cooked) { }
    }

    [Agent]
    sealed partial class Source
    {
        [Bounded(0, 3)] public int Count { get; private set; }

        [Reacts]
        void Give(Sample sample, out Raw raw)
        {
            Count = (Count + 1) % 4;
            raw = new(Count);
        }
    }

    [Agent]
    sealed partial class Filter
    {
        [Reacts] static void Double(Sample sample, Raw raw, out Cooked cooked) => cooked = new(2 * raw.Value);
    }

    [Agent]
    sealed partial class Coin
    {
        bool isUp;

        [Reacts]
        void Toss(Sample sample, Choice choose, out Raw raw)
        {
            raw = new(isUp ? 1 : 0);
            isUp = choose.Flip();
        }
    }

    [Agent]
    sealed partial class Adder
    {
        [Bounded(0, 2)] int sum;

        [Reacts]
        void Add(Sample sample, ReadOnlySpan<Raw> all)
        {
            sum = 0;
            foreach (Raw raw in all) sum += raw.Value;
        }
    }

    [AgentSystem]
    sealed partial class Line
    {
        readonly Reader reader = new();

        public Line(params string[] parts)
        {
            Parts = [.. parts.Select(IAgent (part) => part == "source" ? new Source() : new Filter())];
            foreach (IAgent part in Parts) Connect(reader, part);
        }

        public IAgent[] Parts { get; }

        [Reachable] bool Seen => reader.Last == 6;
    }

    [AgentSystem]
    sealed partial class Aimed
    {
        readonly Source source = new();
        readonly Filter filter = new();
        readonly Aimer aimer;

        public Aimed(bool isSourceFirst) => aimer = isSourceFirst ? new(source, filter) : new(filter, source);
    }

    [AgentSystem]
    sealed partial class Pool
    {
        readonly Reader reader = new();
        readonly Coin[] coins = [new(), new()];
        readonly Adder adder = new();

        public Pool(bool isBetween)
        {
            if (isBetween) Connect(reader, coins[0], adder, coins[1]);
            else Connect(reader, coins[0], coins[1], adder);
            Interchangeable(coins);
        }
    }
}
