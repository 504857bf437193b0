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
                Compare(new(interpreter, strategy, best, order), seed, variant: seed + i);
        }
    }

    // Most shortcuts of a selection need actors that share little, and preferences that add up.
    [Theory]
    [MemberData(nameof(FirstSeeds))]
    public void TheEngineAgreesWithTheReferenceOnLooselyCoupledSystems(int firstSeed)
    {
        for (int seed = 10_000 + firstSeed; seed < 10_000 + firstSeed + SystemsPerCase; seed++)
        {
            SystemSpec spec = SystemSpecs.FromSeed(seed);
            var interpreter = new Interpreter(spec with
            {
                Ranking = seed % 5 == 0 ? Ranking.Cost : Ranking.Natural,
                RequiredRules = null,
                Connections = [.. spec.Connections.Where((link, i) => i == 0 || spec.Agents[link.Actor].Kind == AgentKind.Asker)],
            });
            var order = (ActionOrder)(seed % 2);
            foreach (Strategy strategy in (Strategy[])[Strategy.All, Strategy.Maximal, Strategy.Largest])
                Compare(new(interpreter, strategy, 1, order), seed, variant: 2);
        }
    }

    // Tables of whole moves, and composing in registers, need a state of one word and no hooks, periods or choices.
    [Theory]
    [MemberData(nameof(FirstSeeds))]
    public void TheEngineAgreesWithTheReferenceOnSystemsOfActionsAlone(int firstSeed)
    {
        for (int seed = 20_000 + (4 * firstSeed); seed < 20_000 + (4 * (firstSeed + SystemsPerCase)); seed++)
        {
            SystemSpec spec = SystemSpecs.FromSeed(seed);
            if (spec.Agents.Any(agent => agent.Kind == AgentKind.Asker)) continue;
            var interpreter = new Interpreter(spec with
            {
                RequiredRules = null,
                Agents = [.. spec.Agents.Select(agent => agent with { Padding = 0, Period = 1, Kind = WithoutHooks(agent.Kind) })],
            });
            Compare(new(interpreter, Strategy.Interleaved, 0, ActionOrder.Any), seed, variant: seed);
            foreach (ActionOrder order in Enum.GetValues<ActionOrder>())
                Compare(new(interpreter, Strategy.All, 0, order), seed, variant: seed);
        }

        static AgentKind WithoutHooks(AgentKind kind) =>
            kind switch { AgentKind.Timed or AgentKind.Gambler => AgentKind.Peer, AgentKind.Guard => AgentKind.Store, _ => kind };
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

    /// <summary>Checks on one thread. One variant in five does so again on three, and one without tables.</summary>
    static void Compare(ReferenceGraph graph, int seed, int variant)
    {
        CheckOptions options = graph.Options with { Threads = 1 };
        try
        {
            CheckResult alone = Checker.Check(graph.Spec.Create, options);
            Agreement.AssertSame(graph, alone);
            if (variant % 5 > 1) return;
            CheckOptions other = variant % 5 == 0 ? options with { Threads = 3 } : options with { RecheckEveryStep = true };
            Assert.Equal(Agreement.Print(alone), Agreement.Print(Checker.Check(graph.Spec.Create, other)));
        }
        catch (Exception failure)
        {
            throw new XunitException($"Seed {seed}, {options.Strategy}, best {options.Best}, {options.Order}:\n{graph.Spec}\n", failure);
        }
    }
}
