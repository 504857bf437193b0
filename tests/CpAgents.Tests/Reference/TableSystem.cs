namespace CpAgents.Tests.Reference;

/// <summary>Runs a <see cref="SystemSpec"/> on the engine. Its agents are named <c>Agents[0]</c> and so on.</summary>
[AgentSystem]
partial class TableSystem
{
    readonly FixedRules? fixedRules;
    readonly RequiredRules? requiredRules;

    public TableSystem(SystemSpec spec)
    {
        Spec = spec;
        Agents = [.. spec.Agents.Select(agent => Create(agent, spec.Ranking))];
        foreach (TargetingAgent agent in Agents.OfType<TargetingAgent>()) agent.Meet(Agents);
        foreach ((int actor, int resource) in spec.Connections) Connect(Agents[actor], Agents[resource]);
        for (int i = 0; i < Agents.Length; i++)
        {
            if (spec.Agents[i].Period > 1) SetPeriod(Agents[i], spec.Agents[i].Period);
        }

        fixedRules = spec.FixedRules is { } allowed ? new(allowed) : null;
        requiredRules = spec.RequiredRules is { } needed ? new(needed) : null;
    }

    public TableAgent[] Agents { get; }

    protected SystemSpec Spec { get; }

    [Always] bool Safe => !Matches(Spec.Patterns[0]);

    [Never] bool Bad => Matches(Spec.Patterns[1]);

    [Reachable] bool Goal => Matches(Spec.Patterns[2]);

    [Eventually] bool Done => Matches(Spec.Patterns[3]);

    public bool Matches(Pattern pattern)
    {
        foreach ((int agent, int value) in pattern.Terms)
        {
            if (Agents[agent].Value != value) return false;
        }

        return true;
    }

    static TableAgent Create(AgentSpec spec, Ranking ranking) => spec.Kind switch
    {
        AgentKind.Doer => new Doer(spec, ranking),
        AgentKind.Asker => new Asker(spec, ranking),
        AgentKind.Peer when spec.Relays => new RelayPeer(spec, ranking),
        AgentKind.Guard when spec.Relays => new RelayGuard(spec),
        AgentKind.Peer => new Peer(spec, ranking),
        AgentKind.Timed => new Timed(spec, ranking),
        AgentKind.Store => new Store(spec),
        AgentKind.Guard => new Guard(spec),
        _ => new Gambler(spec, ranking),
    };
}

// The rules are asymmetric on purpose, and those of the nested systems concern the outer one's agents.
#pragma warning disable CPA307, CPA308, CPA309

[AgentSystem]
partial class ReadingSystem(SystemSpec spec) : TableSystem(spec)
{
    [Composable]
    bool Polls(Poll a, Poll b, Actor first, Actor second) =>
        Reads(Agents[first.Index].Value + (4 * Agents[second.Index].Value) + (16 * a.Argument));

    [Composable]
    bool PollAndPing(Poll a, Ping b) => Reads(32 + Agents[^1].Value + (4 * b.Argument) + (8 * a.Argument));

    bool Reads(int bit) => (Spec.ReadingRules!.Value >> bit & 1) != 0;
}

/// <summary>Rules that the generator can tell to read no state.</summary>
[AgentSystem]
sealed partial class FixedRules(ulong mask)
{
    [Composable]
    bool Pings(Ping a, Ping b) => (mask >> (a.Argument + (2 * b.Argument)) & 1) != 0;

    [Composable]
    bool PingAndPoll(Ping a, Poll b, Actor first, Actor second) => (mask >> (4 + first.Index + (6 * second.Index) + a.Argument) & 1) != 0;
}

[AgentSystem]
sealed partial class RequiredRules(ulong mask)
{
    [Composable(Required = true)]
    bool PollNeedsPing(Poll a, Ping b) => (mask >> (a.Argument + (2 * b.Argument)) & 1) != 0;

    [Composable(Required = true)]
    bool AskNeedsAsk(Ask a, Ask b) => (mask >> (4 + a.Argument + (2 * b.Argument)) & 1) != 0;
}

#pragma warning restore CPA307, CPA308, CPA309
