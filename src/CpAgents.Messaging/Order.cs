namespace CpAgents.Messaging;

enum OrderKind
{
    Send,
    SendToPosition,
    SendToAll,
    SetTimer,
    CancelTimer,
}

/// <summary>One entry of an outbox.</summary>
/// <param name="Kind">What the network is to do.</param>
/// <param name="Message">What to send.</param>
/// <param name="To">The receiver, if it is named by its handle.</param>
/// <param name="Number">The receiver's position, or the timer's number.</param>
/// <param name="Ticks">For how long the timer is set.</param>
/// <param name="Class">The full name of the receivers' class, or null for all nodes.</param>
readonly record struct Order<TMessage>(
    OrderKind Kind, TMessage Message, AgentRef To = default, int Number = 0, int Ticks = 0, string? Class = null)
{
    public override string ToString() => Kind switch
    {
        OrderKind.Send => $"{Message} to {To}",
        OrderKind.SendToPosition => FormattableString.Invariant($"{Message} to node {Number}"),
        OrderKind.SendToAll => Class is null ? $"{Message} to all" : $"{Message} to every {ShortName(Class)}",
        OrderKind.SetTimer => FormattableString.Invariant($"set timer {Number} to {Ticks}"),
        _ => FormattableString.Invariant($"cancel timer {Number}"),
    };

    static string ShortName(string fullName)
    {
        string withoutArguments = fullName.Split('`')[0];
        return withoutArguments.Split('.', '+')[^1];
    }
}
