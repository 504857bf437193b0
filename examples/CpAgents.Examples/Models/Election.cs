namespace CpAgents.Examples;

/// <summary>
/// Chang and Roberts' leader election on a ring of message queues, with the ids in the order that makes the most traffic.
/// </summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
public sealed partial class Election
{
    readonly Elector[] nodes;

    public Election(int n = 5)
    {
        if (n < 2) throw new ArgumentException("There must be at least 2 nodes.", nameof(n));
        nodes = new Elector[n];
        for (int i = 0; i < n; i++) nodes[i] = new Elector(id: n - 1 - i, ringSize: n);
        for (int i = 0; i < n; i++) Connect(nodes[i], nodes[(i + 1) % n]);
    }

    [Always]
    bool OnlyTheHighestLeads
    {
        get
        {
            foreach (Elector node in nodes)
                if (node.IsLeader && node.Id != node.HighestId) return false;
            return true;
        }
    }

    [Reachable]
    bool Elected => nodes[0].IsLeader;
}

/// <summary>Sends its id round the ring, passes on higher ones, and leads if its own comes back.</summary>
[Agent]
public sealed partial class Elector(int id, int ringSize)
{
    [Bounded(0, nameof(HighestId))]
    readonly BoundedQueue<int> inbox = new(ringSize);

    bool hasStood;

    public readonly record struct Nominate(int Id);

    public readonly record struct Discard;

    public readonly record struct Lead;

    public int Id { get; } = id;

    public int HighestId { get; } = ringSize - 1;

    public bool IsLeader { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (!hasStood) propose.Add(new Nominate(Id));
        else if (!inbox.TryPeek(out int next)) return;
        else if (next > Id) propose.Add(new Nominate(next));
        else if (next < Id) propose.Add(new Discard());
        else propose.Add(new Lead());
    }

    [Action]
    void Send(Nominate nominate)
    {
        if (hasStood) inbox.Dequeue();
        hasStood = true;
    }

    [Action] void Drop(Discard discard) => inbox.Dequeue();

    [Action]
    void Win(Lead lead)
    {
        inbox.Dequeue();
        IsLeader = true;
    }

    [Reacts] void Receive(Nominate nominate) => inbox.Enqueue(nominate.Id);
}
