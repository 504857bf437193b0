using System.Text.Json;

namespace CpAgents.Cli;

/// <summary>The few shapes of JSON that a report's data is made of.</summary>
static class ReportJson
{
    public static void Text(this Utf8JsonWriter json, string name, string text) => json.WriteString(name, Words.Plain(text));

    public static void Texts(this Utf8JsonWriter json, string? name, IEnumerable<string> texts)
    {
        if (name is not null) json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (string text in texts) json.WriteStringValue(Words.Plain(text));
        json.WriteEndArray();
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<int> numbers)
    {
        json.WriteStartArray(name);
        foreach (int number in numbers) json.WriteNumberValue(number);
        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}

/// <summary>A value over a trace, kept only where it changes. NaN stands for no value.</summary>
sealed class History
{
    readonly List<(int Position, double Value)> entries = [];

    public History(double before = double.NaN) => entries.Add((0, before));

    public bool Varies => entries.Count > 1;

    public void Set(int position, double value)
    {
        if (!double.IsFinite(value)) value = double.NaN;
        if (position == 0) entries[0] = (0, value);
        else if (!entries[^1].Value.Equals(value)) entries.Add((position, value));
    }

    public void Write(Utf8JsonWriter json, string? name = "history")
    {
        if (name is not null) json.WritePropertyName(name);
        json.WriteStartArray();
        foreach ((int position, double value) in entries)
        {
            json.WriteNumberValue(position);
            if (double.IsNaN(value)) json.WriteNullValue();
            else json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }
}

/// <summary>Things that recur in traces. Each is written once, and referred to by its number.</summary>
sealed class Pool<T>
{
    readonly Dictionary<string, int> numbers = [];

    public List<T> Items { get; } = [];

    /// <summary>The number of the first item with this key.</summary>
    public int Add(string key, T item)
    {
        if (numbers.TryAdd(key, Items.Count)) Items.Add(item);
        return numbers[key];
    }
}
