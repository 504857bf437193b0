using System.Globalization;
using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>A JSON value that knows where it stands, so that each complaint names the place.</summary>
readonly record struct JsonPlace(JsonElement Element, string Source, string? Line, string Path)
{
    const string BrokenString = "a string has half of a surrogate pair.";

    public JsonValueKind Kind => Element.ValueKind;

    /// <summary>A form such as "line 3, actions[0].actor".</summary>
    public string? Place
    {
        get
        {
            if (Path.Length == 0) return Line;
            return Line is null ? Path : $"{Line}, {Path}";
        }
    }

    public InvalidDataException Wrong(string problem) => SavedRun.Unusable(Source, Place, problem);

    public JsonMembers Members()
    {
        JsonElement element = Expect(JsonValueKind.Object, "an object");
        var members = new (string, JsonPlace)[element.GetPropertyCount()];
        int count = 0;
        foreach (JsonProperty member in element.EnumerateObject())
        {
            string name = NameOf(member);
            members[count++] = (name, this with { Element = member.Value, Path = Path.Length == 0 ? name : $"{Path}.{name}" });
        }

        return new(this, members);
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
        if (Kind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False) return Element.GetRawText();
        JsonElement text = Expect(JsonValueKind.String, "text");
        try
        {
            return text.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Wrong(BrokenString);
        }
    }

    /// <summary>The text of a parameter's value, in which a number such as 2.0 is whole, or null.</summary>
    public string? Setting()
    {
        if (Kind == JsonValueKind.Null) return null;
        string text = Text();
        if (Kind == JsonValueKind.Number && text.Split('.') is [var whole, var fraction] && fraction.Trim('0').Length == 0) return whole;
        return text;
    }

    /// <summary>Text that must not be empty, without the space around it.</summary>
    public string Name() => Text().Trim() is [_, ..] name ? name : throw Wrong("this must not be empty.");

    /// <summary>A whole number of 0 or more, however it is spelled: <c>3</c>, <c>3.0</c> or <c>"3"</c>.</summary>
    public int Count()
    {
        if (Kind is JsonValueKind.Number or JsonValueKind.String
            && decimal.TryParse(Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            && number is >= 0 and <= int.MaxValue && decimal.IsInteger(number))
        {
            return (int)number;
        }

        throw Wrong($"this must be a whole number, 0 or more, not {Brief()}.");
    }

    /// <summary>The position of the text among some names, in any letter case.</summary>
    public int OneOf(params string[] names)
    {
        int index = Spelling.IndexOf(names, Name());
        return index >= 0 ? index : throw Wrong($"this cannot be {Brief()}. {Spelling.Offer(Name(), names, "The choices are")}");
    }

    /// <summary>The start of the value, for messages.</summary>
    public string Brief()
    {
        const int Longest = 40;
        string raw = Element.GetRawText();
        return raw.Length > Longest ? raw[..Longest] + "..." : raw;
    }

    JsonElement Expect(JsonValueKind kind, string what) => Kind == kind ? Element : throw Wrong($"this must be {what}, not {Brief()}.");

    string NameOf(JsonProperty member)
    {
        try
        {
            return member.Name.Trim();
        }
        catch (InvalidOperationException)
        {
            throw Wrong(BrokenString);
        }
    }
}
