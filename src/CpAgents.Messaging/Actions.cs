namespace CpAgents.Messaging;

/// <summary>A message with its sender and its receiver. As an action of a network, it is the delivery of that message.</summary>
/// <typeparam name="TMessage">The type of the network's messages.</typeparam>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
/// <param name="Message">What was sent.</param>
public readonly record struct Envelope<TMessage>(AgentRef From, AgentRef To, TMessage Message) : IMessageAction
{
    bool IMessageAction.IsLost => false;

    /// <summary>What a receiver throws for a message that it should never get. The search ends with a fault and a run to it.</summary>
    public InvalidOperationException Unhandled() =>
        new($"{To} does not handle {Message} from {From}. Handle it, accept it to discard it, or refuse it to leave it in flight.");
}

/// <summary>The action in which a network loses a message that is in flight. Only monitors hear of it.</summary>
/// <typeparam name="TMessage">The type of the network's messages.</typeparam>
/// <param name="From">The sender.</param>
/// <param name="To">The node that does not get it.</param>
/// <param name="Message">What was sent.</param>
/// <param name="Copy">Which of several equal messages it is, from 0, where their order or age tells them apart.</param>
public readonly record struct Lose<TMessage>(AgentRef From, AgentRef To, TMessage Message, byte Copy) : IMessageAction
{
    bool IMessageAction.IsLost => true;
}

/// <summary>The action in which a node sends a message of its own accord. The node must be connected to the network.</summary>
/// <typeparam name="TMessage">The type of the network's messages.</typeparam>
/// <param name="To">The receiver.</param>
/// <param name="Message">What to send.</param>
[TakenBy(typeof(Network<>))]
public readonly record struct Send<TMessage>(AgentRef To, TMessage Message);

/// <summary>The action in which a node sends a message to every other node. The node must be connected to the network.</summary>
/// <typeparam name="TMessage">The type of the network's messages.</typeparam>
/// <param name="Message">What to send.</param>
[TakenBy(typeof(Network<>))]
public readonly record struct SendToAll<TMessage>(TMessage Message);

/// <summary>As <see cref="Send{TMessage}"/>, and the node starts one of its timers, such as to send the message again.</summary>
/// <typeparam name="TMessage">The type of the network's messages.</typeparam>
/// <param name="To">The receiver.</param>
/// <param name="Message">What to send.</param>
/// <param name="Ticks">After how many ticks the timer runs out. On a network without timing, it may run out at any time.</param>
/// <param name="Timer">The timer's number, from 0.</param>
[TakenBy(typeof(Network<>))]
public readonly record struct SendWithTimer<TMessage>(AgentRef To, TMessage Message, int Ticks = 1, int Timer = 0);

/// <summary>The action in which a timer runs out. The node may answer with an <see cref="Outbox{TMessage}"/>.</summary>
/// <typeparam name="TMessage">The type of the network's messages.</typeparam>
/// <param name="Node">The node that set the timer.</param>
/// <param name="Timer">The timer's number.</param>
public readonly record struct Timeout<TMessage>(AgentRef Node, int Timer);

/// <summary>The action in which a node goes down. In its reaction it forgets whatever does not survive a crash.</summary>
/// <param name="Node">The node.</param>
public readonly record struct Crash(AgentRef Node);

/// <summary>The action in which a node that is down comes back. It may answer with an <see cref="Outbox{TMessage}"/>.</summary>
/// <typeparam name="TMessage">The type of the network's messages.</typeparam>
/// <param name="Node">The node.</param>
public readonly record struct Restart<TMessage>(AgentRef Node);

/// <summary>The action in which a node is cut off. The nodes that are cut off reach only each other. Only monitors hear of it.</summary>
/// <param name="Node">The node.</param>
public readonly record struct Partition(AgentRef Node);

/// <summary>The action in which a node that was cut off joins the rest again. Only monitors hear of it.</summary>
/// <param name="Node">The node.</param>
public readonly record struct Heal(AgentRef Node);

/// <summary>Lets a tick pass although something could happen. Without it, a network with nothing else to do would never be slow.</summary>
readonly record struct Wait;
