using CpAgents.Components;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Engine;

/// <summary>Random systems whose reactions take earlier outputs, and whose initial states the system chooses.</summary>
public sealed class RandomRelayTests
{
    [Fact]
    public void TheEngineAgreesWithTheReference()
    {
        int relaying = 0;
        int watching = 0;

        // Few systems have both an asker and a guard that can watch it, so more of those are sought out.
        IEnumerable<int> watchful = Enumerable.Range(70, 2000).Where(seed => Has(seed, AgentKind.Asker) && Has(seed, AgentKind.Guard));
        foreach (int seed in Enumerable.Range(0, 70).Concat(watchful.Take(20)).Where(seed => !IsCrowded(SpecOf(seed))))
        {
            var graph = new ReferenceGraph(SpecOf(seed), (Strategy)(seed % 4), seed % 5 / 4, (ActionOrder)(seed % 3 / 2));
            CheckOptions options = graph.Options with { Threads = seed % 7 == 0 ? 3 : 1, RecheckEveryStep = seed % 9 == 0 };
            Agreement.AssertSame(graph, Checker.Check(graph.Spec.Create, options));
            if (IsFed(graph, Verb.Poll)) relaying++;
            if (IsFed(graph, Verb.Ask)) watching++;
        }

        Assert.InRange(relaying, 10, 90);
        Assert.InRange(watching, 5, 90);
    }

    [Fact]
    public void TheyAreTheProductsOfTheirAgents()
    {
        int compared = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            SystemSpec spec = SpecOf(seed);
            if (spec.Agents.Length > 3 || IsCrowded(spec)) continue;
            ComponentVerdict verdict = SystemComponents.Of(spec.Create).CheckCompositional();
            Assert.True(verdict.Holds, $"seed {seed}: {verdict}");
            compared++;
        }

        Assert.InRange(compared, 25, 120);
    }

    static bool Has(int seed, AgentKind kind) => SpecOf(seed).Agents.Any(agent => agent.Kind == kind);

    static bool IsCrowded(SystemSpec spec) => spec.Agents[0].Menus.Any(menu => menu.Length > 3);

    static bool IsFed(ReferenceGraph graph, Verb verb) => graph.States.SelectMany(graph.Transitions).SelectMany(tick => tick.Deeds)
        .Any(deed => deed.Verb == verb && graph.Interpreter.Resources(deed).Skip(1).Any(resource => graph.Spec.Agents[resource].Relays));

    static SystemSpec SpecOf(int seed)
    {
        SystemSpec spec = SystemSpecs.FromSeed(30_000 + seed);
        AgentSpec[] agents = [.. spec.Agents.Select(Relaying)];
        IEnumerable<(int Actor, int Resource)> toRelays =
            from actor in Enumerable.Range(0, agents.Length)
            from resource in Enumerable.Range(0, agents.Length)
            where actor != resource && agents[actor].Performs(Verb.Ping) && agents[resource].Relays && (seed + actor + resource) % 3 > 0
            select (actor, resource);

        // The store of an asker must come before the guards that watch its answer.
        return spec with
        {
            Agents = [.. agents],
            Connections = [.. spec.Connections.Union(toRelays).OrderBy(link => agents[link.Resource].Kind != AgentKind.Store)],
            Ranking = Ranking.Natural,
            ReadingRules = null,
            DealSeed = seed % 2 == 0 ? seed : null,
        };
    }

    static AgentSpec Relaying(AgentSpec agent) => agent.Kind switch
    {
        AgentKind.Peer or AgentKind.Guard => agent with { Relays = true },
        AgentKind.Doer => agent with { Kind = AgentKind.Peer, Relays = true },
        _ => agent,
    };
}
