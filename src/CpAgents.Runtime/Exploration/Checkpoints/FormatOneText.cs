using System.Collections;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>Writes a value of configuration as checkpoints of format 1 hold it: by how it prints. This must never change.</summary>
static class FormatOneText
{
    public static string Of(object? value) => value switch
    {
        null => "null",
        string text => text,
        IAgent agent => agent.Identity.Name,
        IEnumerable items => Of(items),
        ITuple tuple => $"({string.Join(", ", Enumerable.Range(0, tuple.Length).Select(i => Of(tuple[i])))})",
        _ => PrintedValue.Print(value),
    };

    /// <summary>Whether no other value of the same type has this one's text.</summary>
    public static bool IsExact(ValueSnapshot value) => value.UnreadType is null && IsExact(value, isInRecord: false, depth: 0);

    static bool IsExact(ValueSnapshot value, bool isInRecord, int depth)
    {
        const int MostDepth = 8;
        if (value.Type is not { } type) return true;
        if (type == typeof(string)) return depth == 0 || !StateValueText.NeedsQuotes(value.Text);
        if (type == typeof(DateTime) || type == typeof(DateTimeOffset) || type == typeof(TimeOnly)) return false;

        // The text lists the items of a collection, but a record prints only the type of one that it holds.
        bool isCollection = value.Kind is StateValueKind.Sequence or StateValueKind.Set or StateValueKind.Bag;
        if (isCollection && (isInRecord || type.IsArray != type.IsSZArray)) return false;
        bool isRecord = value is { Kind: StateValueKind.Record, Text.Length: > 0, Items.Length: > 0 };
        if (isRecord && !TypeFields.PrintsEveryField(type)) return false;
        return depth < MostDepth && Array.TrueForAll(value.Items, item => IsExact(item, isInRecord || isRecord, depth + 1));
    }

    static string Of(IEnumerable items)
    {
        List<string> texts = [];
        try
        {
            foreach (object? item in items) texts.Add(Of(item));
        }
        catch (InvalidOperationException)
        {
            // An ImmutableArray that was never made has no items to list.
            return "default";
        }

        // Hashed collections give their items in another order in each process.
        string type = items.GetType().Name;
        if (type.Contains("Set", StringComparison.Ordinal) || type.Contains("Dictionary", StringComparison.Ordinal))
            texts.Sort(StringComparer.Ordinal);
        return $"[{string.Join(", ", texts)}]";
    }
}
