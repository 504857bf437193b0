using System.Text;

namespace CpAgents;

public sealed partial class Formula
{
    // A formula may use one part many times, as each WeakUntil does, so its whole text can be exponentially long.
    const int LongestText = 10_000;

    /// <summary>The formula, in a form for people. A very long text is cut off.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        Write(text);
        return text.Length <= LongestText ? text.ToString() : text.ToString(0, LongestText) + " ...";
    }

    void Write(StringBuilder text)
    {
        if (text.Length > LongestText) return;
        (Formula? before, string words, Formula? after) = Connective switch
        {
            _ when Trigger is not null => (Trigger, "leads to", Response),
            Connective.True => (null, "true", null),
            Connective.State => (null, Text!, null),
            Connective.Action => (null, Test!.ToString(), null),
            Connective.Not => (null, "not", Left),
            Connective.And => (Left, "and", Right),
            Connective.Or => (Left, "or", Right),
            Connective.Next => (null, "next", Left),
            Connective.Until => Left == True ? (null, "eventually", Right) : (Left, "until", Right),
            _ => (Left, $"assuming {string.Join(", ", Assumptions.AsEnumerable())}", (Formula?)null),
        };
        before?.WriteOperand(text, "(", ") ");
        text.Append(words);
        after?.WriteOperand(text, " (", ")");
        if ((Bound ?? ResponseBound) is { } ticks) text.Append(FormattableString.Invariant($" within {ticks}"));
    }

    void WriteOperand(StringBuilder text, string opening, string closing)
    {
        text.Append(opening);
        Write(text);
        text.Append(closing);
    }
}
