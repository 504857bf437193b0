using CpAgents.Components;
using CpAgents.Tests.Scaling;

namespace CpAgents.Tests.Semantics;

public sealed partial class SystemInitialTests
{
    public enum Mistake { RefusesAll, LeavesBounds, Throws, SharesAnArray, Connects, ReplacesAnAgent, RefusesAStrayValue }

    [Fact]
    public void ExactlyOneAgentStartsWithTheToken()
    {
        CheckResult result = Checker.Check(() => new Ring(4));
        RunTrace trace = result["LastHasIt"].Trace!;

        Assert.Empty(result.Assumptions);
        Assert.Equal((4, 0, Verdict.Holds), (result.States, result.Depth, result.Verdict));
        Assert.Equal("Deal chose Nodes[3]", Assert.Single(trace.InitialChoices).ToString());
        Assert.Contains("Deal chose Nodes[3]", trace.ToString());
    }

    [Fact]
    public void AgentsComeFirstThenNestedSystemsThenBasesThenTheSystem()
    {
        RunTrace trace = Checker.Check(() => new Outer())["InOrder"].Trace!;
        Assert.Equal(["Inner.Log.Begin", "Inner.Begin", "First", "Second"], trace.InitialChoices.Select(one => $"{one}".Split(' ')[0]));
    }

    [Theory]
    [InlineData("trace.json")]
    [InlineData("trace.mmd")]
    public void ASavedTraceHasTheChoice(string name)
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch.Path);
        string path = Path.Combine(scratch.Path, name);
        Checker.Check(() => new Ring(4)).SaveTrace("LastHasIt", path);

        Assert.Contains("Deal", File.ReadAllText(path));
        if (name != "trace.json") return;
        Assert.Equal("Nodes[3]", Assert.Single(Checker.Replay(() => new Ring(4), path).Trace!.InitialChoices).Value);
        Assert.Contains("does not allow that Deal chose Nodes[3]", Checker.Replay(() => new Ring(3), path).Message);
    }

    [Fact]
    public void SymmetryKeepsOneOfTheStarts()
    {
        CheckResult result = Checker.Check(() => new Peers(5), new() { Symmetry = true });
        Assert.Equal((1, Verdict.Holds, 0), (result.States, result.Verdict, result.Assumptions.Count));
    }

    [Fact]
    public void TheProductOfTheAgentsStartsWhereTheSystemDoes()
    {
        var parts = SystemComponents.Of(() => new Ring(3));
        Assert.Equal(2, parts.Agent("Nodes[0]").InitialStates.Count);
        Assert.True(parts.CheckCompositional().Holds);
    }

    // Of the two flips, both false is refused. The first is then true with the probability p / (1 - (1 - p)^2).
    [Theory]
    [InlineData(0.5, 2000)]
    [InlineData(0.00001, 200)]
    public void ASimulationWeighsAllChoicesGivenThatNoneIsRefused(double probability, int runs)
    {
        PropertyEstimate first = Simulator.Run(() => new Flips(probability), new() { Runs = runs, Ticks = 1, Seed = 1 })["FirstIsUp"];
        Assert.InRange(1 / (2 - probability), first.Low, first.High);
    }

    [Theory]
    [InlineData(Mistake.RefusesAll, "Begin leaves no initial state: every way to choose is refused, the last with \"no\".")]
    [InlineData(Mistake.LeavesBounds, "left.Number is 10, outside its bounds")]
    [InlineData(Mistake.Throws, "Begin threw InvalidOperationException")]
    [InlineData(Mistake.SharesAnArray, "right.Cells is an array or collection that another field")]
    [InlineData(Mistake.Connects, "Begin calls Connect, SetPeriod")]
    [InlineData(Mistake.ReplacesAnAgent, "Begin changed")]
    public void AMistakeIsAFault(Mistake mistake, string message)
    {
        CheckResult result = Checker.Check(() => new Faulty(mistake));
        Assert.StartsWith(message, result.Fault?.Message);
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.StartsWith(message, Simulator.Run(() => new Faulty(mistake), new() { Runs = 20, Ticks = 1 }).Fault?.Message);
    }

    [Fact]
    public void ARefusalExcusesAValueOutsideItsBounds()
    {
        CheckResult result = Checker.Check(() => new Faulty(Mistake.RefusesAStrayValue));
        Assert.Equal((null, 1), (result.Fault?.Message, result.States));
    }

    [Agent]
    sealed partial class Node
    {
        public bool HasToken { get; set; }
    }

    [AgentSystem]
    sealed partial class Ring(int count)
    {
        public Node[] Nodes { get; } = [.. Enumerable.Range(0, count).Select(_ => new Node())];

        [Always] bool OneHasIt => Nodes.Count(node => node.HasToken) == 1;

        [Reachable] bool LastHasIt => Nodes[^1].HasToken;

        [Initial] void Deal(Choice choose) => choose.OneOf<Node>(Nodes).HasToken = true;
    }

    [AgentSystem]
    sealed partial class Peers
    {
        readonly Node[] nodes;

        public Peers(int count)
        {
            nodes = [.. Enumerable.Range(0, count).Select(_ => new Node())];
            Interchangeable(nodes);
        }

        [Always] bool OneHasIt => nodes.Count(node => node.HasToken) == 1;

        [Initial] void Deal(Choice choose) => nodes[choose.Below(nodes.Length)].HasToken = true;
    }

    [Agent]
    sealed partial class Digits
    {
        public int Number { get; private set; }

        public void Append(int digit, Choice choose) => Number = (10 * Number) + choose.OneOf(digit, 0);

        [Initial] void Begin(Choice choose) => Append(1, choose);
    }

    [AgentSystem]
    sealed partial class Nested
    {
        public Digits Log { get; } = new();

        [Initial] void Begin(Choice choose) => Log.Append(2, choose);
    }

    [AgentSystem]
    abstract partial class OuterBase
    {
        protected Nested Inner { get; } = new();

        [Initial] void First(Choice choose) => Inner.Log.Append(3, choose);
    }

    [AgentSystem]
    sealed partial class Outer : OuterBase
    {
        [Reachable] bool InOrder => Inner.Log.Number == 1234;

        [Initial] void Second(Choice choose) => Inner.Log.Append(4, choose);
    }

    [Agent]
    sealed partial class Coin(double probability)
    {
        public bool IsUp { get; private set; }

        [Initial] void Toss(Choice choose) => IsUp = choose.Flip(probability);
    }

    [AgentSystem]
    sealed partial class Flips(double probability)
    {
        readonly Coin first = new(probability);
        readonly Coin second = new(probability);

        [Reachable] bool FirstIsUp => first.IsUp;

        [Initial] Reaction Sift() => first.IsUp || second.IsUp ? Reaction.Accept : Reaction.Refuse("neither is up");
    }

    [Agent]
    sealed partial class Holder
    {
        [Bounded(0, 9)] public int Number { get; set; }

        public bool[] Cells { get; set; } = [false];
    }

    [AgentSystem]
    sealed partial class Faulty(Mistake mistake)
    {
        readonly Holder left = new();
        Holder right = new();

        [Initial]
        Reaction Begin(Choice choose)
        {
            if (mistake == Mistake.RefusesAll) return Reaction.Refuse("no");
            if (choose.Flip()) return Reaction.Accept;
            if (mistake is Mistake.LeavesBounds or Mistake.RefusesAStrayValue) left.Number = 10;
            if (mistake == Mistake.Throws) throw new InvalidOperationException("It broke.");
            if (mistake == Mistake.SharesAnArray) right.Cells = left.Cells;
            if (mistake == Mistake.Connects) SetPeriod(left, 2);
            if (mistake == Mistake.ReplacesAnAgent) right = left;
            return mistake == Mistake.RefusesAStrayValue ? Reaction.Refuse("it is too great") : Reaction.Accept;
        }
    }
}
