namespace CpAgents.Examples.BitProtocol;

public readonly record struct Progress(bool SenderBit, bool AckedBit, bool ReceiverBit, Datum Sent, Datum Received);

/// <summary>What the alternating bit protocol must look like with its network hidden: ABCorrectness in Specifying Systems.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
public sealed partial class Handover
{
    readonly BothEnds ends = new();

    public Progress Now => ends.Now;
}

[Agent]
public sealed partial class BothEnds
{
    public readonly record struct Offer(Datum Datum);

    public readonly record struct Take;

    public readonly record struct Confirm;

    public Progress Now { get; private set; }

    [Initial]
    void Begin(Choice choose)
    {
        bool bit = choose.OneOf(false, true);
        Now = new(bit, bit, bit, choose.OneOf(Datum.One, Datum.Two), choose.OneOf(Datum.One, Datum.Two));
    }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Now.AckedBit == Now.SenderBit)
        {
            propose.Add(new Offer(Datum.One));
            propose.Add(new Offer(Datum.Two));
        }

        if (Now.ReceiverBit != Now.SenderBit) propose.Add(new Take());
        if (Now.ReceiverBit != Now.AckedBit) propose.Add(new Confirm());
    }

    [Action] void Send(Offer offer) => Now = Now with { SenderBit = !Now.SenderBit, Sent = offer.Datum };

    [Action] void Receive(Take take) => Now = Now with { ReceiverBit = Now.SenderBit, Received = Now.Sent };

    [Action] void Acknowledge(Confirm confirm) => Now = Now with { AckedBit = Now.ReceiverBit };
}
