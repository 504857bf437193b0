using System.Globalization;
using CpAgents.Components;
using CpAgents.Examples;

namespace CpAgents.Tests.Preferences;

public sealed class BestTests
{
    [Fact]
    public void Naturals() => Compare(r => new Natural(r.Next(4)), bidders => new NaturalAuction(bidders));

    [Fact]
    public void Truths() => Compare(r => new Crisp(r.Next(2) == 0), bidders => new CrispAuction(bidders));

    [Fact]
    public void Costs() => Compare(DrawCost, bidders => new CostAuction(bidders));

    [Fact]
    public void Degrees() => Compare(DrawDegree, bidders => new FuzzyAuction(bidders));

    [Fact]
    public void Probabilities() => Compare(DrawChance, bidders => new ProbabilityAuction(bidders));

    [Fact]
    public void APartialOrder() =>
        Compare(r => new Cartesian<Natural, Probability>(new(r.Next(3)), DrawChance(r)), bidders => new CartesianAuction(bidders));

    [Fact]
    public void ALawfulLexicographicOrder() =>
        Compare(r => new Lexicographic<Natural, Cost>(new(r.Next(3)), DrawCost(r)), bidders => new LawfulAuction(bidders));

    [Fact]
    public void AnUnlawfulLexicographicOrder() =>
        Compare(r => new Lexicographic<Fuzzy, Natural>(DrawDegree(r), new(r.Next(4))), bidders => new UnlawfulAuction(bidders));

    [Fact]
    public void TheCourierTakesADominatedRouteOnlyInTheSecondLayer()
    {
        Assert.Equal(Verdict.Holds, Checker.Check(() => new Delivery()).Verdict);
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Delivery(), new() { Best = 2 })["TakesFerry"].Verdict);
    }

    static Cost DrawCost(Random random) => random.Next(6) == 0 ? Cost.Infinite : new(random.Next(4));

    static Fuzzy DrawDegree(Random random) => new(random.Next(5) / 4m);

    static Probability DrawChance(Random random) => new(random.GetItems([0m, 0.1m, 0.2m, 0.4m, 0.5m, 1m], 1)[0]);

    /// <summary>Lists every clique of random bids, and peels off layers of undominated values.</summary>
    static void Compare<T>(Func<Random, T> draw, Func<Protocol<int>[], SystemBase> create) where T : struct, ISemiring<T>
    {
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            (Bid Bid, T Value)[][] menus =
            [
                .. Enumerable.Range(0, random.Next(1, 5))
                    .Select(_ => Enumerable.Range(0, random.Next(1, 4)).Select(_ => (new Bid(random.Next(6)), draw(random))).ToArray()),
            ];
            var strategy = (Strategy)(seed % 4);
            int best = random.Next(1, 4);

            List<(string[] Events, int[] Lots, T Value)> cliques = [([], [], T.One)];
            foreach ((int bidder, (Bid Bid, T Value)[] menu) in menus.Index())
            {
                cliques.AddRange([.. from clique in cliques
                                     from same in menu.GroupBy(offer => offer.Bid.Lot, offer => offer.Value)
                                     where !clique.Lots.Contains(same.Key)
                                     let name = string.Create(CultureInfo.InvariantCulture, $"bidders[{bidder}]: Bid({same.Key})")
                                     select ((string[])[.. clique.Events, name], (int[])[.. clique.Lots, same.Key],
                                         T.Product(clique.Value, same.Aggregate(T.Sum)))]);
            }

            var kept = cliques.Skip(1).Where(clique => strategy switch
            {
                Strategy.Interleaved => clique.Lots.Length == 1,
                Strategy.Largest => clique.Lots.Length == cliques.Max(other => other.Lots.Length),
                Strategy.Maximal =>
                    !cliques.Exists(other => other.Lots.Length > clique.Lots.Length && clique.Events.All(other.Events.Contains)),
                _ => true,
            }).ToList();
            T[] rest = [.. kept.Select(clique => clique.Value).Distinct()];
            for (int layer = 0; layer < best; layer++)
                rest = [.. rest.Where(value => rest.Any(other => !other.Equals(value) && T.Sum(other, value).Equals(other)))];

            Component system =
                SystemComponents.Of(() => create([.. menus.Select(Bidder)]), new() { Strategy = strategy, Best = best }).System;
            Assert.Equal(
                kept.Where(clique => !rest.Contains(clique.Value)).Select(clique => $"{{{string.Join(", ", clique.Events)}}}").Order(),
                system.TransitionsFrom(0).Select(transition => transition.Events.ToString()).Order());
        }

        static Protocol<int> Bidder((Bid Bid, T Value)[] menu) =>
            menu.Aggregate(new ProtocolBuilder<int>("Bidder", 0),
                (bidder, offer) => bidder.On(0, 0, ActionPattern.Own(offer.Bid, offer.Value))).Build();
    }
}

readonly record struct Bid(int Lot);

[AgentSystem(Semiring = typeof(Natural))]
sealed partial class NaturalAuction(Protocol<int>[] given)
{
    readonly Protocol<int>[] bidders = given;

    [Composable] static bool Apart(Bid first, Bid second) => first != second;
}

[AgentSystem(Semiring = typeof(Crisp))]
sealed partial class CrispAuction(Protocol<int>[] given)
{
    readonly Protocol<int>[] bidders = given;

    [Composable] static bool Apart(Bid first, Bid second) => first != second;
}

[AgentSystem(Semiring = typeof(Cost))]
sealed partial class CostAuction(Protocol<int>[] given)
{
    readonly Protocol<int>[] bidders = given;

    [Composable] static bool Apart(Bid first, Bid second) => first != second;
}

[AgentSystem(Semiring = typeof(Fuzzy))]
sealed partial class FuzzyAuction(Protocol<int>[] given)
{
    readonly Protocol<int>[] bidders = given;

    [Composable] static bool Apart(Bid first, Bid second) => first != second;
}

[AgentSystem(Semiring = typeof(Probability))]
sealed partial class ProbabilityAuction(Protocol<int>[] given)
{
    readonly Protocol<int>[] bidders = given;

    [Composable] static bool Apart(Bid first, Bid second) => first != second;
}

[AgentSystem(Semiring = typeof(Cartesian<Natural, Probability>))]
sealed partial class CartesianAuction(Protocol<int>[] given)
{
    readonly Protocol<int>[] bidders = given;

    [Composable] static bool Apart(Bid first, Bid second) => first != second;
}

[AgentSystem(Semiring = typeof(Lexicographic<Natural, Cost>))]
sealed partial class LawfulAuction(Protocol<int>[] given)
{
    readonly Protocol<int>[] bidders = given;

    [Composable] static bool Apart(Bid first, Bid second) => first != second;
}

[AgentSystem(Semiring = typeof(Lexicographic<Fuzzy, Natural>))]
sealed partial class UnlawfulAuction(Protocol<int>[] given)
{
    readonly Protocol<int>[] bidders = given;

    [Composable] static bool Apart(Bid first, Bid second) => first != second;
}
