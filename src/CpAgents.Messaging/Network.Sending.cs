using static System.FormattableString;

namespace CpAgents.Messaging;

// Takes the messages that nodes send. Whatever cannot be sent is a fault, unless the options say what else it is.
public partial class Network<TMessage>
{
    const string AnyClass = "System.Object";

    /// <summary>
    /// Puts a node's messages in flight, and starts its timers, in the first state. Call it from the system's constructor or, if the
    /// messages depend on an initial choice, from the system's <c>[Initial]</c> method.
    /// </summary>
    /// <param name="node">The sender.</param>
    /// <param name="outbox">What it sends and sets.</param>
    public void Start(AgentRef node, Outbox<TMessage> outbox)
    {
        if (PositionOf(node) < 0)
            throw new ArgumentException("Start was given an agent that is no node of this network. Add it to the network's list of nodes.");
        if (!Obey(node, outbox).IsAccepted)
            throw new ArgumentException("The network has no room for the messages with which its nodes start. Raise its capacity.");
    }

    [Reacts]
    Reaction Take(Send<TMessage> send, Actor actor) => ObeyActor(actor, new(OrderKind.Send, send.Message, send.To));

    [Reacts]
    Reaction TakeForAll(SendToAll<TMessage> send, Actor actor) => ObeyActor(actor, new(OrderKind.SendToAll, send.Message));

    [Reacts]
    Reaction TakeWithTimer(SendWithTimer<TMessage> send, Actor actor)
    {
        Reaction sent = ObeyActor(actor, new(OrderKind.Send, send.Message, send.To));
        return sent.IsAccepted ? ObeyActor(actor, new(OrderKind.SetTimer, default!, Number: send.Timer, Ticks: send.Ticks)) : sent;
    }

    Reaction ObeyActor(AgentRef actor, Order<TMessage> order)
    {
        if (PositionOf(actor) < 0)
            throw new InvalidOperationException($"{actor} sends, but is no node of this network. Add it to the network's list of nodes.");
        if (IsDown(actor)) return Reaction.Refuse("the sender is down");
        return Answer(Obey(actor, order));
    }

    Reaction Obey(AgentRef node, ReadOnlySpan<Outbox<TMessage>> outboxes)
    {
        if (outboxes.Length > 1)
            throw new InvalidOperationException($"{node} is not alone in giving an Outbox. A monitor must not, and no node is a monitor.");
        return outboxes.IsEmpty ? Reaction.Accept : Obey(node, outboxes[0]);
    }

    Reaction Obey(AgentRef node, Outbox<TMessage> outbox)
    {
        foreach (ref readonly Order<TMessage> order in outbox.Orders)
        {
            if (!Obey(node, order)) return Answer(hasRoom: false);
        }

        return Reaction.Accept;
    }

    static Reaction Answer(bool hasRoom) => hasRoom ? Reaction.Accept : Reaction.Refuse("the network is full");

    /// <summary>Carries an order out, or returns false if the sender must wait for room.</summary>
    bool Obey(AgentRef node, in Order<TMessage> order)
    {
        switch (order.Kind)
        {
            case OrderKind.Send:
                if (PositionOf(order.To) < 0) throw UnknownAddress(node, order);
                return Post(new(node, order.To, order.Message));
            case OrderKind.SendToPosition:
                if (order.Number < 0 || order.Number >= nodes.Length) throw UnknownAddress(node, order);
                return Post(new(node, nodes[order.Number], order.Message));
            case OrderKind.SendToAll:
                return PostToOthers(node, order);
            default:
                SetTimer(node, order);
                return true;
        }
    }

    bool PostToOthers(AgentRef from, in Order<TMessage> order)
    {
        string wanted = order.Class ?? AnyClass;
        bool isKnown = false;
        foreach ((string name, AgentRef node) in classes)
        {
            if (name != wanted) continue;
            isKnown = true;
            if (node != from && !Post(new(from, node, order.Message))) return false;
        }

        if (!isKnown) throw UnknownAddress(from, order);
        return true;
    }

    bool Post(Envelope<TMessage> envelope)
    {
        // A second copy adds nothing where the first can arrive any number of times, at any time.
        if (options.Duplicating && inFlight.Contains(envelope)) return true;
        if (Count == options.Capacity) return Overflow(envelope, nameof(options.Capacity), options.Capacity);
        if (options.LinkCapacity is { } most && CountBetween(envelope.From, envelope.To) == most)
            return Overflow(envelope, nameof(options.LinkCapacity), most);
        Store(envelope);
        return true;
    }

    bool Overflow(Envelope<TMessage> envelope, string limit, int most)
    {
        if (options.WhenFull != WhenFull.Fault) return options.WhenFull == WhenFull.Drop;
        string message = $"{envelope.Message} from {NameOf(envelope.From)} to {NameOf(envelope.To)}";
        throw new InvalidOperationException(Invariant($"The network is full: its {limit} of {most} has no room for {message}. ")
            + "Raise it, or set WhenFull to Block or Drop.");
    }

    InvalidOperationException UnknownAddress(AgentRef node, Order<TMessage> order)
    {
        string cause = order.Kind switch
        {
            OrderKind.SendToPosition => Invariant($"but the network's nodes are numbered from 0 to {nodes.Length - 1}"),
            OrderKind.SendToAll => "but no node of this network is of that class. Name the class of some nodes, or a base class",
            _ when order.To.IsNone => "which is nobody. Set the address before it is used",
            _ => "which is no node of this network. Add it to the network's list of nodes",
        };
        return new($"{NameOf(node)} sends {order}, {cause}.");
    }

    /// <summary>While the system is being built its agents have no names yet, and all read alike.</summary>
    string NameOf(AgentRef node) => $"{nodes[0]}" == $"{nodes[^1]}" ? Invariant($"node {PositionOf(node)}") : $"{node}";
}
