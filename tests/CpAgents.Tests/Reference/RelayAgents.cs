namespace CpAgents.Tests.Reference;

/// <summary>A <see cref="Peer"/> whose answer to a poll depends on all earlier answers, which are of the same type.</summary>
[Agent]
sealed partial class RelayPeer(AgentSpec spec, Ranking ranking) : Doer(spec, ranking)
{
    [Reacts] Reaction Hear(Ping ping) => Run(Site.Reacts, AgentSpec.Input(Verb.Ping, ping.Argument, 0));

    [Reacts]
    Reaction Tell(Poll poll, ReadOnlySpan<Level> earlier, Actor actor, out Level level)
    {
        level = new(Spec.Output(Value, Fold(earlier)));
        return Run(Site.Reacts, AgentSpec.Input(Verb.Poll, poll.Argument, actor.Index + (8 * Fold(earlier))));
    }
}

/// <summary>A <see cref="Guard"/> that also watches the one answer to an ask.</summary>
[Agent]
sealed partial class RelayGuard(AgentSpec spec) : TableAgent(spec)
{
    [Reacts] Reaction Hear(Ping ping) => Run(Site.Reacts, AgentSpec.Input(Verb.Ping, ping.Argument, 0));

    [Reacts]
    Reaction Watch(Ask ask, Level level, Actor actor) =>
        Run(Site.Reacts, AgentSpec.Input(Verb.Ask, ask.Argument, actor.Index + (8 * Hash.Fold(0, level.Value))));

    [TickEnd] Reaction End() => Run(Site.TickEnd);
}

/// <summary>Chooses an agent at the start, and changes it by what all agents have chosen for themselves.</summary>
[AgentSystem]
sealed partial class DealingSystem(SystemSpec spec) : TableSystem(spec)
{
    [Initial]
    Reaction Deal(Choice choose)
    {
        int chosen = choose.Below(Agents.Length);
        int? value = Spec.Dealt(chosen, Agents.Sum(agent => agent.Value));

        // A refusing call changes the state too, which the engine must undo.
        Agents[chosen].Become(value ?? 0);
        return value is null ? Reaction.Refuse("the table says so") : Reaction.Accept;
    }
}
