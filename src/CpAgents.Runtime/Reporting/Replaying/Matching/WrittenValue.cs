using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>The members or elements of a written value.</summary>
/// <param name="TypeName">The name before the bracket, or in the type tag. It may be empty.</param>
/// <param name="Items">The values.</param>
/// <param name="Names">The name of each, or null if they count by position.</param>
sealed record WrittenParts(string TypeName, WrittenValue[] Items, string[]? Names)
{
    /// <summary>The other reading of <c>Say(error: full)</c>, in which what looks like a name is part of a string.</summary>
    public WrittenValue[]? WithoutNames { get; init; }
}

/// <summary>
/// A value as a file has it: as a trace prints it, as a record prints itself, or as JSON. Its text alone does not say what it is, so it is
/// taken apart only as far as the model's value that it is compared with asks for.
/// </summary>
sealed class WrittenValue(string text)
{
    readonly JsonPlace? json;
    WrittenParts? parts;

    WrittenValue(JsonPlace json) : this(json.Kind == JsonValueKind.String ? json.Text() : json.Element.GetRawText()) => this.json = json;

    public string Text { get; } = text;

    public bool IsJson => json is not null;

    /// <summary>Whether this is a string of JSON, whose text needs no further reading.</summary>
    public bool IsString => json?.Kind == JsonValueKind.String;

    /// <summary>Null for a single value, such as a number or the name of a type alone.</summary>
    public WrittenParts? Parts => parts ??= json is { } place && !IsString ? PartsOf(place) : PartsOf(Text);

    /// <summary>The name of an action's type, without its namespace, outer class and assembly.</summary>
    public string TypeName
    {
        get
        {
            string name = Parts?.TypeName ?? Text;
            int arguments = name.IndexOf('<');
            string head = arguments < 0 ? name.Split('`', ',')[0] : name[..arguments];
            string simple = head[(head.AsSpan().LastIndexOfAny('.', '+') + 1)..].Trim();
            if (simple.Length == 0) return name;
            return arguments < 0 ? simple : simple + name[arguments..];
        }
    }

    /// <summary>Whether an action's type is written by this full name.</summary>
    public bool HasFullNameOf(Type type)
    {
        string name = (Parts?.TypeName ?? Text).Split(", ")[0];
        return name.Replace('+', '.') == type.ToString().Replace('+', '.');
    }

    /// <summary>An action that was serialised as an object.</summary>
    /// <exception cref="InvalidDataException">The object does not name its type.</exception>
    public static WrittenValue OfAction(JsonPlace action) => action.Members().TypeName is not null
        ? new(action)
        : throw action.Wrong("an action that is an object must name its type in \"$type\", as in {\"$type\": \"Move\", \"To\": \"East\"}.");

    public override string ToString()
    {
        if (json?.Kind != JsonValueKind.Object || Parts is not { Names: { } names, Items: var items }) return Text;
        return items.Length == 0 ? TypeName : $"{TypeName}({string.Join(", ", names.Zip(items, (name, item) => $"{name}: {item}"))})";
    }

    static WrittenParts? PartsOf(JsonPlace value)
    {
        if (value.Kind == JsonValueKind.Array) return new("", [.. value.Items().Select(item => new WrittenValue(item))], null);
        if (value.Kind != JsonValueKind.Object) return null;
        JsonMembers members = value.Members();
        WrittenValue[] items = [.. members.Data.Select(member => new WrittenValue(member.Value))];
        return new(members.TypeName ?? "", items, [.. members.Data.Select(member => member.Name)]);
    }

    /// <summary>Reads <c>Move(1, 2)</c>, <c>Move(X: 1, Y: 2)</c>, <c>Move { X = 1, Y = 2 }</c>, <c>(1, 2)</c> or <c>[1, 2]</c>.</summary>
    static WrittenParts? PartsOf(string text)
    {
        int open = text.StartsWith('[') ? 0 : text.AsSpan().IndexOfAny('(', '{');
        if (open < 0 || (text[open], text[^1]) is not (('(', ')') or ('{', '}') or ('[', ']'))) return null;
        string type = text[..open].Trim();
        List<string> pieces = WrittenText.Pieces(text[(open + 1)..^1]);
        bool isNamed = pieces.Count == 0 ? text[open] == '{' && type.Length > 0 : NameIn(pieces[0]) is not null;
        WrittenValue[] inOrder = [.. pieces.Select(piece => new WrittenValue(piece.Trim()))];
        if (!isNamed) return new(type, inOrder, null);

        // A record prints its strings without quotes, and its numbers with a decimal comma in some cultures.
        List<string> names = [], values = [];
        foreach (string piece in pieces)
        {
            if (NameIn(piece) is { } name)
            {
                names.Add(name.Trim());
                values.Add(piece[(name.Length + 1)..]);
            }
            else
            {
                values[^1] += "," + piece;
            }
        }

        return new(type, [.. values.Select(value => new WrittenValue(value.Trim()))], [.. names])
        {
            WithoutNames = text[open] == '{' ? null : inOrder,
        };
    }

    /// <summary>What stands before the sign in <c>X = 1</c> or <c>X: 1</c>, or null if the piece has no such form.</summary>
    static string? NameIn(string piece)
    {
        int sign = piece.AsSpan().IndexOfAny('=', ':');
        if (sign < 0 || piece[..sign].Trim() is not [var first, ..] name || char.IsDigit(first)) return null;
        return name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '[' or ']' or '.') ? piece[..sign] : null;
    }
}
