namespace CpAgents.Messaging;

enum Fate
{
    Flying,

    /// <summary>It has arrived, and a duplicating network keeps it so that it may arrive again.</summary>
    Delivered,

    /// <summary>Chance has decided that it is lost, and the network's next action will say so.</summary>
    Doomed,
}

/// <summary>A message in flight, with the ticks for which it has been.</summary>
readonly record struct Parcel<TMessage>(AgentRef From, AgentRef To, TMessage Message, byte Age, Fate Fate) : IMessageAction
{
    public bool IsLost => Fate == Fate.Doomed;

    public Envelope<TMessage> Envelope => new(From, To, Message);
}
