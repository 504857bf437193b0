// Go-back-N over two links that may lose what they are given. Any actions may share a tick, and the links choose.
namespace CpAgents.Benchmarks.Wide.Sliding;

readonly record struct Frame([property: Bounded(0, 255)] int Number, [property: Bounded(0, 255)] int Payload = 0);

readonly record struct Transmit(Frame Frame);

readonly record struct Arrive(Frame Frame);

readonly record struct Rewind;

[Agent]
sealed partial class Sender(int window, int frames)
{
    [Bounded(0, nameof(frames))] int next;

    [Bounded(0, nameof(frames))] public int Confirmed { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (next < frames && next < Confirmed + window) propose.Add(new Transmit(new Frame(next, 7 * next)));
        else if (next > Confirmed) propose.Add(new Rewind());
    }

    [Action] void Send(Transmit transmit) => next = Math.Max(next, transmit.Frame.Number + 1);

    [Action] void TimeOut(Rewind rewind) => next = Confirmed;

    [Reacts]
    void Hear(Arrive arrive)
    {
        Confirmed = Math.Max(Confirmed, arrive.Frame.Number);
        next = Math.Max(next, Confirmed);
    }
}

[Agent]
sealed partial class Receiver(int frames)
{
    bool owesAnswer;

    [Bounded(0, nameof(frames))] public int Expected { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (owesAnswer) propose.Add(new Transmit(new Frame(Expected)));
    }

    [Action] void Answer(Transmit transmit) => owesAnswer = false;

    [Reacts]
    void Hear(Arrive arrive)
    {
        if (arrive.Frame.Number == Expected) Expected++;
        owesAnswer = true;
    }
}

[Agent]
sealed partial class Link(int capacity)
{
    readonly BoundedQueue<Frame> frames = new(capacity);

    [Proposes]
    void Decide(Proposals propose)
    {
        if (!frames.IsEmpty) propose.Add(new Arrive(frames.Peek()));
    }

    [Action] void Deliver(Arrive arrive) => frames.Dequeue();

    [Reacts]
    void Carry(Transmit transmit, Choice choose)
    {
        if (!frames.IsFull && choose.Flip()) frames.Enqueue(transmit.Frame);
    }
}

[AgentSystem(CheckDeadlock = false)]
sealed partial class GoBackN
{
    readonly Sender sender;
    readonly Receiver receiver;
    readonly Link forth;
    readonly Link back;

    public GoBackN(int window = 3, int frames = 4, int capacity = 4)
    {
        sender = new Sender(window, frames);
        receiver = new Receiver(frames);
        forth = new Link(capacity);
        back = new Link(capacity);
        Connect(sender, forth);
        Connect(forth, receiver);
        Connect(receiver, back);
        Connect(back, sender);
    }

    [Always] bool ConfirmsOnlyWhatArrived => sender.Confirmed <= receiver.Expected;
}
