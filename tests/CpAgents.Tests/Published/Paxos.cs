// Single-decree Paxos behind a register, after stateright/stateright examples/paxos.rs.
using System.Collections.Immutable;
using CpAgents.Tests.Published.Registers;

namespace CpAgents.Tests.Published.SingleDecree;

enum Step { Prepare, Prepared, Accept, Accepted, Decided }

readonly record struct Ballot([property: Bounded(0, 3)] int Round, [property: Bounded(0, 2)] int Leader)
{
    public int Rank => Round * 3 + Leader;
}

// A proposal is named by its value, which also gives its client and its request.
readonly record struct Vote(Ballot Ballot, [property: Bounded(1, 6)] int Value);
readonly record struct Body(Step Step, Ballot Ballot, Vote? Vote = null);
readonly record struct Promise(Vote? Vote);

[Agent]
sealed partial class Server(int id, int servers)
{
    Ballot ballot;
    [Bounded(1, 6)] int? proposal;
    readonly Promise?[] promises = new Promise?[servers];
    readonly bool[] accepts = new bool[servers];
    Vote? accepted;
    bool decided;

    [Reacts]
    Reaction Handle(Envelope<Body> envelope, out Outbox<Body> outbox)
    {
        (int from, _, (Kind kind, int value, Body body)) = envelope;
        outbox = default;
        switch (kind, body.Step)
        {
            case (Kind.Get, _) when decided:
                outbox = new(To: from, Single: new(Kind.GetOk, accepted!.Value.Value));
                break;
            case var _ when decided:
                return Reaction.Refuse("already decided");
            case (Kind.Put, _) when proposal is null:
                (proposal, ballot) = (value, new Ballot(ballot.Round + 1, id));
                promises[id] = new Promise(accepted);
                outbox = new(ToPeers: Say(Step.Prepare));
                break;
            case (Kind.Internal, Step.Prepare) when ballot.Rank < body.Ballot.Rank:
                ballot = body.Ballot;
                outbox = new(To: from, Single: Say(Step.Prepared, accepted));
                break;
            case (Kind.Internal, Step.Prepared) when ballot == body.Ballot:
                promises[from] = new Promise(body.Vote);
                if (servers - promises.AsSpan().Count((Promise?)null) != servers / 2 + 1) break;
                int newest = -1;
                foreach (Promise? promise in promises)
                    if (promise?.Vote is { } vote && vote.Ballot.Rank > newest) (newest, proposal) = (vote.Ballot.Rank, vote.Value);
                (accepted, accepts[id]) = (new Vote(ballot, proposal!.Value), true);
                outbox = new(ToPeers: Say(Step.Accept, accepted));
                break;
            case (Kind.Internal, Step.Accept) when ballot.Rank <= body.Ballot.Rank:
                (ballot, accepted) = (body.Ballot, body.Vote);
                outbox = new(To: from, Single: Say(Step.Accepted));
                break;
            case (Kind.Internal, Step.Accepted) when ballot == body.Ballot:
                accepts[from] = true;
                if (accepts.AsSpan().Count(true) != servers / 2 + 1) break;
                decided = true;
                outbox = new(Say(Step.Decided, new Vote(ballot, proposal!.Value)), servers + proposal.Value - 1, new(Kind.PutOk));
                break;
            case (Kind.Internal, Step.Decided):
                (ballot, accepted, decided) = (body.Ballot, body.Vote, true);
                break;
            default:
                return Reaction.Refuse("ignored, so it stays in the network");
        }
        return Reaction.Accept;
    }

    Message<Body> Say(Step step, Vote? vote = null) => new(Kind.Internal, Body: new(step, ballot, vote));
}

[Agent]
sealed partial class Wire(ImmutableArray<AgentRef> all, int servers, int capacity) : Network<Body>(all, servers, capacity)
{
    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (Envelope<Body> envelope in inFlight) propose.Add(envelope, to: nodes[envelope.To]);
    }
}

[AgentSystem(Strategy = Strategy.Interleaved, CheckDeadlock = false)]
sealed partial class Paxos
{
    readonly Server[] servers;
    readonly Client<Body>[] clients;
    readonly History<Body> history;
    readonly Wire network;

    public Paxos(int clients = 2, int servers = 3)
    {
        this.servers = [.. Enumerable.Range(0, servers).Select(id => new Server(id, servers))];
        this.clients = [.. Enumerable.Range(servers, clients).Select(id => new Client<Body>(id, servers))];
        history = new(servers, clients);
        network = new([.. this.servers, .. this.clients], servers, capacity: clients + 3 * (servers - 1) * Math.Min(clients, servers));
        Connect(network, history);
    }

    [Always] bool Linearizable => history.IsLinearizable;

    [Reachable] bool ValueChosen => network.CarriesAValue;
}
