using CpAgents.Tests.Reference;
using Xunit.Sdk;

namespace CpAgents.Tests.Engine;

public sealed class RandomSystemTests
{
    const int SystemsPerCase = 25;

    public static TheoryData<int> FirstSeeds { get; } = [.. Enumerable.Range(0, Cases).Select(i => i * SystemsPerCase)];

    // A longer hunt: CPAGENTS_RANDOM_SYSTEMS=5000 dotnet test -c Release --filter RandomSystemTests
    static int Cases =>
        (int.TryParse(Environment.GetEnvironmentVariable("CPAGENTS_RANDOM_SYSTEMS"), out int count) ? count : 150) / SystemsPerCase;

    [Theory]
    [MemberData(nameof(FirstSeeds))]
    public void TheEngineAgreesWithTheReferenceUnderEverySetting(int firstSeed)
    {
        for (int seed = firstSeed; seed < firstSeed + SystemsPerCase; seed++)
        {
            var interpreter = new Interpreter(SystemSpecs.FromSeed(seed));
            foreach ((int i, (Strategy strategy, int best, ActionOrder order)) in Settings(seed).Index())
            {
                var graph = new ReferenceGraph(interpreter, strategy, best, order);
                try
                {
                    Compare(graph, variant: seed + i);
                }
                catch (Exception failure)
                {
                    throw new InvalidOperationException($"Seed {seed}, {strategy}, best {best}, {order} order:\n{graph.Spec}\n", failure);
                }
            }
        }
    }

    [Fact]
    public void TheComparisonNoticesEachSettingThatIsWrong()
    {
        CheckOptions[] wrong = [new() { Strategy = Strategy.Largest }, new() { Strategy = Strategy.Maximal, Best = 1 },
            new() { Strategy = Strategy.Maximal, Order = ActionOrder.Declared }];

        Assert.All(wrong, options => Assert.Contains(Enumerable.Range(0, 150).Select(SystemSpecs.FromSeed), spec =>
            Record.Exception(
                () => Agreement.AssertSame(new(spec, Strategy.Maximal), Checker.Check(spec.Create, options))) is XunitException));
    }

    [Fact]
    public void TheRandomSystemsAreNotTrivial()
    {
        ReferenceGraph[] graphs =
            [.. Enumerable.Range(0, 150).Select(seed => new ReferenceGraph(SystemSpecs.FromSeed(seed), order: ActionOrder.Declared))];
        (string Feature, Func<ReferenceGraph, bool> IsIn)[] features =
        [
            ("50 states", graph => graph.States.Count >= 50),
            ("depth 6", graph => graph.Depth >= 6),
            ("several initial states", graph => graph.InitialStates.Count() > 1),
            ("a dead end", graph => graph.States.Any(state => !graph.Successors(state).Any())),
            ("a wait",
                graph => graph.States.Any(s => graph.Interpreter.Propose(s).Count > 0 && !graph.KeepsClique(s) && !graph.IsDeadlock(s))),
            ("65 proposals", graph => graph.Interpreter.Propose(graph.States[0]).Count > 64),
            ("a wide agent", graph => graph.Spec.Agents.Any(agent => agent.Padding > 6)),
            ("a clique of three", graph => Ticks(graph).Any(tick => tick.Deeds.Length >= 3)),
            ("a target", graph => Ticks(graph).Any(tick => tick.Deeds.Any(deed => !deed.Targets.IsEmpty))),
            ("a plain output", graph => Ticks(graph).Any(tick => tick.Deeds.Any(deed => deed.Verb == Verb.Ask))),
            .. Enum.GetValues<Site>().Skip(1).Select(site =>
                Feature($"a choice in {site}", graph => Ticks(graph).Any(tick => tick.Picks.Any(pick => pick.Site == site)))),
            .. Enum.GetValues<Ranking>().Select(ranking => Feature($"{ranking}", graph => graph.Spec.Ranking == ranking)),
            .. from name in new[] { "Deadlock", "Safe", "Goal", "Done" }
               from verdict in new[] { Verdict.Holds, Verdict.Violated }
               select Feature($"{name} {verdict}", graph => graph.Judge(name).Verdict == verdict),
        ];

        Assert.All(features, feature => Assert.True(graphs.Count(feature.IsIn) >= 4, $"Too few systems have {feature.Feature}."));

        static IEnumerable<Transition> Ticks(ReferenceGraph graph) => graph.States.SelectMany(graph.Transitions);

        static (string, Func<ReferenceGraph, bool>) Feature(string name, Func<ReferenceGraph, bool> isIn) => (name, isIn);
    }

    static IEnumerable<(Strategy, int, ActionOrder)> Settings(int seed) =>
        from order in Enum.GetValues<ActionOrder>()
        from strategy in Enum.GetValues<Strategy>()
        from best in new[] { 0, 1, 2 + (seed % 2) }
        select (strategy, best, order);

    static void Compare(ReferenceGraph graph, int variant)
    {
        CheckResult alone = Checker.Check(graph.Spec.Create, graph.Options with { Threads = 1 });
        Agreement.AssertSame(graph, alone);
        if (variant % 5 > 1) return;
        CheckOptions other =
            variant % 5 == 0 ? graph.Options with { Threads = 3 } : graph.Options with { Threads = 1, RecheckEveryStep = true };
        Assert.Equal(Agreement.Print(alone), Agreement.Print(Checker.Check(graph.Spec.Create, other)));
    }
}
