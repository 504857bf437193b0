// Parcels go round a ring to their addresses. Every agent is wide, since each has a queue of its own.
namespace CpAgents.Benchmarks.Wide.Ring;

readonly record struct Parcel(
    [property: Bounded(0, 15)] int From, [property: Bounded(0, 15)] int To, [property: Bounded(0, 255)] int Number);

readonly record struct Post(Parcel Parcel);

readonly record struct Forward(Parcel Parcel);

readonly record struct Open;

[Agent]
sealed partial class Office(int id, int offices, int parcels)
{
    readonly BoundedQueue<Parcel> inbox = new(offices * parcels);

    [Bounded(0, nameof(parcels))] public int Posted { get; private set; }

    [Bounded(0, nameof(parcels))] public int Opened { get; private set; }

    public bool IsDone => Opened == parcels;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Posted < parcels) propose.Add(new Post(new Parcel(id, (id + offices - 1) % offices, Posted)));
        if (inbox.IsEmpty) return;
        if (inbox.Peek().To == id) propose.Add(new Open());
        else propose.Add(new Forward(inbox.Peek()));
    }

    [Action] void Send(Post post) => Posted++;

    [Action] void Pass(Forward forward) => inbox.Dequeue();

    [Action]
    void Keep(Open open)
    {
        inbox.Dequeue();
        Opened++;
    }

    [Reacts] void TakeNew(Post post) => inbox.Enqueue(post.Parcel);

    [Reacts] void TakeOld(Forward forward) => inbox.Enqueue(forward.Parcel);
}

[AgentSystem(Strategy = Strategy.Interleaved, CheckDeadlock = false)]
sealed partial class Mailboxes
{
    readonly Office[] offices;

    public Mailboxes(int n = 3, int parcels = 2)
    {
        offices = [.. Enumerable.Range(0, n).Select(id => new Office(id, n, parcels))];
        for (int id = 0; id < n; id++) Connect(offices[id], offices[(id + 1) % n]);
    }

    [Reachable]
    bool AllArrive
    {
        get
        {
            foreach (Office office in offices)
                if (!office.IsDone) return false;
            return true;
        }
    }
}
