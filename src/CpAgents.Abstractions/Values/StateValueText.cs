using System.Buffers;
using System.Globalization;
using System.Text;

namespace CpAgents;

/// <summary>How much the text of a <see cref="StateValue"/> says.</summary>
enum ValueStyle
{
    /// <summary>As little as tells the values of one type apart.</summary>
    Short,

    /// <summary>A struct shows the names of its members.</summary>
    Fields,

    /// <summary>A struct shows its type and the names of its members.</summary>
    Named,

    /// <summary>The short form without the quotes and type names that only serve to tell values apart.</summary>
    Bare,

    /// <summary>The form inside a case of a union, where a struct of several members shows its type.</summary>
    Typed,
}

/// <summary>Writes values so that two different ones of one type never read alike.</summary>
static class StateValueText
{
    static readonly SearchValues<char> Punctuation = SearchValues.Create(",()[]{}\"");

    // Every output spells a control character as an escape, so a string that holds the letters of one must read otherwise.
    static readonly SearchValues<string> Lookalikes = SearchValues.Create(["  ", @"\n", @"\r", @"\t", @"\u"], StringComparison.Ordinal);

    public static string Write(StateValue value, ValueStyle style) => value.Kind switch
    {
        _ when style == ValueStyle.Bare && value.BareText is { } bare => bare,
        StateValueKind.Record => WriteRecord(value, style),
        StateValueKind.Sequence => $"[{Join(value, style)}]",
        StateValueKind.Set or StateValueKind.Bag => $"{{{Join(value, style)}}}",
        StateValueKind.Map => $"{{{JoinWithNames(value, style)}}}",
        StateValueKind.None => value.Text,
        _ when style != ValueStyle.Bare && (value.IsText ? NeedsQuotes(value.Text) : value.Text == StateValue.None.Text) =>
            Quote(value.Text),
        _ => value.Text,
    };

    public static string WriteAction(StateValue action, ValueStyle style)
    {
        if (style == ValueStyle.Bare && action.BareText is { } bare) return bare;
        if (action.IsCase && style != ValueStyle.Named) style = ValueStyle.Typed;

        // The only member of an action cannot be confused with a neighbour, so its punctuation needs no quotes.
        if (action.Items is [{ IsText: true } only] && !IsHardToSee(only.Text)) return $"{action.Text}({only.Text})";
        return action.Items.Count == 0 ? action.Text : $"{action.Text}({Join(action, style)})";
    }

    /// <summary>A form such as <c>(client -> server: Put(3))</c>. The details are any further members, such as an age.</summary>
    public static string WriteMessage(StateValue message, bool withDetails)
    {
        const int FirstDetail = 3;
        string text = $"{message.Items[0]} -> {message.Items[1]}: {message.Items[2]}";
        for (int i = FirstDetail; withDetails && i < message.Items.Count; i++) text += $", {message.Names[i]}: {message.Items[i]}";
        return $"({text})";
    }

    /// <summary>Whether a string could be taken for a null, for part of the text around it, or for another string.</summary>
    public static bool NeedsQuotes(string text) => IsHardToSee(text) || text.AsSpan().ContainsAny(Punctuation);

    /// <summary>Whether a string that stands alone could be taken for a null or for another string.</summary>
    public static bool IsHardToSee(string text) =>
        text is "" or "none" or [' ' or '"', ..] or [.., ' '] || text.AsSpan().ContainsAny(Lookalikes)
        || text.Any(letter => IsInvisible(letter) && !char.IsControl(letter));

    static string WriteRecord(StateValue record, ValueStyle style)
    {
        if (record.Items.Count == 0) return record.Text;
        if (style == ValueStyle.Named && HasOwnNames(record)) return $"{record.Text}({JoinWithNames(record, style)})";
        if (record.IsCase || (style == ValueStyle.Typed && record.Items.Count > 1))
            return $"{record.Text}({Join(record, ValueStyle.Typed)})";
        if (style == ValueStyle.Fields && record.IsMessage) return WriteMessage(record, withDetails: true);
        if (style == ValueStyle.Fields && HasOwnNames(record)) return $"({JoinWithNames(record, style)})";
        if (record.Items.Count > 1) return $"({Join(record, style)})";

        // A struct with one member reads as that member, unless it would then read as a null.
        return style != ValueStyle.Bare && WrapsNone(record) ? WriteAction(record, style) : Write(record.Items[0], style);
    }

    /// <summary>The names that the compiler gives to the items of a tuple say nothing.</summary>
    static bool HasOwnNames(StateValue record) => record.Text.Length > 0 || record.Names is not ["Item1", ..];

    static bool WrapsNone(StateValue value) =>
        value.Kind == StateValueKind.None
        || (value is { Kind: StateValueKind.Record, IsCase: false, Items: [var only] } && WrapsNone(only));

    static string Join(StateValue value, ValueStyle style) => string.Join(", ", value.Items.Select(item => Write(item, style)));

    static string JoinWithNames(StateValue value, ValueStyle style) =>
        string.Join(", ", value.Names.Zip(value.Items, (name, item) => $"{name}: {Write(item, style)}"));

    static bool IsInvisible(char letter) => letter != ' '
        && (char.IsControl(letter) || char.IsWhiteSpace(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format);

    /// <summary>Gives a string literal of JSON and of C#. A second space is escaped, because wrapping and HTML would swallow it.</summary>
    static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char letter in text)
        {
            if (letter is '"' or '\\') quoted.Append('\\').Append(letter);
            else if (IsInvisible(letter) || (letter == ' ' && quoted[^1] == ' '))
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:X4}");
            else quoted.Append(letter);
        }

        return quoted.Append('"').ToString();
    }
}
