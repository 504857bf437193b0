using CpAgents.Components;
using static CpAgents.Tests.Components.Samples;

namespace CpAgents.Tests.Components;

public sealed class ComparisonTests
{
    static readonly Component ChoosesLate = Parse("Late", "0 coin 1", "1 tea 0", "1 coffee 0");
    static readonly Component ChoosesEarly = Parse("Early", "0 coin 1", "0 coin 2", "1 tea 0", "2 coffee 0");
    static readonly Component MayJam = Parse("Jams", "0 coin 1", "1 tea 0", "1 jam 2");
    static readonly Component TeaOnly = Parse("Tea", "0 coin 1", "1 tea 0");

    [Fact]
    public void InclusionHoldsOneWayAndHasAShortestTraceTheOther()
    {
        Assert.True(TeaOnly.CheckIncludedIn(ChoosesLate).Holds);
        Assert.Equal(
            "A stream of Late starts as follows, and none of Tea does.\n  {coin} at 1\n  {coffee} at 2",
                ChoosesLate.CheckIncludedIn(TeaOnly).ToString());
        Assert.Same(ChoosesLate, TeaOnly.CheckEquivalent(ChoosesLate).Witness);
    }

    [Fact]
    public void EquivalentComponentsNeedNotBeBisimilar()
    {
        Assert.True(ChoosesEarly.CheckEquivalent(ChoosesLate).Holds);
        ComponentVerdict verdict = ChoosesEarly.CheckBisimilar(ChoosesLate);

        Assert.Equal("{coin} at 1; {coffee} at 2", Show(verdict.Trace));
        Assert.Same(ChoosesLate, verdict.Witness);
    }

    [Fact]
    public void TimeTellsComponentsApart() => Assert.Equal("{tick} at 2", Show(Clock(2).CheckEquivalent(Clock(3)).Trace));

    [Fact]
    public void ADeadEndShowsOnlyInTheFiniteBehavior()
    {
        Assert.True(MayJam.CheckEquivalent(TeaOnly).Holds);
        Assert.Equal("{coin} at 1; {jam} at 2", Show(MayJam.FiniteBehavior.CheckEquivalent(TeaOnly.FiniteBehavior).Trace));
    }

    [Fact]
    public void ClosureIsTheFiniteBehaviorOfAProductiveComponentOnly()
    {
        Assert.True(TeaOnly.CheckProductive().Holds);
        Assert.True(TeaOnly.FiniteBehavior.CheckEquivalent(TeaOnly.InfiniteBehavior.Closure()).Holds);

        Assert.Equal(
            "Jams is not productive: it has no transition from 2.\n  {coin} at 1\n  {jam} at 2", MayJam.CheckProductive().ToString());
        Assert.False(MayJam.FiniteBehavior.CheckEquivalent(MayJam.InfiniteBehavior.Closure()).Holds);
    }

    [Fact]
    public void TrailingEmptyObservationsAddNoFiniteBehavior()
    {
        Assert.True(Parse("A", "0 a 1").FiniteBehavior.CheckEquivalent(Parse("B", "0 a 1", "1 - 1").FiniteBehavior).Holds);
        Assert.False(Parse("A", "0 a 1 2").FiniteBehavior.CheckEquivalent(Parse("B", "0 - 1", "1 a 2").FiniteBehavior).Holds);
    }

    [Fact]
    public void OnlyABehaviorThatFallsSilentIsInsideItsClosure()
    {
        Behavior stops = Parse("Stops", "0 - 0", "0 a 1", "1 - 1").InfiniteBehavior,
            goesOn = Parse("GoesOn", "0 - 0", "0 - 1", "1 a 0").InfiniteBehavior;

        Assert.True(stops.CheckIncludedIn(stops.Closure()).Holds);
        Assert.Equal("{} at 1; {a} at 2", Show(goesOn.CheckIncludedIn(goesOn.Closure()).Trace));
        Assert.Equal("{} at 2", Show(stops.Closure().CheckIncludedIn(stops).Trace));
    }

    [Fact]
    public void AStreamBelongsToABehaviorOnlyIfAllOfItDoes()
    {
        var forever = new TimedEventStream([], [new(["a"], 1)], 1);
        var twice = new TimedEventStream([new(["a"], 1), new(["a"], 2)], [new([], 9)], 5);
        Component thrice = Parse("Thrice", "0 a 1", "1 a 2", "2 a 3", "3 - 3");

        Assert.Equal((false, true), (thrice.InfiniteBehavior.Contains(forever), Clock(1, "a").InfiniteBehavior.Contains(forever)));
        Assert.Equal((false, true), (thrice.InfiniteBehavior.Contains(twice), thrice.FiniteBehavior.Contains(twice)));
        Assert.False(Clock(1, "a").FiniteBehavior.Contains(forever));
    }

    [Fact]
    public void AComponentWithNoStreamIsIncludedInAllAndIncludesNone()
    {
        Component stuck = Parse("Stuck", "0 a 1");

        Assert.True(stuck.CheckIncludedIn(TeaOnly).Holds);
        Assert.Empty(TeaOnly.CheckIncludedIn(stuck).Trace!);
        Assert.Null(stuck.InfiniteBehavior.FindStream());
    }

    [Fact]
    public void RandomInclusionsAgreeWithListingThePaths()
    {
        const int Depth = 7;
        int included = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            Component a = Draw(random, "A", "a", mostStates: 4), b = Draw(random, "B", "a", mostStates: 4);
            string[] missing = [.. Words(a, Depth, endless: true).Except(Words(b, Depth, endless: true))];
            AssertShortestOf(missing, a.CheckIncludedIn(b));
            included += missing.Length == 0 ? 1 : 0;

            missing = [.. Words(a, Depth).Except(Words(b, Depth)).Where(word => word.Split("; ")[^1].Contains("{a}"))];
            AssertShortestOf(missing, a.FiniteBehavior.CheckIncludedIn(b.FiniteBehavior));
            if (a.CheckProductive().Holds) Assert.True(a.FiniteBehavior.CheckEquivalent(a.InfiniteBehavior.Closure()).Holds);
        }

        Assert.InRange(included, 50, 250);

        static void AssertShortestOf(string[] missing, ComponentVerdict verdict)
        {
            Assert.Equal(missing.Length == 0, verdict.Holds);
            if (verdict.Holds) return;
            Assert.Contains(Show(verdict.Trace), missing);
            Assert.Equal(missing.Min(word => word.Count('{')), verdict.Trace!.Count);
        }
    }

    [Fact]
    public void RandomBisimilaritiesAgreeWithTheGreatestFixedPoint()
    {
        int bisimilar = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            string events = seed % 2 == 0 ? "" : "a";
            Component a = Draw(random, "A", events, mostStates: 6), b = Draw(random, "B", events, mostStates: 6);
            HashSet<(int A, int B)> related =
                [.. Enumerable.Range(0, a.StateCount).SelectMany(_ => Enumerable.Range(0, b.StateCount), (p, q) => (p, q))];
            while (related.RemoveWhere(pair => !Answers(a.TransitionsFrom(pair.A), b.TransitionsFrom(pair.B))) > 0) { }

            ComponentVerdict verdict = a.CheckBisimilar(b);
            Assert.Equal(related.Contains((0, 0)), verdict.Holds);
            if (verdict.Holds) bisimilar++;
            else Assert.Contains(Show(verdict.Trace), Words(verdict.Witness!, verdict.Trace!.Count));

            bool Answers(IReadOnlyList<Transition> left, IReadOnlyList<Transition> right) =>
                left.All(l => right.Any(r => Match(l, r))) && right.All(r => left.Any(l => Match(l, r)));

            bool Match(Transition l, Transition r) => l.Events.Equals(r.Events) && related.Contains((l.Target, r.Target));
        }

        Assert.InRange(bisimilar, 100, 1400);
    }

    [Fact]
    public void LongChainsAreToldApartAtTheirEnds()
    {
        Assert.True(Chain(5000).CheckBisimilar(Chain(5000)).Holds);
        Assert.Equal(5001, Chain(5000).CheckBisimilar(Chain(5001)).Trace!.Count);

        static Component Chain(int length) =>
            Enumerable.Range(0, length).Aggregate(new ComponentBuilder<int>("Chain", 0), (chain, i) => chain.On(i, i + 1, ["a"])).Build();
    }
}
