using System.Globalization;
using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>Reads the pieces of a value's text as people and loggers write them: lists, names, quoted strings and numbers.</summary>
static class WrittenText
{
    /// <summary>Whether two texts are the same but for letter case, spaces, and the spelling of a number.</summary>
    public static bool IsAlike(string first, string second) =>
        WithoutSpaces(first).Equals(WithoutSpaces(second), StringComparison.OrdinalIgnoreCase) || IsSameNumber(first, second);

    /// <summary>Whether two texts are exactly the same number, such as 0.00001 and 1E-05. Nothing is rounded.</summary>
    public static bool IsSameNumber(string first, string second) => Canonical(first) is { } number && number == Canonical(second);

    /// <summary>Whether two names of a member are the same but for letter case and underscores.</summary>
    public static bool IsSameName(string first, string second) =>
        first.Replace("_", "", StringComparison.Ordinal)
            .Equals(second.Replace("_", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase);

    /// <summary>A number's text with the signs of the invariant culture. A record prints itself in that of its machine.</summary>
    public static string Invariant(string number) =>
        number.Trim().Replace('\u2212', '-').Replace(',', '.').Replace("\u221E", "Infinity", StringComparison.Ordinal);

    /// <summary>The string that a literal in quotes stands for, or null if the text is none.</summary>
    public static string? Unquote(string text)
    {
        if (text is ['\'', _, '\'']) return text[1..^1];
        if (text is not ['"', .., '"']) return null;
        try
        {
            return JsonElement.Parse(text).GetString();
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Splits a list at the commas that are in no brackets and no quotes, and trims the items.</summary>
    public static IEnumerable<string> Split(string list) => Pieces(list).Select(piece => piece.Trim());

    /// <summary>Splits a list at the commas that are in no brackets and no quotes.</summary>
    public static List<string> Pieces(string list)
    {
        List<string> pieces = [];
        if (string.IsNullOrWhiteSpace(list)) return pieces;
        int start = 0, depth = 0;
        for (int i = 0; i < list.Length; i++)
        {
            char letter = list[i];
            if (letter == '"') i = EndOfQuote(list, i);
            else if (letter is '(' or '[' or '{') depth++;
            else if (letter is ')' or ']' or '}') depth--;
            if (letter != ',' || depth > 0) continue;
            pieces.Add(list[start..i]);
            start = i + 1;
        }

        pieces.Add(list[start..]);
        return pieces;
    }

    /// <summary>Where the quote that opens at a position closes, or that position if it does not.</summary>
    static int EndOfQuote(string text, int open)
    {
        for (int i = open + 1; i < text.Length; i++)
        {
            if (text[i] == '"') return i;
            if (text[i] == '\\') i++;
        }

        return open;
    }

    static string WithoutSpaces(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));

    /// <summary>The significant digits of a number, with its sign, and its power of ten. Null if the text is no number.</summary>
    static (string Digits, long Exponent)? Canonical(string text)
    {
        string[] halves = text.Trim().Split('e', 'E');
        int exponent = 0;
        if (halves.Length > 2) return null;
        if (halves.Length == 2 && !int.TryParse(halves[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent))
            return null;

        string sign = halves[0].StartsWith('-') ? "-" : "";
        string[] sides = (halves[0] is ['-' or '+', .. var unsigned] ? unsigned : halves[0]).Split('.');
        string digits = string.Concat(sides);
        if (sides.Length > 2 || digits.Length == 0 || !digits.All(char.IsAsciiDigit)) return null;

        string significant = digits.Trim('0');
        if (significant.Length == 0) return ("0", 0);
        int trailingZeros = digits.Length - digits.TrimEnd('0').Length;
        int decimals = sides.Length == 2 ? sides[1].Length : 0;
        return (sign + significant, (long)exponent + trailingZeros - decimals);
    }
}
