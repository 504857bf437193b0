namespace CpAgents;

/// <summary>A message that arrives or is lost in a trace: what an <see cref="IMessageAction"/> says.</summary>
public sealed class TakenMessage
{
    TakenMessage(string from, string to, string text, bool isLost)
    {
        From = from;
        To = to;
        Text = text;
        IsLost = isLost;
    }

    /// <summary>The sender's name.</summary>
    public string From { get; }

    /// <summary>The receiver's name.</summary>
    public string To { get; }

    /// <summary>The message, such as <c>Put(3)</c>.</summary>
    public string Text { get; }

    /// <summary>Whether it did not reach the receiver.</summary>
    public bool IsLost { get; }

    /// <summary>A form such as <c>client -> server: Put(3)</c>, or <c>client -x server: Put(3) is lost</c>.</summary>
    public override string ToString() => IsLost ? $"{From} -x {To}: {Text} is lost" : $"{From} -> {To}: {Text}";

    /// <summary>Null for an action that is no message, or that does not name two agents of the system.</summary>
    internal static TakenMessage? Of(string actor, object? action, StateValue description)
    {
        if (action is not IMessageAction message) return null;
        try
        {
            if (message.From.Identity is not { Index: >= 0 } from || message.To.Identity is not { Index: >= 0 } to) return null;
            return new(from.Name, to.Name, TextOf(description), message.IsLost);
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            throw FaultException.From(actor, description.Text, thrown);
        }
    }

    static string TextOf(StateValue action)
    {
        for (int i = 0; i < action.Names.Count; i++)
        {
            if (action.Names[i] != "Message") continue;
            StateValue content = action.Items[i];
            return content is { Kind: StateValueKind.Record, Text.Length: > 0 } ? content.ToActionString() : content.ToString();
        }

        return action.ToActionString();
    }
}
