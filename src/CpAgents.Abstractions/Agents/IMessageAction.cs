namespace CpAgents;

/// <summary>
/// An action in which a message arrives or is lost. Traces, reports and diagrams show it from its sender to its receiver, whoever
/// performs it. They label it with the action's member <c>Message</c>, or with the whole action if it has none.
/// </summary>
public interface IMessageAction
{
    /// <summary>The sender.</summary>
    AgentRef From { get; }

    /// <summary>The receiver.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1716", Justification = "It is the word for it, and models are C#.")]
    AgentRef To { get; }

    /// <summary>Whether the message is lost in this action, and so does not reach the receiver.</summary>
    bool IsLost { get; }
}
