using System.Collections.Immutable;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Liveness;

enum Op { Is, Does, Not, And, Or, Implies, Next, Always, Eventually, Until, WeakUntil, Releases, LeadsTo }

/// <summary>The actions of a table agent: all, or its pings, or those with an argument.</summary>
sealed record Deeds(int Agent, bool OnlyPings, int? Argument)
{
    public bool Covers(int actor, Verb verb, int argument) =>
        actor == Agent && (!OnlyPings || (verb == Verb.Ping && (Argument ?? argument) == argument));
}

sealed record Fair(Deeds Deeds, bool IsStrong);

/// <summary>A formula as data, from which both the engine and the references get theirs.</summary>
sealed record Ltl(Op Op, Ltl? A = null, Ltl? B = null, int? Within = null, int Agent = 0, int Value = 0, Deeds? Deeds = null)
{
    public static Ltl Draw(Random random, ReferenceGraph graph, int depth)
    {
        int agent = random.Next(graph.Spec.Agents.Length);
        if (depth == 0 || random.Next(6) == 0)
        {
            return random.Next(3) == 0 ? new(Op.Does, Deeds: DrawDeeds(random, graph.Spec))
                : new(Op.Is, Agent: agent, Value: graph.States[random.Next(graph.States.Count)].Values[agent]);
        }

        var op = (Op)random.Next((int)Op.Not, (int)Op.LeadsTo + 1);
        return new(op, Draw(random, graph, depth - 1), op is Op.Not or Op.Next or Op.Always or Op.Eventually
            ? null : Draw(random, graph, depth - 1),
            op is Op.Always or Op.Eventually or Op.Until or Op.LeadsTo && random.Next(4) == 0 ? random.Next(3) : null);
    }

    public static Deeds DrawDeeds(Random random, SystemSpec spec)
    {
        int[] actors = [.. Enumerable.Range(0, spec.Agents.Length).Where(agent => spec.Agents[agent].Performs(Verb.Ping))];
        return new(actors[random.Next(actors.Length)], random.Next(2) == 0, random.Next(2) == 0 ? random.Next(2) : null);
    }

    public override string ToString() => Op switch
    {
        Op.Is => $"a{Agent}={Value}",
        Op.Does => Deeds!.ToString(),
        _ => $"{Op}{Within}({A}{(B is null ? "" : ", ")}{B})",
    };
}

/// <summary>A table system with one more property, and with fairness both in its constructor and in the formula.</summary>
[AgentSystem]
sealed partial class FormulaSystem : TableSystem
{
    readonly Ltl ltl;
    readonly ImmutableArray<Fair> local;

    public FormulaSystem(SystemSpec spec, Ltl ltl, ImmutableArray<Fair> assumed, ImmutableArray<Fair> local) : base(spec)
    {
        (this.ltl, this.local) = (ltl, local);
        Assume(assumed.Select(ToFairness));
    }

    [Temporal] Formula Claim => ToFormula(ltl).Assuming(local.Select(ToFairness));

    [AlwaysReachable] bool Home => Matches(Spec.Patterns[2]);

    /// <summary>The graphs of some small random systems that this class can run.</summary>
    public static IEnumerable<ReferenceGraph> Graphs(int firstSeed, int leastStates, int mostTransitions)
    {
        for (int seed = firstSeed; ; seed++)
        {
            SystemSpec spec = SystemSpecs.FromSeed(seed) with { Ranking = Ranking.Natural, ReadingRules = null };
            if (spec.Agents.Length > 4 || !spec.Agents.Any(agent => agent.Performs(Verb.Ping))) continue;

            // The reference is slow, so the engine sorts out the systems that are clearly of the wrong size.
            var settings = new TickSettings((Strategy)(seed % 4), 0, seed % 5 == 0 ? ActionOrder.Declared : ActionOrder.Any);
            if (!Fits(new(new(SystemDescription.Of(spec.Create)), settings), leastStates, mostTransitions)) continue;
            var graph = new ReferenceGraph(spec, settings.Strategy, 0, settings.Order);
            if (graph.States.Count >= leastStates && graph.States.Sum(state => graph.Transitions(state).Count) <= mostTransitions)
                yield return graph;
        }
    }

    static bool Fits(Tick tick, int leastStates, int mostTransitions)
    {
        var states = new WordNumbers(tick.Budget);
        tick.Initialize();
        for (int next = 0; mostTransitions >= 0; next++)
        {
            for (int result = 0; result < tick.Successors.Count; result++) states.Add(tick.Successors[result]);
            if (next == states.Count) return next >= leastStates;
            tick.Expand(states[next], TickDetail.EveryOrder);
            mostTransitions -= tick.Successors.Count;
        }

        return false;
    }

    Fairness ToFairness(Fair fair) => (fair.Deeds, fair.IsStrong) switch
    {
        ({ OnlyPings: false } deeds, false) => Fairness.Weak(new AgentRef(Agents[deeds.Agent])),
        ({ OnlyPings: false } deeds, true) => Fairness.Strong(new AgentRef(Agents[deeds.Agent])),
        (var deeds, false) =>
            Fairness.Weak<Ping>(new AgentRef(Agents[deeds.Agent]), ping => (deeds.Argument ?? ping.Argument) == ping.Argument),
        (var deeds, true) =>
            Fairness.Strong<Ping>(new AgentRef(Agents[deeds.Agent]), ping => (deeds.Argument ?? ping.Argument) == ping.Argument),
    };

    Formula ToFormula(Ltl f) => f.Op switch
    {
        Op.Is => Formula.State(() => Agents[f.Agent].Value == f.Value),
        Op.Does when !f.Deeds!.OnlyPings => Formula.Taken(new AgentRef(Agents[f.Deeds.Agent])),
        Op.Does => Formula.Taken<Ping>(new AgentRef(Agents[f.Deeds!.Agent]), ping => (f.Deeds.Argument ?? ping.Argument) == ping.Argument),
        Op.Not => !ToFormula(f.A!),
        Op.And => ToFormula(f.A!) & ToFormula(f.B!),
        Op.Or => ToFormula(f.A!) | ToFormula(f.B!),
        Op.Implies => ToFormula(f.A!).Implies(ToFormula(f.B!)),
        Op.Next => Formula.Next(ToFormula(f.A!)),
        Op.Always => Formula.Always(ToFormula(f.A!), f.Within),
        Op.Eventually => Formula.Eventually(ToFormula(f.A!), f.Within),
        Op.Until => ToFormula(f.A!).Until(ToFormula(f.B!), f.Within),
        Op.WeakUntil => ToFormula(f.A!).WeakUntil(ToFormula(f.B!)),
        Op.Releases => ToFormula(f.A!).Releases(ToFormula(f.B!)),
        _ => ToFormula(f.A!).LeadsTo(ToFormula(f.B!), f.Within),
    };
}
