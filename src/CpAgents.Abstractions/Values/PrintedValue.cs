using System.Globalization;
using CpAgents.Contract;

namespace CpAgents;

/// <summary>Shows a value that no generated codec knows. What it gives is for people: compare with a <see cref="ValueSnapshot"/>.</summary>
static class PrintedValue
{
    /// <summary>The value as its type prints it, or by its fields where that print would evidently leave something out.</summary>
    public static StateValue Describe(object value)
    {
        var snapshot = ValueSnapshot.Of(value);
        return PrintsInFull(snapshot, depth: 0) ? Parse(value) : snapshot.Describe();
    }

    /// <summary>The value as its type prints it, or by its fields with their names where that would leave something out.</summary>
    public static string Show(object? value)
    {
        if (value is string text) return StateValueText.IsHardToSee(text) ? ValueSnapshot.Of(text).ToString() : text;
        var snapshot = ValueSnapshot.Of(value);
        return value is null or bool or IAgent || !PrintsInFull(snapshot, depth: 0) ? snapshot.ToString() : Print(value);
    }

    /// <summary>Shows one of some values so that it reads like none of the others that differs from it.</summary>
    public static string ShowAmong<T>(ReadOnlySpan<T> values, int index)
    {
        if (!PrintsLikeAnother(values, index)) return Show(values[index]);
        var snapshot = ValueSnapshot.Of(values[index]);
        return snapshot.UnreadType is null ? snapshot.ToString() : FormattableString.Invariant($"{snapshot} #{index + 1}");
    }

    /// <summary>Whether one of some values has the same text as another that differs from it.</summary>
    public static bool PrintsLikeAnother<T>(ReadOnlySpan<T> values, int index)
    {
        if (typeof(T).IsPrimitive || typeof(T).IsEnum || typeof(T) == typeof(string)) return false;
        string text = Print(values[index]);
        for (int other = 0; other < values.Length; other++)
        {
            if (other != index && Print(values[other]) == text && !ValueSnapshot.AreEqual(values[other], values[index])) return true;
        }

        return false;
    }

    /// <summary>Takes apart the text that the compiler gives a record. Any other text becomes a single value.</summary>
    public static StateValue Parse(object value)
    {
        string text = Print(value);
        return text == value.GetType().ToString() ? new(StateValueKind.Record, value.GetType().Name) : ParseRecord(text);
    }

    /// <summary>The value's text, the same in every culture.</summary>
    public static string Print(object? value)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return value?.ToString() ?? "";
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    static bool PrintsInFull(ValueSnapshot value, int depth)
    {
        if (value.Type is not { } type || value.Kind == StateValueKind.None) return true;

        // Within a record's print, a text that holds a comma or a bracket cannot be told from the members around it.
        if (type == typeof(string) || type == typeof(char)) return depth == 0 || !StateValueText.NeedsQuotes(value.Text);
        if (value.Kind is StateValueKind.Sequence or StateValueKind.Set or StateValueKind.Bag) return TypeFields.HasOwnToString(type);
        if (value.Kind != StateValueKind.Record) return true;
        bool isTuple = value.Text.Length == 0;
        if (!isTuple && TypeFields.HasOwnToString(type)) return true;
        return depth < 32 && (isTuple || TypeFields.PrintsEveryField(type))
            && Array.TrueForAll(value.Items, item => PrintsInFull(item, depth + 1));
    }

    static StateValue ParseRecord(string text)
    {
        int open = text.IndexOf(" { ", StringComparison.Ordinal);
        if (open <= 0 || !text.EndsWith(" }", StringComparison.Ordinal)) return ParseSingle(text);
        string body = text[(open + 2)..^1];
        List<string> names = [];
        List<StateValue> items = [];
        foreach (string member in body == " " ? [] : SplitMembers(body[1..^1]))
        {
            if (member.Split(" = ", 2) is not [var name, var item]) return ParseSingle(text);
            names.Add(name);
            items.Add(ParseRecord(item));
        }

        return new(StateValueKind.Record, text[..open], [.. items], [.. names]);
    }

    static List<string> SplitMembers(string body)
    {
        List<string> members = [];
        for (int i = 0, depth = 0, start = 0; i <= body.Length; i++)
        {
            if (i == body.Length || (depth == 0 && body[i] == ','))
            {
                string part = body[start..i];
                start = i + 1;

                // The names of a flags enum are separated by commas too.
                if (members.Count > 0 && !part.Contains(" = ", StringComparison.Ordinal)) members[^1] += "|" + part.TrimStart();
                else members.Add(part.TrimStart());
            }
            else
            {
                depth += body[i] is '{' or '(' ? 1 : body[i] is '}' or ')' ? -1 : 0;
            }
        }

        return members;
    }

    static StateValue ParseSingle(string text) => text switch
    {
        "" => StateValue.None,
        "True" or "False" => WholeNumbers.Describe(text == "True"),
        _ when long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _) =>
            new(StateValueKind.WholeNumber, text),
        _ when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) => new(StateValueKind.RealNumber, text),
        _ => new(StateValueKind.Symbol, text),
    };
}
