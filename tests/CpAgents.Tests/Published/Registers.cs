// What Paxos, AbdRegister and SingleCopyRegister share: an unordered network that delivers each message once, clients that write
// and then read, and a history that is judged for linearizability. After the behaviour of stateright's actor model.
using System.Collections.Immutable;

namespace CpAgents.Tests.Published.Registers;

enum Kind { Put, Get, PutOk, GetOk, Internal }

// The bounds allow for the largest run: 3 servers and 6 clients. Value 0 is "never written".
readonly record struct Message<T>(Kind Kind, [property: Bounded(0, 6)] int Value = 0, T Body = default) where T : struct;
readonly record struct Envelope<T>([property: Bounded(0, 8)] int From, [property: Bounded(0, 8)] int To, Message<T> Message) where T : struct;

// An output cannot be a list, so it has one slot for a broadcast to the other servers and one for a single message.
readonly record struct Outbox<T>(Message<T>? ToPeers = null, int To = 0, Message<T>? Single = null) where T : struct;

// A generic class cannot be an agent with state, so each protocol derives its own network and writes the [Proposes] method.
abstract class Network<T> where T : struct
{
    protected readonly ImmutableArray<AgentRef> nodes;
    readonly int servers;
    protected readonly BoundedBag<Envelope<T>> inFlight;

    public Network(ImmutableArray<AgentRef> nodes, int servers, int capacity)
    {
        (this.nodes, this.servers, inFlight) = (nodes, servers, new(capacity));
        for (int id = servers; id < nodes.Length; id++) inFlight.Add(new(id, id % servers, new(Kind.Put, id - servers + 1)));
    }

    public bool CarriesAValue
    {
        get
        {
            foreach (Envelope<T> envelope in inFlight)
                if (envelope.Message is { Kind: Kind.GetOk, Value: not 0 }) return true;
            return false;
        }
    }

    [Action]
    void Deliver(Envelope<T> envelope, Outbox<T> outbox)
    {
        inFlight.Remove(envelope);
        if (outbox.Single is { } single) inFlight.Add(new(envelope.To, outbox.To, single));
        if (outbox.ToPeers is { } broadcast)
            for (int peer = 0; peer < servers; peer++)
                if (peer != envelope.To) inFlight.Add(new(envelope.To, peer, broadcast));
    }
}

[Agent]
sealed partial class Client<T>(int id, int servers) where T : struct
{
    Kind? awaiting = Kind.PutOk;

    [Reacts]
    Reaction Handle(Envelope<T> envelope, out Outbox<T> outbox)
    {
        outbox = awaiting == Kind.PutOk ? new(To: (id + 1) % servers, Single: new(Kind.Get)) : default;
        if (envelope.Message.Kind != awaiting) return Reaction.Refuse("not awaited, so it stays in the network");
        awaiting = awaiting == Kind.PutOk ? Kind.GetOk : null;
        return Reaction.Accept;
    }
}

// It cannot see a client's output, so it relies on knowing that a client's read starts when its write returns.
[Agent]
sealed partial class History<T>(int servers, int clients) where T : struct
{
    [Bounded(0, 2)] readonly int[] returned = new int[clients];
    [Bounded(0, 2)] readonly int[,] returnedBeforeRead = new int[clients, clients];
    [Bounded(0, nameof(clients))] readonly int[] read = new int[clients];

    public bool IsLinearizable => CanOrder(stackalloc int[clients], 0);

    [Reacts]
    void Record(Envelope<T> envelope)
    {
        if (envelope.To < servers) return;
        int client = envelope.To - servers;
        if (envelope.Message.Kind == Kind.GetOk) read[client] = envelope.Message.Value;
        else for (int other = 0; other < clients; other++) returnedBeforeRead[client, other] = returned[other];
        returned[client]++;
    }

    bool CanOrder(Span<int> placed, int value)
    {
        bool all = true;
        for (int c = 0; c < clients; c++) all &= placed[c] >= returned[c];
        if (all) return true;
        for (int c = 0; c < clients; c++)
        {
            bool write = placed[c] == 0, may = write || placed[c] == 1 && returned[c] == 2 && read[c] == value;
            for (int other = 0; may && !write && other < clients; other++) may = placed[other] >= returnedBeforeRead[c, other];
            if (!may) continue;
            placed[c]++;
            if (CanOrder(placed, write ? c + 1 : value)) return true;
            placed[c]--;
        }
        return false;
    }
}
