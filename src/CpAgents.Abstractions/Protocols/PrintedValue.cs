using System.Globalization;
using CpAgents.Contract;

namespace CpAgents;

/// <summary>Describes a value that no generated codec knows, from the text that the compiler gives a record.</summary>
static class PrintedValue
{
    public static StateValue Describe(object value)
    {
        string text = Print(value);
        return text == value.GetType().ToString() ? new(StateValueKind.Record, value.GetType().Name) : Parse(text);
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

    static StateValue Parse(string text)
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
            items.Add(Parse(item));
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
