using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Writes a value of configuration as text that is the same in every process and culture. A handle reads as its agent's name.
/// </summary>
static class SettingText
{
    /// <param name="value">The value.</param>
    /// <param name="sorted">Whether to leave out in which order a collection holds its items.</param>
    public static string Of(object? value, bool sorted = false)
    {
        // Records print their members in the thread's culture.
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return Write(value, sorted);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    static string Write(object? value, bool sorted) => value switch
    {
        null => "null",
        string text => text,
        IAgent agent => agent.Identity.Name,
        IEnumerable items => Write(items, sorted),
        ITuple tuple => $"({string.Join(", ", Enumerable.Range(0, tuple.Length).Select(i => Write(tuple[i], sorted)))})",
        _ => value.ToString() ?? "",
    };

    static string Write(IEnumerable items, bool sorted)
    {
        List<string> texts = [];
        try
        {
            foreach (object? item in items) texts.Add(Write(item, sorted));
        }
        catch (InvalidOperationException)
        {
            return "default"; // An ImmutableArray that was never made.
        }

        // Hashed collections give their items in another order in each process.
        string type = items.GetType().Name;
        if (sorted || type.Contains("Set", StringComparison.Ordinal) || type.Contains("Dictionary", StringComparison.Ordinal))
            texts.Sort(StringComparer.Ordinal);
        return $"[{string.Join(", ", texts)}]";
    }
}
