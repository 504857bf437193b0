using System.Globalization;
using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>A JSON value that knows where it stands, so that each complaint names the place. Names match in any letter case.</summary>
readonly record struct JsonPlace(JsonElement Element, string Source, string? Line, string Path)
{
    public JsonValueKind Kind => Element.ValueKind;

    /// <summary>A form such as "line 3, actions[0].actor".</summary>
    public string? Place => Path.Length == 0 ? Line : Line is null ? Path : $"{Line}, {Path}";

    public InvalidDataException Wrong(string problem) => SavedRun.Unusable(Source, Place, problem);

    public bool Has(string name) => Kind == JsonValueKind.Object && Members().Any(member => Is(member.Name, name));

    /// <summary>The member with a name, unless it is missing or null.</summary>
    public JsonPlace? Optional(string name)
    {
        JsonPlace? found = null;
        foreach ((string key, JsonPlace value) in Members())
        {
            if (Is(key, name)) found = found is null ? value : throw Wrong($"\"{name}\" stands twice.");
        }

        return found?.Kind == JsonValueKind.Null ? null : found;
    }

    public JsonPlace Required(string name)
    {
        if (Optional(name) is { } found) return found;
        if (Has(name)) throw Wrong($"\"{name}\" must not be null.");

        // "actor" and "action" are near each other, and neither is a slip.
        string? slip = Members().Select(member => member.Name)
            .FirstOrDefault(key => !Is(key, "actor") && !Is(key, "action") && Spelling.Suggest(key, [name]).Length > 0);
        throw Wrong($"\"{name}\" is missing.{(slip is null ? "" : $" Is \"{slip}\" a slip for it?")}");
    }

    public List<(string Name, JsonPlace Value)> Members()
    {
        List<(string, JsonPlace)> members = [];
        foreach (JsonProperty member in Expect(JsonValueKind.Object, "an object").EnumerateObject())
        {
            string name = Decode(() => member.Name).Trim();
            members.Add((name, this with { Element = member.Value, Path = Path.Length == 0 ? name : $"{Path}.{name}" }));
        }

        return members;
    }

    public List<JsonPlace> Items()
    {
        List<JsonPlace> items = [];
        foreach (JsonElement item in Expect(JsonValueKind.Array, "a list").EnumerateArray())
            items.Add(this with { Element = item, Path = $"{Path}[{Words.Digits(items.Count)}]" });
        return items;
    }

    /// <summary>A string, or the spelling of a number or a truth value.</summary>
    public string Text()
    {
        JsonElement element = Element;
        return Kind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False ? element.GetRawText()
            : Expect(JsonValueKind.String, "text") is var text ? Decode(() => text.GetString()!) : "";
    }

    /// <summary>The text of a parameter's value, in which a number such as 2.0 is whole, or null.</summary>
    public string? Setting() => Kind == JsonValueKind.Null ? null
        : Kind == JsonValueKind.Number && Text().Split('.') is [var whole, var fraction] && fraction.Trim('0').Length == 0 ? whole : Text();

    /// <summary>Text that must not be empty, without the space around it.</summary>
    public string Name() => Text().Trim() is [_, ..] name ? name : throw Wrong("this must not be empty.");

    /// <summary>A whole number of 0 or more, however it is spelled: <c>3</c>, <c>3.0</c> or <c>"3"</c>.</summary>
    public int Count() => Kind is JsonValueKind.Number or JsonValueKind.String
        && decimal.TryParse(Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
        && number is >= 0 and <= int.MaxValue && number % 1 == 0
            ? (int)number
            : throw Wrong($"this must be a whole number, 0 or more, not {Brief()}.");

    public int OneOf(params string[] names) => Spelling.IndexOf(names, Name()) is >= 0 and int index ? index
        : throw Wrong($"this cannot be {Brief()}. {Spelling.Offer(Name(), names, "The choices are")}");

    public string Brief() => Element.GetRawText() is var raw && raw.Length > 40 ? raw[..40] + "..." : raw;

    static bool Is(string key, string name) => key.Equals(name, StringComparison.OrdinalIgnoreCase);

    JsonElement Expect(JsonValueKind kind, string what) => Kind == kind ? Element : throw Wrong($"this must be {what}, not {Brief()}.");

    string Decode(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Wrong("a string has half of a surrogate pair.");
        }
    }
}
