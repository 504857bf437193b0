using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>The members of a JSON object. Names match in any letter case.</summary>
sealed class JsonMembers(JsonPlace owner, (string Name, JsonPlace Value)[] all)
{
    // Serilog's compact format and Json.NET write the first, and Serilog's JsonFormatter the second.
    static readonly string[] TypeTags = ["$type", "_typeTag"];

    public JsonPlace Owner { get; } = owner;

    public (string Name, JsonPlace Value)[] All { get; } = all;

    /// <summary>The name of the type that was serialised, if the object has it.</summary>
    public string? TypeName => (Optional(TypeTags[0]) ?? Optional(TypeTags[1]))?.Name();

    /// <summary>The members but for the name of the type.</summary>
    public IEnumerable<(string Name, JsonPlace Value)> Data => All.Where(member => !IsAny(member.Name, TypeTags));

    public static bool Is(string key, string name) => key.Length == name.Length && key.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static bool IsAny(string key, params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if (Is(key, name)) return true;
        }

        return false;
    }

    /// <summary>Whether a key is a name with a letter or two wrong.</summary>
    public static bool IsSlipFor(string key, string name) => Math.Abs(key.Length - name.Length) <= 1
        && char.ToLowerInvariant(key[0]) == name[0] && !IsAny(key, name, "actor", "action") && Spelling.Suggest(key, [name]).Length > 0;

    public bool Has(params ReadOnlySpan<string> names)
    {
        foreach ((string key, _) in All.AsSpan())
        {
            if (IsAny(key, names)) return true;
        }

        return false;
    }

    /// <summary>The member with a name, unless it is missing or null.</summary>
    public JsonPlace? Optional(string name)
    {
        int found = -1;
        for (int i = 0; i < All.Length; i++)
        {
            if (!Is(All[i].Name, name)) continue;
            if (found >= 0) throw Owner.Wrong($"\"{name}\" stands twice.");
            found = i;
        }

        return found < 0 || All[found].Value.Kind == JsonValueKind.Null ? null : All[found].Value;
    }

    /// <summary>The member with a name, if it is of a kind.</summary>
    public JsonPlace? Optional(string name, JsonValueKind kind) => Optional(name) is { } found && found.Kind == kind ? found : null;

    public JsonPlace Required(string name) => Optional(name) ?? throw Missing(name);

    /// <summary>The error for a member that must be there and is not.</summary>
    public InvalidDataException Missing(string name)
    {
        if (Has(name)) return Owner.Wrong($"\"{name}\" must not be null.");
        string? slip = Array.Find(All, member => IsSlipFor(member.Name, name)).Name;
        return Owner.Wrong($"\"{name}\" is missing.{(slip is null ? "" : $" Is \"{slip}\" a slip for it?")}");
    }

    /// <summary>The error for a member that would be ignored, though it seems meant as another.</summary>
    public InvalidDataException Mistaken(string key, string name) =>
        Owner.Wrong($"replay does not know \"{key}\". Does it mean \"{name}\"? If so rename it, and if not remove it.");

    /// <summary>Refuses a misspelling of a member that may be left out, since that would silently mean its default.</summary>
    public void RefuseSlipFor(string name, JsonValueKind? kind = null)
    {
        foreach ((string key, JsonPlace value) in All.AsSpan())
        {
            if (value.Kind == (kind ?? value.Kind) && IsSlipFor(key, name) && !Has(name)) throw Mistaken(key, name);
        }
    }
}
