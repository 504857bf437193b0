// After tlaplus/Examples specifications/SpecifyingSystems/TLC/MCAlternatingBit.tla.

namespace CpAgents.Tests.Published.Abp;

enum Datum { One, Two }

readonly record struct Packet(bool Bit, Datum Datum);
readonly record struct Send<T>(T Item, bool Again) where T : struct;
readonly record struct Receive<T> where T : struct;
readonly record struct Lose(int Position);
readonly record struct View(bool SenderBit, bool SenderAck, bool ReceiverBit, Datum Sent, Datum Received);

abstract class LossyChannel<T>(int capacity) where T : struct
{
    protected readonly BoundedQueue<T> queue = new(capacity);

    [Action]
    void Drop(Lose lose)
    {
        for (int i = 0, count = queue.Count; i < count; i++)
        {
            T item = queue.Dequeue();
            if (i != lose.Position) queue.Enqueue(item);
        }
    }

    [Reacts] Reaction Put(Send<T> send) => queue.TryEnqueue(send.Item) ? Reaction.Accept : Reaction.Refuse("state constraint");

    [Reacts] Reaction Get(Receive<T> receive, out T item) => queue.TryDequeue(out item) ? Reaction.Accept : Reaction.Refuse("empty");
}

[Agent]
sealed partial class DataChannel(int capacity) : LossyChannel<Packet>(capacity)
{
    [Proposes]
    void Decide(Proposals propose)
    {
        for (int i = 0; i < queue.Count; i++) propose.Add(new Lose(i));
    }
}

[Agent]
sealed partial class AckChannel(int capacity) : LossyChannel<bool>(capacity)
{
    [Proposes]
    void Decide(Proposals propose)
    {
        for (int i = 0; i < queue.Count; i++) propose.Add(new Lose(i));
    }
}

// Sender and receiver are one agent: they start with the same arbitrary bit, and two [Initial] methods cannot agree on a choice.
[Agent]
sealed partial class Ends
{
    public View Now { get; private set; }

    [Initial]
    void Begin(Choice choose)
    {
        bool bit = choose.OneOf(false, true);
        Now = new View(bit, bit, bit, choose.OneOf(Datum.One, Datum.Two), choose.OneOf(Datum.One, Datum.Two));
    }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Now.SenderAck != Now.SenderBit) propose.Add(new Send<Packet>(new(Now.SenderBit, Now.Sent), Again: true));
        else foreach (Datum datum in Enum.GetValues<Datum>()) propose.Add(new Send<Packet>(new(!Now.SenderBit, datum), Again: false));
        propose.Add(new Receive<Packet>());
        propose.Add(new Send<bool>(Now.ReceiverBit, Again: true));
        propose.Add(new Receive<bool>());
    }

    [Action] void SendData(Send<Packet> send) => Now = Now with { SenderBit = send.Item.Bit, Sent = send.Item.Datum };

    [Action] void ReceiveData(Receive<Packet> receive, Packet packet) => Now = Now with { ReceiverBit = packet.Bit, Received = packet.Datum };

    [Action] void SendAck(Send<bool> send) { }

    [Action] void ReceiveAck(Receive<bool> receive, bool bit) => Now = Now with { SenderAck = bit };
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class AlternatingBit
{
    readonly Ends ends = new();
    readonly DataChannel data;
    readonly AckChannel acks;

    public AlternatingBit(int messages = 2, int acks = 2, bool strong = true)
    {
        data = new(messages);
        this.acks = new(acks);
        Connect(ends, data, this.acks);
        Assume(Fairness.Weak<Send<Packet>>(ends, send => send.Again), Fairness.Weak<Send<bool>>(ends));
        if (strong) Assume(Fairness.Strong<Receive<Packet>>(ends), Fairness.Strong<Receive<bool>>(ends));
        else Assume(Fairness.Weak<Receive<Packet>>(ends), Fairness.Weak<Receive<bool>>(ends));
    }

    [Temporal]
    Formula SentLeadsToRcvd => Formula.ForAll(Enum.GetValues<Datum>(), d =>
        Formula.State(() => ends.Now.Sent == d && ends.Now.SenderBit != ends.Now.SenderAck).LeadsTo(() => ends.Now.Received == d));

    // The refinement of ABCorrectness. No formula sees two states at once, so this lists all 32 abstract states.
    [Temporal]
    Formula ABCSpec =>
        Formula.ForAll(Enumerable.Range(0, 32).Select(i => new View((i & 1) > 0, (i & 2) > 0, (i & 4) > 0, (Datum)(i >> 3 & 1), (Datum)(i >> 4))), before =>
            Formula.Always(Formula.State(() => ends.Now == before).Implies(Formula.Next(Formula.State(() => IsStep(before, ends.Now))))))
        & Formula.Always(Formula.Eventually(() => ends.Now.ReceiverBit == ends.Now.SenderBit))
        & Formula.Always(Formula.Eventually(() => ends.Now.ReceiverBit == ends.Now.SenderAck));

    static bool IsStep(View a, View b) => a == b
        || a.SenderAck == a.SenderBit && b == a with { SenderBit = !a.SenderBit, Sent = b.Sent }
        || a.ReceiverBit != a.SenderBit && b == a with { ReceiverBit = a.SenderBit, Received = a.Sent }
        || b == a with { SenderAck = a.ReceiverBit };
}
