using System.Collections.Immutable;

namespace CpAgents.Tests.Reference;

/// <summary>
/// The meaning of a <see cref="SystemSpec"/>, computed in the plainest way: every subset, every permutation, every branch.
/// It shares no code with the engine.
/// </summary>
sealed class Interpreter(SystemSpec spec)
{
    readonly Dictionary<(World, ActionOrder), List<(Deed[] Clique, List<Attempt> Results)>> composed = [];

    public SystemSpec Spec => spec;

    IEnumerable<int> Everyone => Enumerable.Range(0, spec.Agents.Length);

    public IEnumerable<World> InitialStates() =>
        Hooks(new([.. Everyone.Select(_ => 0)], [], []), Site.Initial, Everyone)
            .SelectMany(start => Deal(start.Values))
            .Select(values => new World(0, values))
            .Distinct();

    /// <summary>Step 1: what the due agents propose, merged.</summary>
    public List<Deed> Propose(World state) =>
    [
        .. from actor in Due(state)
           from proposal in spec.Agents[actor].Menus[state.Values[actor]]
           group proposal by (actor, proposal.Verb, proposal.Argument, string.Join(' ', proposal.Targets)) into alike
           let first = alike.First()
           select new Deed(alike.Key.actor, first.Verb, first.Argument, first.Targets, alike.Select(WorthOf).Aggregate(Sum)),
    ];

    /// <summary>Every way in which one tick can go.</summary>
    public IEnumerable<Transition> Tick(World state, Strategy strategy, int best, ActionOrder order)
    {
        int cycle = Enumerable.Range(1, int.MaxValue).First(n => spec.Agents.All(agent => n % agent.Period == 0));
        foreach (Attempt started in Hooks(new(state.Values, [], []), Site.TickStart, Due(state)))
        {
            var composable = Compose(state, started.Values, order);
            Deed[][] kept = Narrow(Keep([.. composable.Select(pair => pair.Clique)], strategy), best);
            IEnumerable<Attempt> results = kept.Length == 0
                ? Hooks(new(started.Values, [], []), Site.TickEnd, Everyone)
                : composable.Where(pair => kept.Contains(pair.Clique)).SelectMany(pair => pair.Results);
            foreach (Attempt result in results)
                yield return new(new((state.Phase + 1) % cycle, result.Values), result.Deeds, [.. started.Picks, .. result.Picks]);
        }
    }

    /// <summary>The explicit targets, then the connected agents that react.</summary>
    public IEnumerable<int> Resources(Deed deed) => deed.Targets
        .Concat(spec.Connections.Where(link => link.Actor == deed.Actor).Select(link => link.Resource))
        .Where(resource => spec.Agents[resource].ReactsTo(deed.Verb))
        .Distinct();

    /// <summary>What the system makes of the values that the agents have chosen.</summary>
    IEnumerable<ImmutableArray<int>> Deal(ImmutableArray<int> values) => spec.DealSeed is null
        ? [values]
        : from chosen in Everyone
          let dealt = spec.Dealt(chosen, values.Sum())
          where dealt is not null
          select values.SetItem(chosen, dealt.Value);

    IEnumerable<int> Due(World state) => Everyone.Where(agent => state.Phase % spec.Agents[agent].Period == 0);

    /// <summary>Step 3. It is the same under every strategy, and so is kept.</summary>
    List<(Deed[] Clique, List<Attempt> Results)> Compose(World state, ImmutableArray<int> started, ActionOrder order)
    {
        var key = (state with { Values = [.. state.Values, .. started] }, order);
        if (composed.TryGetValue(key, out var known)) return known;
        IEnumerable<Deed[]> subsets = [[]];
        foreach (IGrouping<int, Deed> own in Propose(state).GroupBy(deed => deed.Actor))
            subsets = [.. subsets, .. subsets.SelectMany(subset => own.Select(deed => (Deed[])[.. subset, deed]))];
        return composed[key] =
        [
            .. from clique in subsets
               where clique.Length > 0 && PassesRules(clique, started)
               let results =
                   (order == ActionOrder.Any ? Permutations(clique) : [clique]).SelectMany(deeds => Apply(deeds, started)).ToList()
               where results.Count > 0
               select (clique, results),
        ];
    }

    static IEnumerable<Deed[]> Permutations(Deed[] deeds) => deeds.Length == 0
        ? [[]]
        : deeds.SelectMany(first => Permutations([.. deeds.Where(deed => deed != first)]).Select(rest => (Deed[])[first, .. rest]));

    bool PassesRules(Deed[] clique, ImmutableArray<int> values) => clique.All(a =>
        clique.All(b => a == b || Allows(a, b, values))
        && (spec.RequiredRules is null || a.Verb == Verb.Ping || clique.Any(b => a != b && Satisfies(a, b))));

    bool Allows(Deed a, Deed b, ImmutableArray<int> values) => (a.Verb, b.Verb) switch
    {
        (Verb.Ping, Verb.Ping) => Bit(spec.FixedRules, a.Argument + (2 * b.Argument)),
        (Verb.Ping, Verb.Poll) => Bit(spec.FixedRules, 4 + a.Actor + (6 * b.Actor) + a.Argument),
        (Verb.Poll, Verb.Poll) => Bit(spec.ReadingRules, values[a.Actor] + (4 * values[b.Actor]) + (16 * a.Argument)),
        (Verb.Poll, Verb.Ping) => Bit(spec.ReadingRules, 32 + values[^1] + (4 * b.Argument) + (8 * a.Argument)),
        _ => true,
    };

    bool Satisfies(Deed a, Deed b) => (a.Verb, b.Verb) switch
    {
        (Verb.Poll, Verb.Ping) => Bit(spec.RequiredRules, a.Argument + (2 * b.Argument)),
        (Verb.Ask, Verb.Ask) =>
            Bit(spec.RequiredRules, 4 + a.Argument + (2 * b.Argument)) && Bit(spec.RequiredRules, 4 + b.Argument + (2 * a.Argument)),
        _ => false,
    };

    static bool Bit(ulong? mask, int bit) => mask is null || (mask.Value >> bit & 1) != 0;

    IEnumerable<Attempt> Apply(Deed[] deeds, ImmutableArray<int> values) => deeds
        .Aggregate((IEnumerable<Attempt>)[new(values, [.. deeds], [])],
            (attempts, deed) => attempts.SelectMany(attempt => Perform(attempt, deed)))
        .SelectMany(attempt => Hooks(attempt, Site.TickEnd, Everyone));

    IEnumerable<Attempt> Perform(Attempt before, Deed deed)
    {
        IEnumerable<(Attempt Attempt, int Outputs)> reacted = [(before, 0)];
        foreach (int resource in Resources(deed))
        {
            AgentSpec agent = spec.Agents[resource];
            int index = spec.Connections.Where(link => link.Resource == resource).Select(link => link.Actor).ToList().IndexOf(deed.Actor);
            bool gives = deed.Verb != Verb.Ping && agent.Kind != AgentKind.Guard;
            reacted =
                from so in reacted
                let taken = agent.Relays ? so.Outputs : 0
                let input = AgentSpec.Input(deed.Verb, deed.Argument, agent.SeesActor(deed.Verb) ? index + (8 * taken) : 0)
                from call in Call(so.Attempt, resource, Site.Reacts, input)
                let output = agent.Output(so.Attempt.Values[resource], call.Branch + taken)
                select (call.After, gives ? Hash.Fold(so.Outputs, output) : so.Outputs);
        }

        return reacted
            .SelectMany(so => Call(so.Attempt, deed.Actor, Site.Action, AgentSpec.Input(deed.Verb, deed.Argument, so.Outputs)))
            .Select(call => call.After);
    }

    IEnumerable<Attempt> Hooks(Attempt before, Site site, IEnumerable<int> agents) =>
        agents.Where(agent => spec.Agents[agent].Has(site)).Aggregate(
            (IEnumerable<Attempt>)[before],
            (attempts, agent) => attempts.SelectMany(attempt => Call(attempt, agent, site, 0)).Select(call => call.After));

    /// <summary>The branches of one call that do not refuse.</summary>
    IEnumerable<(Attempt After, int Branch)> Call(Attempt before, int agent, Site site, int input)
    {
        int branches = spec.Agents[agent].Branches(site, before.Values[agent], input);
        for (int branch = 0; branch < branches; branch++)
        {
            if (spec.Agents[agent].Next(site, before.Values[agent], input, branch) is not { } next) continue;
            ImmutableArray<Pick> picks = branches == 1 ? before.Picks : before.Picks.Add(new(agent, site, branch, branches));
            yield return (new(before.Values.SetItem(agent, next), before.Deeds, picks), branch);
        }
    }

    /// <summary>Step 4.</summary>
    static Deed[][] Keep(Deed[][] cliques, Strategy strategy) =>
    [
        .. cliques.Where(clique => strategy switch
        {
            Strategy.Interleaved => clique.Length == 1,
            Strategy.Maximal => !cliques.Any(other => other.Length > clique.Length && clique.All(other.Contains)),
            Strategy.Largest => !cliques.Any(other => other.Length > clique.Length),
            _ => true,
        }),
    ];

    Deed[][] Narrow(Deed[][] cliques, int best)
    {
        if (best == 0) return cliques;
        Worth[] beaten = [.. cliques.Select(Value).Distinct()];
        for (int layer = 0; layer < best; layer++) beaten = [.. beaten.Where(a => beaten.Any(b => a != b && Sum(a, b) == b))];
        return [.. cliques.Where(clique => !beaten.Contains(Value(clique)))];
    }

    Worth Value(Deed[] clique) => clique.Select(deed => deed.Worth).Aggregate((a, b) => spec.Ranking switch
    {
        Ranking.Fuzzy => new(Math.Min(a.First, b.First), 0),
        Ranking.Wrapping => new((a.First + b.First) % 5, 0),
        _ => new(a.First + b.First, a.Second + b.Second),
    });

    Worth Sum(Worth a, Worth b) =>
        new(spec.Ranking == Ranking.Cost ? Math.Min(a.First, b.First) : Math.Max(a.First, b.First), Math.Min(a.Second, b.Second));

    Worth WorthOf(ProposalSpec proposal) => proposal.Worth is { } worth
        ? worth with { Second = spec.Ranking == Ranking.Pair ? worth.Second : 0 }
        : new(spec.Ranking switch { Ranking.Natural => 1, Ranking.Fuzzy => 4, _ => 0 }, 0);

    sealed record Attempt(ImmutableArray<int> Values, ImmutableArray<Deed> Deeds, ImmutableArray<Pick> Picks);
}
