using CpAgents.Messaging;

namespace CpAgents.Examples.BitProtocol;

public enum Datum { One, Two }

public abstract record Message;

public sealed record Data(bool Bit, Datum Datum) : Message;

public sealed record Ack(bool Bit) : Message;

/// <summary>
/// The alternating bit protocol over ordered links that lose messages, after MCAlternatingBit in Lamport's Specifying Systems.
/// </summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
public sealed partial class AlternatingBit
{
    readonly BitSender sender;
    readonly BitReceiver receiver = new();
    readonly Network<Message> network;

    public AlternatingBit(int queue = 2, bool strong = true)
    {
        sender = new(receiver);
        network = new([sender, receiver], new NetworkOptions
        {
            Ordered = true,
            Lossy = true,
            Capacity = 2 * queue,
            LinkCapacity = queue,
            WhenFull = WhenFull.Block,
        });
        Connect(sender, network);
        Connect(receiver, network);
        foreach (AgentRef node in (AgentRef[])[sender, receiver])
        {
            Assume(Fairness.Weak(node));
            Assume(strong
                ? Fairness.Strong<Envelope<Message>>(network, envelope => envelope.To == node)
                : Fairness.Weak<Envelope<Message>>(network, envelope => envelope.To == node));
        }
    }

    [Temporal]
    Formula WhatIsSentArrives => Formula.ForAll(Enum.GetValues<Datum>(), datum =>
        Formula.State(() => sender.IsWaiting && sender.Sent == datum).LeadsTo(() => receiver.Received == datum));

    [Temporal]
    Formula WhatIsSentIsAcknowledged => Formula.State(() => sender.IsWaiting).LeadsTo(() => !sender.IsWaiting);

    [Always]
    StepProperty RefinesTheHandover => StepProperty.Refines(
        () => new Handover(),
        simpler => simpler.Now,
        () => new Progress(sender.Bit, sender.AckedBit, receiver.Bit, sender.Sent, receiver.Received));

    [Initial]
    void AgreeOnABit(Choice choose)
    {
        bool bit = choose.OneOf(false, true);
        sender.Begin(bit, choose.OneOf(Datum.One, Datum.Two));
        receiver.Begin(bit, choose.OneOf(Datum.One, Datum.Two));
    }
}

/// <summary>Sends a datum again and again until its bit comes back, and then takes any next one.</summary>
[Agent]
public sealed partial class BitSender(AgentRef receiver)
{
    public bool Bit { get; private set; }

    public bool AckedBit { get; private set; }

    public Datum Sent { get; private set; }

    public bool IsWaiting => AckedBit != Bit;

    public void Begin(bool bit, Datum sent)
    {
        Bit = bit;
        AckedBit = bit;
        Sent = sent;
    }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (IsWaiting)
        {
            propose.Add(new Send<Message>(receiver, new Data(Bit, Sent)));
        }
        else
        {
            propose.Add(new Send<Message>(receiver, new Data(!Bit, Datum.One)));
            propose.Add(new Send<Message>(receiver, new Data(!Bit, Datum.Two)));
        }
    }

    [Action]
    void Remember(Send<Message> send) => (Bit, Sent) = (Data)send.Message;

    [Reacts]
    void Receive(Envelope<Message> envelope, out Outbox<Message> outbox)
    {
        if (envelope.Message is not Ack ack) throw envelope.Unhandled();
        AckedBit = ack.Bit;
        outbox = new();
    }
}

/// <summary>Keeps the last datum that came, and says its bit again and again.</summary>
[Agent]
public sealed partial class BitReceiver
{
    public bool Bit { get; private set; }

    public Datum Received { get; private set; }

    public void Begin(bool bit, Datum received)
    {
        Bit = bit;
        Received = received;
    }

    [Proposes]
    void Decide(Proposals propose) => propose.Add(new SendToAll<Message>(new Ack(Bit)));

    [Action]
    void Acknowledge(SendToAll<Message> send) { }

    [Reacts]
    void Receive(Envelope<Message> envelope, out Outbox<Message> outbox)
    {
        if (envelope.Message is not Data data) throw envelope.Unhandled();
        (Bit, Received) = data;
        outbox = new();
    }
}
