using System.Collections.Immutable;
using CpAgents.Messaging;

namespace CpAgents.Examples.Consensus;

/// <summary>Writes its value at one server, and then reads at another.</summary>
[Agent]
public sealed partial class RegisterClient(int value, AgentRef writesAt, AgentRef readsAt)
{
    [Bounded(0, 2)]
    int answers;

    public Outbox<Message> Start()
    {
        Outbox<Message> outbox = new();
        outbox.Send(writesAt, new Write(value));
        return outbox;
    }

    [Reacts]
    Reaction Receive(Envelope<Message> envelope, out Outbox<Message> outbox)
    {
        outbox = new();
        switch (envelope.Message)
        {
            case WriteOk when answers == 0:
                outbox.Send(readsAt, new Read());
                break;
            case ReadOk when answers == 1:
                break;
            default:
                return Reaction.Refuse("it is not awaited, and stays in the network");
        }

        answers++;
        return Reaction.Accept;
    }
}

/// <summary>A monitor that records what the clients are told, and judges whether one register could have told them so.</summary>
[Agent]
public sealed partial class RegisterHistory(ImmutableArray<AgentRef> clients)
{
    readonly int count = clients.Length;

    /// <summary>For each client, how many of its two operations have returned.</summary>
    [Bounded(0, 2)]
    readonly int[] returned = new int[clients.Length];

    /// <summary>For each client, what had returned to each client when it began to read.</summary>
    [Bounded(0, 2)]
    readonly int[,] returnedBeforeRead = new int[clients.Length, clients.Length];

    [Bounded(0, nameof(count))]
    readonly int[] valueRead = new int[clients.Length];

    public bool IsLinearizable => CanOrderTheRest(stackalloc int[count], value: 0);

    [Reacts]
    void Record(Envelope<Message> envelope)
    {
        if (envelope.Message is not (WriteOk or ReadOk)) return;
        int client = clients.IndexOf(envelope.To);
        if (envelope.Message is ReadOk(int value))
        {
            valueRead[client] = value;
        }
        else
        {
            for (int other = 0; other < count; other++) returnedBeforeRead[client, other] = returned[other];
        }

        returned[client]++;
    }

    /// <param name="placed">For each client, how many of its operations have their place in the order.</param>
    /// <param name="value">What the register holds after those.</param>
    bool CanOrderTheRest(Span<int> placed, int value)
    {
        bool isDone = true;
        for (int client = 0; client < count; client++) isDone &= placed[client] >= returned[client];
        if (isDone) return true;
        for (int client = 0; client < count; client++)
        {
            bool writes = placed[client] == 0;
            if (!writes && !MayRead(client, placed, value)) continue;
            placed[client]++;
            if (CanOrderTheRest(placed, writes ? client + 1 : value)) return true;
            placed[client]--;
        }

        return false;
    }

    bool MayRead(int client, ReadOnlySpan<int> placed, int value)
    {
        if (placed[client] != 1 || returned[client] != 2 || valueRead[client] != value) return false;
        for (int other = 0; other < count; other++)
        {
            if (placed[other] < returnedBeforeRead[client, other]) return false;
        }

        return true;
    }
}
