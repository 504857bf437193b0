using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace CpAgents.Messaging;

/// <summary>What a node sends, and which timers it sets, in one step. It is the output of a reaction, and starts empty.</summary>
/// <typeparam name="TMessage">The type of the network's messages.</typeparam>
[TakenBy(typeof(Network<>))]
public struct Outbox<TMessage> : IEquatable<Outbox<TMessage>>
{
    // A node's answers are remembered, so an outbox is copied far more often than it is filled. One reference is the cheapest to copy.
    ImmutableArray<Order<TMessage>> orders;

    internal readonly ReadOnlySpan<Order<TMessage>> Orders => orders.AsSpan();

    /// <summary>Whether both hold the same orders.</summary>
    public static bool operator ==(Outbox<TMessage> left, Outbox<TMessage> right) => left.Equals(right);

    /// <summary>Whether they hold different orders.</summary>
    public static bool operator !=(Outbox<TMessage> left, Outbox<TMessage> right) => !left.Equals(right);

    /// <summary>Sends a message to a node, which may be the sender itself.</summary>
    public void Send(AgentRef to, TMessage message) => Add(new(OrderKind.Send, message, to));

    /// <summary>Sends a message to the node at a position, from 0, in the list that the network was given.</summary>
    public void Send(int to, TMessage message) => Add(new(OrderKind.SendToPosition, message, Number: to));

    /// <summary>Sends a message to every other node.</summary>
    public void SendToAll(TMessage message) => Add(new(OrderKind.SendToAll, message));

    /// <summary>Sends a message to every other node of a class, subclasses included. It is a fault if no node is of that class.</summary>
    /// <typeparam name="TNode">The class of the receivers.</typeparam>
    public void SendToAll<TNode>(TMessage message) where TNode : class =>
        Add(new(OrderKind.SendToAll, message, Class: typeof(TNode).FullName));

    /// <summary>Starts one of the node's timers, or starts it again.</summary>
    /// <param name="ticks">After how many ticks it runs out. On a network without timing, it may run out at any time.</param>
    /// <param name="timer">The timer's number, from 0.</param>
    public void SetTimer(int ticks = 1, int timer = 0) => Add(new(OrderKind.SetTimer, default!, Number: timer, Ticks: ticks));

    /// <summary>Stops one of the node's timers, if it is running.</summary>
    public void CancelTimer(int timer = 0) => Add(new(OrderKind.CancelTimer, default!, Number: timer));

    /// <summary>Lists the messages in the order sent, for a monitor. A message to many nodes is listed once.</summary>
    public readonly Enumerator GetEnumerator() => new(Orders);

    /// <inheritdoc/>
    public readonly bool Equals(Outbox<TMessage> other) => Orders.SequenceEqual(other.Orders);

    /// <inheritdoc/>
    public override readonly bool Equals([NotNullWhen(true)] object? obj) => obj is Outbox<TMessage> other && Equals(other);

    /// <inheritdoc/>
    public override readonly int GetHashCode() => Orders.Length;

    /// <summary>The orders, such as <c>[Ping to all, set timer 0 to 3]</c>.</summary>
    public override readonly string ToString() => orders.IsDefault ? "[]" : $"[{string.Join(", ", orders)}]";

    void Add(Order<TMessage> order) => orders = orders.IsDefault ? [order] : orders.Add(order);

    /// <summary>Goes through the messages of an outbox.</summary>
    public ref struct Enumerator
    {
        readonly ReadOnlySpan<Order<TMessage>> orders;
        int index;

        internal Enumerator(ReadOnlySpan<Order<TMessage>> orders)
        {
            this.orders = orders;
            index = -1;
        }

        /// <summary>The message.</summary>
        public readonly TMessage Current => orders[index].Message;

        /// <summary>Moves to the next message, and says whether there is one.</summary>
        public bool MoveNext()
        {
            index++;
            while (index < orders.Length && orders[index].Kind is OrderKind.SetTimer or OrderKind.CancelTimer) index++;
            return index < orders.Length;
        }
    }
}
