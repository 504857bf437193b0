using CpAgents.Messaging;

namespace CpAgents.Examples.Consensus;

public readonly record struct Ballot([property: Bounded(0, 3)] int Round, [property: Bounded(0, Paxos.Servers - 1)] int Leader)
{
    public int Rank => (Round * Paxos.Servers) + Leader;
}

public readonly record struct Proposal(AgentRef Client, [property: Bounded(1, Paxos.MostClients)] int Value);

public readonly record struct Vote(Ballot Ballot, Proposal Proposal);

public abstract record Message;

public sealed record Write([property: Bounded(1, Paxos.MostClients)] int Value) : Message;

public sealed record WriteOk : Message;

public sealed record Read : Message;

public sealed record ReadOk([property: Bounded(1, Paxos.MostClients)] int Value) : Message;

public sealed record Prepare(Ballot Ballot) : Message;

public sealed record Prepared(Ballot Ballot, Vote? LastAccepted) : Message;

public sealed record Accept(Vote Vote) : Message;

public sealed record Accepted(Ballot Ballot) : Message;

public sealed record Decided(Vote Vote) : Message;

/// <summary>
/// Single-decree Paxos behind a register, after examples/paxos.rs of Stateright. Each client writes its own value and then reads.
/// </summary>
[AgentSystem(Strategy = Strategy.Interleaved, CheckDeadlock = false)]
public sealed partial class Paxos
{
    internal const int Servers = 3, MostClients = 6;

    readonly PaxosServer[] servers;
    readonly RegisterClient[] clients;
    readonly RegisterHistory history;
    readonly Network<Message> network;

    public Paxos(int clients = 2)
    {
        if (clients is < 1 or > MostClients) throw new ArgumentException("There must be from 1 to 6 clients.", nameof(clients));
        servers = [.. Enumerable.Range(0, Servers).Select(id => new PaxosServer(id, Servers))];
        this.clients = [.. Enumerable.Range(0, clients).Select(id =>
            new RegisterClient(value: id + 1, writesAt: servers[id % Servers], readsAt: servers[(id + 1) % Servers]))];
        history = new([.. this.clients]);
        network = new([.. servers, .. this.clients], capacity: clients + (3 * (Servers - 1) * Math.Min(clients, Servers)));
        foreach (RegisterClient client in this.clients) network.Start(client, client.Start());
        Connect(network, history);
    }

    [Always]
    bool Linearizable => history.IsLinearizable;

    [Reachable]
    bool ValueChosen => network.Carries(envelope => envelope.Message is ReadOk);
}

/// <summary>Proposer, acceptor and learner in one.</summary>
[Agent]
public sealed partial class PaxosServer(int id, int servers)
{
    readonly BoundedMap<AgentRef, Vote?> promises = new(servers);
    readonly BoundedSet<AgentRef> accepts = new(servers);
    Ballot ballot;
    Proposal? proposal;
    Vote? accepted;
    bool isDecided;

    int Majority => (servers / 2) + 1;

    [Reacts]
    Reaction Receive(Envelope<Message> envelope, out Outbox<Message> outbox)
    {
        outbox = new();
        switch (envelope.Message)
        {
            case Read when isDecided:
                outbox.Send(envelope.From, new ReadOk(accepted!.Value.Proposal.Value));
                break;
            case Message when isDecided:
                return Reaction.Refuse("the value is decided");
            case Write(int value) when proposal is null:
                proposal = new(envelope.From, value);
                ballot = new(ballot.Round + 1, id);
                promises[this] = accepted;
                outbox.SendToAll<PaxosServer>(new Prepare(ballot));
                break;
            case Prepare(Ballot offered) when ballot.Rank < offered.Rank:
                ballot = offered;
                outbox.Send(envelope.From, new Prepared(ballot, accepted));
                break;
            case Prepared(Ballot promised, var lastAccepted) when promised == ballot:
                promises[envelope.From] = lastAccepted;
                if (promises.Count != Majority) break;
                proposal = NewestPromised()?.Proposal ?? proposal;
                accepted = new(ballot, proposal!.Value);
                accepts.Add(this);
                outbox.SendToAll<PaxosServer>(new Accept(accepted.Value));
                break;
            case Accept(Vote vote) when ballot.Rank <= vote.Ballot.Rank:
                ballot = vote.Ballot;
                accepted = vote;
                outbox.Send(envelope.From, new Accepted(ballot));
                break;
            case Accepted(Ballot agreed) when agreed == ballot:
                accepts.Add(envelope.From);
                if (accepts.Count != Majority) break;
                isDecided = true;
                outbox.SendToAll<PaxosServer>(new Decided(new(ballot, proposal!.Value)));
                outbox.Send(proposal.Value.Client, new WriteOk());
                break;
            case Decided(Vote vote):
                ballot = vote.Ballot;
                accepted = vote;
                isDecided = true;
                break;
            default:
                return Reaction.Refuse("it is ignored, and stays in the network");
        }

        return Reaction.Accept;
    }

    Vote? NewestPromised()
    {
        Vote? newest = null;
        foreach ((_, Vote? vote) in promises)
        {
            if (vote?.Ballot.Rank > (newest?.Ballot.Rank ?? -1)) newest = vote;
        }

        return newest;
    }
}
