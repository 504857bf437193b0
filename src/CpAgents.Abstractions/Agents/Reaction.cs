using System.Runtime.CompilerServices;

namespace CpAgents;

/// <summary>An agent's answer to an action or to the end of a tick.</summary>
public readonly struct Reaction
{
    Reaction(string reason, string file, int line)
    {
        Reason = reason;
        File = file;
        Line = line;
    }

    /// <summary>Lets it happen.</summary>
    public static Reaction Accept => default;

    /// <summary>Whether this lets it happen.</summary>
    public bool IsAccepted => Reason is null;

    /// <summary>Why it was refused, or null.</summary>
    public string? Reason { get; }

    internal string? File { get; }

    internal int Line { get; }

    /// <summary>Ends the attempt and undoes all of it. Explanations show the reason and the source line.</summary>
    public static Reaction Refuse(string reason, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        new(reason ?? "", file, line);
}
