using System.Collections.Immutable;

namespace CpAgents.Tests.Reference;

readonly record struct Ping([property: Bounded(0, 999)] int Argument);

readonly record struct Poll(int Argument);

readonly record struct Ask(int Argument);

readonly record struct Level(int Value);

/// <summary>Runs an <see cref="AgentSpec"/> on the engine. Each subclass has the methods of one <see cref="AgentKind"/>.</summary>
[Agent]
abstract partial class TableAgent
{
    [Bounded(0, 1023)]
    readonly int[] padding;

    protected TableAgent(AgentSpec spec)
    {
        Spec = spec;
        Last = spec.Values - 1;
        padding = new int[spec.Padding];
        Become(0);
    }

    [Bounded(0, nameof(Last))]
    public int Value { get; private set; }

    protected AgentSpec Spec { get; }

    int Last { get; }

    protected Reaction Run(Site site, int input = 0, int branch = 0)
    {
        for (int i = 0; i < padding.Length; i++)
        {
            if (padding[i] != Mirror(i)) throw new InvalidOperationException("The engine restored only a part of the state.");
        }

        // A refusing call changes the state too, which the engine must undo.
        int? next = Spec.Next(site, Value, input, branch);
        Become(next ?? Last - Value);
        return next is null ? Reaction.Refuse("the table says so") : Reaction.Accept;
    }

    protected Reaction Answer(Verb verb, int argument, Actor actor, out Level level)
    {
        level = new(Spec.Output(Value, 0));
        return Run(Site.Reacts, AgentSpec.Input(verb, argument, actor.Index));
    }

    protected static int Fold(ReadOnlySpan<Level> levels)
    {
        int folded = 0;
        foreach (Level level in levels) folded = Hash.Fold(folded, level.Value);
        return folded;
    }

    int Mirror(int i) => Hash.Of(Value, i, 0, 0) % 1024;

    public void Become(int value)
    {
        Value = value;
        for (int i = 0; i < padding.Length; i++) padding[i] = Mirror(i);
    }
}

/// <summary>Proposes pings and polls, with explicit targets.</summary>
[Agent]
abstract partial class TargetingAgent(AgentSpec spec, Ranking ranking) : TableAgent(spec)
{
    // The system fills this in once every agent exists.
    readonly AgentRef[] everyone = new AgentRef[spec.Menus.Any(menu => menu.Any(proposal => proposal.Targets.Length > 0)) ? 6 : 0];

    public void Meet(TableAgent[] agents)
    {
        for (int i = 0; i < Math.Min(agents.Length, everyone.Length); i++) everyone[i] = agents[i];
    }

    protected Ranking Ranking { get; } = ranking;

    protected AgentRef[] Targets(ImmutableArray<int> numbers)
    {
        var targets = new AgentRef[numbers.Length];
        for (int i = 0; i < targets.Length; i++) targets[i] = everyone[numbers[i]];
        return targets;
    }
}

[Agent]
partial class Doer(AgentSpec spec, Ranking ranking) : TargetingAgent(spec, ranking)
{
    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (ProposalSpec p in Spec.Menus[Value])
        {
            AgentRef[] to = Targets(p.Targets);
            (Ping ping, Poll poll, Worth worth) = (new Ping(p.Argument), new Poll(p.Argument), p.Worth.GetValueOrDefault());
            switch (p.Worth is null ? Ranking.Natural : Ranking, p.Verb)
            {
                case (Ranking.Natural, Verb.Ping): propose.Add(ping, p.Worth?.First, to: to); break;
                case (Ranking.Natural, _): propose.Add(poll, p.Worth?.First, to: to); break;
                case (Ranking.Cost, Verb.Ping): propose.Add(ping, new Cost(worth.First), to: to); break;
                case (Ranking.Cost, _): propose.Add(poll, new Cost(worth.First), to: to); break;
                case (Ranking.Fuzzy, Verb.Ping): propose.Add(ping, Worths.Fuzzy(worth), to: to); break;
                case (Ranking.Fuzzy, _): propose.Add(poll, Worths.Fuzzy(worth), to: to); break;
                case (Ranking.Pair, Verb.Ping): propose.Add(ping, Worths.Pair(worth), to: to); break;
                case (Ranking.Pair, _): propose.Add(poll, Worths.Pair(worth), to: to); break;
                case (Ranking.Wrapping, Verb.Ping): propose.Add(ping, new Wrapping(worth.First), to: to); break;
                case (Ranking.Wrapping, _): propose.Add(poll, new Wrapping(worth.First), to: to); break;
            }
        }
    }

    [Action] Reaction Send(Ping ping) => Run(Site.Action, AgentSpec.Input(Verb.Ping, ping.Argument, 0));

    [Action]
    Reaction Gather(Poll poll, ReadOnlySpan<Level> levels) =>
        Run(Site.Action, AgentSpec.Input(Verb.Poll, poll.Argument, Fold(levels)));
}

[Agent]
partial class Peer(AgentSpec spec, Ranking ranking) : Doer(spec, ranking)
{
    [Reacts] Reaction Hear(Ping ping) => Run(Site.Reacts, AgentSpec.Input(Verb.Ping, ping.Argument, 0));

    [Reacts] Reaction Tell(Poll poll, Actor actor, out Level level) => Answer(Verb.Poll, poll.Argument, actor, out level);
}

[Agent]
sealed partial class Timed(AgentSpec spec, Ranking ranking) : Peer(spec, ranking)
{
    [TickStart] void Start() => Run(Site.TickStart);

    [TickEnd] Reaction End() => Run(Site.TickEnd);
}

[Agent]
sealed partial class Asker(AgentSpec spec, Ranking ranking) : TableAgent(spec)
{
    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (ProposalSpec p in Spec.Menus[Value])
        {
            (Ping ping, Ask ask, Worth worth) = (new Ping(p.Argument), new Ask(p.Argument), p.Worth.GetValueOrDefault());
            switch (p.Worth is null ? Ranking.Natural : ranking, p.Verb)
            {
                case (Ranking.Natural, Verb.Ping): propose.Add(ping, p.Worth?.First); break;
                case (Ranking.Natural, _): propose.Add(ask, p.Worth?.First); break;
                case (Ranking.Cost, Verb.Ping): propose.Add(ping, new Cost(worth.First)); break;
                case (Ranking.Cost, _): propose.Add(ask, new Cost(worth.First)); break;
                case (Ranking.Fuzzy, Verb.Ping): propose.Add(ping, Worths.Fuzzy(worth)); break;
                case (Ranking.Fuzzy, _): propose.Add(ask, Worths.Fuzzy(worth)); break;
                case (Ranking.Pair, Verb.Ping): propose.Add(ping, Worths.Pair(worth)); break;
                case (Ranking.Pair, _): propose.Add(ask, Worths.Pair(worth)); break;
                case (Ranking.Wrapping, Verb.Ping): propose.Add(ping, new Wrapping(worth.First)); break;
                case (Ranking.Wrapping, _): propose.Add(ask, new Wrapping(worth.First)); break;
            }
        }
    }

    [TickStart] void Start() => Run(Site.TickStart);

    [Action] Reaction Send(Ping ping) => Run(Site.Action, AgentSpec.Input(Verb.Ping, ping.Argument, 0));

    [Action] Reaction Learn(Ask ask, Level level) => Run(Site.Action, AgentSpec.Input(Verb.Ask, ask.Argument, Hash.Fold(0, level.Value)));
}

[Agent]
sealed partial class Store(AgentSpec spec) : TableAgent(spec)
{
    [Reacts] Reaction Hear(Ping ping, Actor actor) => Run(Site.Reacts, AgentSpec.Input(Verb.Ping, ping.Argument, actor.Index));

    [Reacts] Reaction Tell(Poll poll, Actor actor, out Level level) => Answer(Verb.Poll, poll.Argument, actor, out level);

    [Reacts] Reaction Reply(Ask ask, Actor actor, out Level level) => Answer(Verb.Ask, ask.Argument, actor, out level);
}

[Agent]
sealed partial class Guard(AgentSpec spec) : TableAgent(spec)
{
    [Reacts] Reaction Hear(Ping ping) => Run(Site.Reacts, AgentSpec.Input(Verb.Ping, ping.Argument, 0));

    [TickEnd] Reaction End() => Run(Site.TickEnd);
}

/// <summary>Chooses in every kind of method.</summary>
[Agent]
sealed partial class Gambler(AgentSpec spec, Ranking ranking) : TargetingAgent(spec, ranking)
{
    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (ProposalSpec p in Spec.Menus[Value])
        {
            AgentRef[] to = Targets(p.Targets);
            (Ping ping, Poll poll, Worth worth) = (new Ping(p.Argument), new Poll(p.Argument), p.Worth.GetValueOrDefault());
            switch (p.Worth is null ? Ranking.Natural : Ranking, p.Verb)
            {
                case (Ranking.Natural, Verb.Ping): propose.Add(ping, p.Worth?.First, to: to); break;
                case (Ranking.Natural, _): propose.Add(poll, p.Worth?.First, to: to); break;
                case (Ranking.Cost, Verb.Ping): propose.Add(ping, new Cost(worth.First), to: to); break;
                case (Ranking.Cost, _): propose.Add(poll, new Cost(worth.First), to: to); break;
                case (Ranking.Fuzzy, Verb.Ping): propose.Add(ping, Worths.Fuzzy(worth), to: to); break;
                case (Ranking.Fuzzy, _): propose.Add(poll, Worths.Fuzzy(worth), to: to); break;
                case (Ranking.Pair, Verb.Ping): propose.Add(ping, Worths.Pair(worth), to: to); break;
                case (Ranking.Pair, _): propose.Add(poll, Worths.Pair(worth), to: to); break;
                case (Ranking.Wrapping, Verb.Ping): propose.Add(ping, new Wrapping(worth.First), to: to); break;
                case (Ranking.Wrapping, _): propose.Add(poll, new Wrapping(worth.First), to: to); break;
            }
        }
    }

    [Initial] void Begin(Choice choose) => Gamble(Site.Initial, 0, choose);

    [TickStart] void Start(Choice choose) => Gamble(Site.TickStart, 0, choose);

    [TickEnd] Reaction End(Choice choose) => Gamble(Site.TickEnd, 0, choose);

    [Action] Reaction Send(Ping ping, Choice choose) => Gamble(Site.Action, AgentSpec.Input(Verb.Ping, ping.Argument, 0), choose);

    [Action]
    Reaction Gather(Poll poll, ReadOnlySpan<Level> levels, Choice choose) =>
        Gamble(Site.Action, AgentSpec.Input(Verb.Poll, poll.Argument, Fold(levels)), choose);

    [Reacts] Reaction Hear(Ping ping, Choice choose) => Gamble(Site.Reacts, AgentSpec.Input(Verb.Ping, ping.Argument, 0), choose);

    [Reacts]
    Reaction Tell(Poll poll, Actor actor, Choice choose, out Level level)
    {
        int input = AgentSpec.Input(Verb.Poll, poll.Argument, actor.Index), branch = Pick(Site.Reacts, input, choose);
        level = new(Spec.Output(Value, branch));
        return Run(Site.Reacts, input, branch);
    }

    Reaction Gamble(Site site, int input, Choice choose) => Run(site, input, Pick(site, input, choose));

    // Three branches take one choice or two, so that the tree of choices is uneven. Their weights are 1/2, 1/4 and 1/4.
    int Pick(Site site, int input, Choice choose) => Spec.Branches(site, Value, input) switch
    {
        1 => 0,
        2 => choose.Flip() ? 1 : 0,
        _ => choose.Below(2) == 0 ? 0 : choose.OneOf(1, 2),
    };
}
