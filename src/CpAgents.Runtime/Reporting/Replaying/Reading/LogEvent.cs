using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>One object of a log, as a program or its logging library wrote it, and the place in it that has a tick.</summary>
sealed class LogEvent
{
    public LogEvent(JsonPlace entry)
    {
        Members = entry.Members();
        if (!HasAction(Members) && Unwrap(Members) is { } inner) Members = inner;
        Tick = HasAction(Members) ? Members : FindNested(Members);
        if (Tick is null) RefuseNearMisses();
    }

    public JsonMembers Members { get; }

    /// <summary>The object that has the action or the list of them: the event itself, or one in it. Null if there is none.</summary>
    public JsonMembers? Tick { get; }

    /// <summary>Whether a logging library wrote it, so that it may be about anything.</summary>
    public bool IsFromLogger => Members.Has("@t", "@mt", "@m", "MessageTemplate", "message", "msg", "level", "LogLevel");

    /// <summary>Where the program's own members are: Serilog's JsonFormatter and Microsoft's JSON console nest them.</summary>
    public JsonMembers Properties
    {
        get
        {
            if (Members.Has("model")) return Members;
            if (Tick is not null) return Tick;
            JsonPlace? nested = Members.Optional("Properties", JsonValueKind.Object) ?? Members.Optional("State", JsonValueKind.Object);
            return nested?.Members() ?? Members;
        }
    }

    public static bool HasAction(JsonMembers members) =>
        members.Optional("actions", JsonValueKind.Array) is not null || IsOneAction(members);

    public static bool IsOneAction(JsonMembers members) => IsGiven(members.Optional("actor")) && IsGiven(members.Optional("action"));

    // A layout with fixed columns writes an empty string for what an event does not have.
    static bool IsGiven(JsonPlace? member) =>
        member is { } given && (given.Kind != JsonValueKind.String || !given.Element.ValueEquals(""u8));

    /// <summary>The event that a collector, such as Docker's, has kept as a string.</summary>
    static JsonMembers? Unwrap(JsonMembers members)
    {
        foreach ((string key, JsonPlace value) in members.All.AsSpan())
        {
            if (value.Kind != JsonValueKind.String || !JsonMembers.IsAny(key, "log", "message", "msg", "@m")) continue;
            string text = value.Text().Trim();
            bool hasAction = JsonValues.HasActionMember(text);
            if (text is not ['{', ..] || !(hasAction || text.Contains("\"model\"", StringComparison.OrdinalIgnoreCase))) continue;
            try
            {
                return (value with { Element = JsonElement.Parse(text) }).Members();
            }
            catch (JsonException)
            {
                if (hasAction) throw value.Wrong("this has part of an action, but is not valid JSON. It may have been cut short.");
            }
        }

        return null;
    }

    static JsonMembers? FindNested(JsonMembers members)
    {
        JsonMembers? found = null;
        foreach ((string key, JsonPlace value) in members.All.AsSpan())
        {
            // A scope or a span is repeated on every line that is written within it.
            if (value.Kind is not (JsonValueKind.Object or JsonValueKind.Array) || JsonMembers.IsAny(key, "Scopes", "span", "spans"))
                continue;
            if (FindIn(value) is not { } tick) continue;
            if (found is not null)
            {
                throw tick.Owner.Wrong($"this is an action, and so is {found.Owner.Path}. "
                    + "Write each on a line of its own, or those of one tick in a list called \"actions\".");
            }

            found = tick;
        }

        return found;
    }

    static JsonMembers? FindIn(JsonPlace value)
    {
        if (value.Kind == JsonValueKind.Object)
        {
            JsonMembers members = value.Members();
            return HasAction(members) ? members : FindNested(members);
        }

        if (value.Kind != JsonValueKind.Array || !value.Items().Exists(item => FindIn(item) is not null)) return null;
        throw value.Wrong("this list has actions, and it is not plain whether they are one tick. "
            + "Write each on a line of its own, or call the list \"actions\" if they are.");
    }

    /// <summary>Refuses an event that has no action only because of a slip. Any other may be skipped.</summary>
    void RefuseNearMisses()
    {
        JsonMembers own = Properties;
        bool hasActor = IsGiven(own.Optional("actor")), hasAction = IsGiven(own.Optional("action"));
        if (own.Optional("actions") is { Kind: JsonValueKind.String or JsonValueKind.Object } list && IsGiven(list))
            throw list.Wrong($"this must be a list, not {list.Brief()}.");
        if (hasAction && !hasActor && own.Has("agent")) throw own.Mistaken("agent", "actor");
        foreach ((string key, JsonPlace value) in own.All.AsSpan())
        {
            if (value.Kind == JsonValueKind.Array && JsonMembers.IsSlipFor(key, "actions")) throw own.Missing("actions");
            if (value.Kind != JsonValueKind.String) continue;
            if (hasActor && JsonMembers.IsSlipFor(key, "action")) throw own.Missing("action");
            if (hasAction && JsonMembers.IsSlipFor(key, "actor")) throw own.Missing("actor");
        }

        // Among a logger's messages, an actor alone or an action alone is common.
        if (IsFromLogger) return;
        if (hasAction) throw Lacks(own, "actor");
        if (hasActor && (own.Has("action") || own.All.Length == 1)) throw Lacks(own, "action");
        if (own.Has("actions") && own.Optional("actions") is null && !own.Has("actor")) throw own.Missing("actions");
        if (own.Optional("choices", JsonValueKind.Array) is not null) throw own.Missing("actions");
    }

    static InvalidDataException Lacks(JsonMembers members, string name) =>
        members.Optional(name) is { } empty ? empty.Wrong("this must not be empty.") : members.Missing(name);
}
