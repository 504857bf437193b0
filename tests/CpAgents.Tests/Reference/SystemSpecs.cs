using System.Collections.Immutable;
using CsCheck;

namespace CpAgents.Tests.Reference;

/// <summary>Random systems that are small enough for the reference, and have no faults.</summary>
static class SystemSpecs
{
    /// <summary>Systems of every shape.</summary>
    public static Gen<SystemSpec> Any { get; } = Gen.Frequency((15, Gen.Int[2, 6].SelectMany(count => Of(count, false))), (1, Of(3, true)));

    /// <summary>The same system for a seed on every run.</summary>
    public static SystemSpec FromSeed(int seed) =>
        Any.Generate(new PCG(1, (ulong)Hash.Of(seed, 0, 0, 0) * 0x9E3779B97F4A7C15), null, out _);

    /// <param name="count">How many agents. At most four act.</param>
    /// <param name="crowded">Whether the first agent has more than 64 proposals.</param>
    static Gen<SystemSpec> Of(int count, bool crowded) =>
        from shape in Gen.Select(Percent(35), Percent(30), Percent(30), Among(15, 35, 70))
        from bare in Agent(shape.Item1, shape.Item2, shape.Item3).Array[count]
        let cast = Cast(bare)
        from links in Percent(shape.Item4).Array[count * count]
        from pairs in Gen.Shuffle(Enumerable.Range(0, count * count).ToArray())
        from menus in Menu(count, 0, 3).Array[4].Array[count]
        from crowd in Menu(count, crowded ? 100 : 0, crowded ? 130 : 0)
        from ranking in Gen.Frequency((1, Gen.Const(Ranking.Natural)), (4, Gen.Enum<Ranking>()))
        from rules in Gen.Select(Mask(35), Mask(20), Mask(20))
        from patterns in Gen.Select(Gen.Int[0, count - 1], Gen.Int[1, 4]).Array[1, 3].Array[4]
        select new SystemSpec(
            [.. cast.Select((agent, i) => agent with { Menus = Menus(cast, i, menus[i], i == 0 ? crowd : []) })],
            Connections(cast, pairs.Where(pair => links[pair]).Select(pair => (pair / count, pair % count))),
            ranking,
            rules.Item1,
            rules.Item2,
            rules.Item3,
            [.. patterns.Select(
                terms => new Pattern([.. terms.DistinctBy(t => t.Item1).Select(t => (t.Item1, t.Item2 % cast[t.Item1].Values))]))]);

    static Gen<T> Among<T>(params T[] values) => Gen.UInt.Uniform.Select(roll => values[roll % values.Length]);

    static Gen<bool> Percent(int chance) => Gen.UInt.Uniform.Select(roll => roll % 100 < chance);

    // Three bits in four are set, so that most pairs compose.
    static Gen<ulong?> Mask(int chance) =>
        Gen.Select(Percent(chance), Gen.ULong.Uniform, Gen.ULong.Uniform, (has, a, b) => has ? a | b : (ulong?)null);

    static Gen<AgentSpec> Agent(bool chooses, bool padded, bool periodic) => Gen.Select(
        Gen.Enum<AgentKind>().Select(kind => kind == AgentKind.Gambler && !chooses ? AgentKind.Doer : kind).Select(
            Percent(chooses ? 25 : 0), (kind, gambles) => gambles ? AgentKind.Gambler : kind),
        Gen.Int[0, 99_999],
        Among(1, 2, 2, 3, 3, 4, 4),
        padded ? Among(0, 1, 3, 6, 7, 14) : Gen.Const(0),
        periodic ? Among(1, 1, 2, 3) : Gen.Const(1),
        Among(0, 10, 25, 45),
        Among(40, 70, 100),
        (kind, seed, values, padding, period, refuses, changes) =>
            new AgentSpec(kind, seed, values, padding, period, refuses, changes, []));

    static Gen<ProposalSpec[]> Menu(int agents, int least, int most) => Gen.Select(
        Among(Verb.Ping, Verb.Poll),
        Gen.Int[0, most > 3 ? 999 : 1],
        Gen.Select(Percent(75), Gen.Int[0, 4], Gen.Int[0, 2], (has, first, second) => has ? new Worth(first, second) : (Worth?)null),
        Gen.Select(Percent(25), Gen.Int[0, agents - 1].Array[1, 3], (has, targets) => has ? targets : []),
        (verb, argument, worth, targets) => new ProposalSpec(verb, argument, worth, [.. targets])).Array[least, most];

    /// <summary>Makes the first agent an actor, keeps to four actors, and leaves no asker without a store.</summary>
    static AgentSpec[] Cast(AgentSpec[] agents)
    {
        AgentSpec[] cast = [.. agents];
        for (int i = 0, actors = 0; i < cast.Length; i++)
        {
            if (i == 0 && !cast[i].Performs(Verb.Ping)) cast[i] = cast[i] with { Kind = AgentKind.Peer };
            if (cast[i].Performs(Verb.Ping) && ++actors > 4) cast[i] = cast[i] with { Kind = AgentKind.Store };
        }

        bool hasStore = cast.Any(agent => agent.Kind == AgentKind.Store);
        return [.. cast.Select(agent => agent.Kind == AgentKind.Asker && !hasStore ? agent with { Kind = AgentKind.Doer } : agent)];
    }

    static ImmutableArray<ImmutableArray<ProposalSpec>> Menus(AgentSpec[] cast, int actor, ProposalSpec[][] menus, ProposalSpec[] crowd)
    {
        AgentSpec agent = cast[actor];
        return [.. menus.Take(agent.Values).Select((menu, value) =>
            agent.Performs(Verb.Ping) ? menu.Concat(value % 2 == 0 ? crowd : []).Select(Legal).ToImmutableArray() : [])];

        ProposalSpec Legal(ProposalSpec proposal) => agent.Kind == AgentKind.Asker
            ? proposal with { Verb = proposal.Verb == Verb.Poll ? Verb.Ask : Verb.Ping, Targets = [] }
            : proposal with { Targets = [.. proposal.Targets.Where(target => target != actor && cast[target].ReactsTo(proposal.Verb))] };
    }

    /// <summary>Keeps the links over which an action can pass, and gives each asker exactly one store.</summary>
    static ImmutableArray<(int Actor, int Resource)> Connections(AgentSpec[] cast, IEnumerable<(int Actor, int Resource)> links)
    {
        int[] stores = [.. Enumerable.Range(0, cast.Length).Where(i => cast[i].Kind == AgentKind.Store)];
        return
        [
            .. links.Where(
                link => link.Actor != link.Resource && cast[link.Actor].Performs(Verb.Ping) && cast[link.Resource].ReactsTo(Verb.Ping)
                && (cast[link.Actor].Kind, cast[link.Resource].Kind) != (AgentKind.Asker, AgentKind.Store)),
            .. Enumerable.Range(0, cast.Length).Where(i => cast[i].Kind == AgentKind.Asker)
                .Select(i => (i, stores[cast[i].Seed % stores.Length])),
        ];
    }
}
