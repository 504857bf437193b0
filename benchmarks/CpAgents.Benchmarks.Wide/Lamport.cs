// Lamport's mutual exclusion. One wide agent holds an array of queues: an ordered channel for each pair of processes.
using System.Collections.Immutable;

namespace CpAgents.Benchmarks.Wide.Queues;

enum Kind { Request, Acknowledge, Release }

readonly record struct Note(Kind Kind, [property: Bounded(0, 15)] int Clock = 0);

readonly record struct Broadcast(int From, Note Note);

readonly record struct Delivery(int From, int To, Note Note);

readonly record struct Enter;

[Agent]
sealed partial class Process(int id, int processes, int lastClock)
{
    [Bounded(1, nameof(lastClock))] int clock = 1;
    [Bounded(0, nameof(lastClock))] readonly int[] requests = new int[processes];
    readonly bool[] acknowledged = new bool[processes];

    public bool IsInside { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (IsInside) propose.Add(new Broadcast(id, new Note(Kind.Release)));
        else if (requests[id] == 0) propose.Add(new Broadcast(id, new Note(Kind.Request, clock)));
        else if (IsFirst()) propose.Add(new Enter());
    }

    [Action]
    void Send(Broadcast broadcast)
    {
        requests[id] = broadcast.Note.Clock;
        for (int other = 0; other < processes; other++) acknowledged[other] = false;
        IsInside = false;
    }

    [Action] void GoIn(Enter enter) => IsInside = true;

    [Reacts]
    Reaction Receive(Delivery delivery)
    {
        if (delivery.Note.Kind == Kind.Acknowledge) acknowledged[delivery.From] = true;
        else requests[delivery.From] = delivery.Note.Clock;
        if (delivery.Note.Kind == Kind.Request) clock = Math.Max(clock, delivery.Note.Clock) + 1;
        return clock <= lastClock ? Reaction.Accept : Reaction.Refuse("the clock has run out");
    }

    bool IsFirst()
    {
        for (int other = 0; other < processes; other++)
        {
            if (other == id) continue;
            bool isEarlier = requests[other] != 0 && requests[other] * processes + other < requests[id] * processes + id;
            if (isEarlier || !acknowledged[other]) return false;
        }
        return true;
    }
}

[Agent]
sealed partial class Channels
{
    readonly ImmutableArray<AgentRef> nodes;
    readonly BoundedQueue<Note>[] queues;

    public Channels(ImmutableArray<AgentRef> nodes)
    {
        this.nodes = nodes;
        queues = new BoundedQueue<Note>[nodes.Length * nodes.Length];
        for (int i = 0; i < queues.Length; i++) queues[i] = new BoundedQueue<Note>(3);
    }

    [Proposes]
    void Decide(Proposals propose)
    {
        for (int i = 0; i < queues.Length; i++)
        {
            int to = i % nodes.Length;
            if (!queues[i].IsEmpty) propose.Add(new Delivery(i / nodes.Length, to, queues[i].Peek()), to: nodes[to]);
        }
    }

    [Action]
    void Deliver(Delivery delivery)
    {
        queues[delivery.From * nodes.Length + delivery.To].Dequeue();
        if (delivery.Note.Kind == Kind.Request) queues[delivery.To * nodes.Length + delivery.From].Enqueue(new Note(Kind.Acknowledge));
    }

    [Reacts]
    void Carry(Broadcast broadcast)
    {
        for (int to = 0; to < nodes.Length; to++)
            if (to != broadcast.From) queues[broadcast.From * nodes.Length + to].Enqueue(broadcast.Note);
    }
}

[AgentSystem(Strategy = Strategy.Interleaved, CheckDeadlock = false)]
sealed partial class Lamport
{
    readonly Process[] processes;
    readonly Channels channels;

    public Lamport(int n = 3, int clock = 4)
    {
        processes = [.. Enumerable.Range(0, n).Select(id => new Process(id, n, clock))];
        channels = new Channels([.. processes]);
        foreach (Process process in processes) Connect(process, channels);
    }

    [Always]
    bool Exclusive
    {
        get
        {
            int inside = 0;
            foreach (Process process in processes)
                if (process.IsInside) inside++;
            return inside <= 1;
        }
    }
}
