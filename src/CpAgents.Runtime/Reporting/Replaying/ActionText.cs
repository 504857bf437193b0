using System.Globalization;

namespace CpAgents.Engine.Reporting;

/// <summary>Compares the text of actions and values as people write it.</summary>
static class ActionText
{
    /// <summary>Whether two texts are the same but for letter case, spaces, and the spelling of a number.</summary>
    public static bool IsAlike(string first, string second) =>
        WithoutSpaces(first).Equals(WithoutSpaces(second), StringComparison.OrdinalIgnoreCase)
            || (Number(first) is { } number && number == Number(second));

    /// <summary>Whether a file's action is this one, by value. A type's name alone fits any.</summary>
    public static bool Fits(SavedAction saved, StateValue action) => saved.TypeName.Equals(action.Text, StringComparison.OrdinalIgnoreCase)
        && (Arguments(saved) is not { } arguments || IsAlike(saved.Action, action.ToActionString())
            || (arguments.Length == action.Items.Count
            && arguments.Zip(action.Items).All(pair => IsAlike(pair.First, pair.Second.ToString()))));

    /// <summary>What stands between the parentheses, or null if there are none.</summary>
    public static string[]? Arguments(SavedAction saved) =>
        saved.Action.IndexOf('(') is >= 0 and int open ? Split(saved.Action[(open + 1)..(saved.Action.EndsWith(')') ? ^1 : ^0)]) : null;

    /// <summary>Splits a list at the commas that are in no brackets.</summary>
    public static string[] Split(string list)
    {
        List<string> items = [];
        for (int i = 0, start = 0, depth = 0; i <= list.Length && !string.IsNullOrWhiteSpace(list); i++)
        {
            char letter = i < list.Length ? list[i] : ',';
            depth += letter switch { '(' or '[' or '{' => 1, ')' or ']' or '}' => -1, _ => 0 };
            if (letter != ',' || (depth > 0 && i < list.Length)) continue;
            items.Add(list[start..i].Trim());
            start = i + 1;
        }

        return [.. items];
    }

    static string WithoutSpaces(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));

    // Only plain notation: a decimal would round a very small double to zero.
    static decimal? Number(string text) => text.Length <= 28 && decimal.TryParse(
        text, NumberStyles.Float & ~NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out decimal number) ? number : null;
}
