using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>Reads ticks, actions and choices, which saved traces and logs write alike.</summary>
static class TickReader
{
    /// <summary>Reads a tick of a saved trace, with the fields that it changed.</summary>
    public static SavedTick ReadSaved(JsonPlace tick)
    {
        if (tick.Kind != JsonValueKind.Object) return ReadList(tick);
        JsonMembers members = tick.Members();
        return Read(members) with { Fields = ReadFields(members.Optional("changes")) };
    }

    public static SavedTick ReadStart(JsonMembers start) =>
        new("start", [], ReadChoices(start)) { Fields = ReadFields(start.Optional("state")) };

    /// <summary>Reads a tick that is just the list of its actions.</summary>
    public static SavedTick ReadList(JsonPlace list, Omissions? omissions = null) => new(list.Place!, ReadActions(list, omissions), []);

    /// <summary>Reads an object that has a list of actions, or is one action.</summary>
    public static SavedTick Read(JsonMembers tick, Omissions? omissions = null)
    {
        bool isOneAction = tick.Optional("actions", JsonValueKind.Array) is null && tick.Has("actor");
        if (!isOneAction && LogEvent.IsOneAction(tick))
            throw tick.Owner.Wrong("this has both an \"action\" and a list of \"actions\". Put them all in the list.");
        SavedAction[] actions = isOneAction ? [ReadAction(tick, omissions)] : ReadActions(tick.Required("actions"), omissions);
        return new(tick.Owner.Place!, actions, ReadChoices(tick));
    }

    /// <summary>Reads an action as a trace prints it: <c>philosophers[0] Take to forks[1]</c>.</summary>
    public static SavedAction ParseAction(JsonPlace action)
    {
        const string To = " to ";
        if (action.Name().Split((char[]?)null, 2, StringSplitOptions.TrimEntries) is not [var actor, var rest])
        {
            throw action.Wrong(
                $"an action is an agent's name and then what it does, as in \"robots[0] Move(East)\", not {action.Brief()}.");
        }

        // Where an actor has two actions of one name, a trace adds the full name of the type in brackets.
        int bracket = rest.LastIndexOf(" [", StringComparison.Ordinal);
        if (bracket > 0 && rest.EndsWith(']') && char.IsLetter(rest[bracket + 2]))
            rest = rest[(bracket + 2)..^1] + rest[rest.AsSpan().IndexOfAny('(', ' ')..bracket];

        int afterArguments = rest.AsSpan().LastIndexOfAny(')', '}') + 1;
        int to = rest.IndexOf(To, afterArguments, StringComparison.OrdinalIgnoreCase);
        if (to < 0) return new(actor, new(rest), null);
        return new(actor, new(rest[..to].Trim()), [.. WrittenText.Split(rest[(to + To.Length)..])]);
    }

    static SavedAction[] ReadActions(JsonPlace list, Omissions? omissions)
    {
        List<JsonPlace> items = list.Items();
        var actions = new SavedAction[items.Count];
        for (int i = 0; i < actions.Length; i++)
            actions[i] = items[i].Kind == JsonValueKind.String ? ParseAction(items[i]) : ReadAction(items[i].Members(), omissions);
        return actions;
    }

    static SavedAction ReadAction(JsonMembers members, Omissions? omissions)
    {
        string actor = members.Required("actor").Name();
        JsonPlace action = members.Required("action");
        WrittenValue value = action.Kind == JsonValueKind.Object ? WrittenValue.OfAction(action) : new(action.Name());
        string[]? targets = ReadTargets(members.Optional("to"));
        if (omissions is not null && members.All.Length > 2) DoubtOtherMembers(members, value, omissions);
        return new(actor, value, targets);
    }

    static string[]? ReadTargets(JsonPlace? to)
    {
        if (to is not { } given) return null;
        if (given.Kind == JsonValueKind.Array) return [.. given.Items().Select(target => target.Name())];

        // A logger that keeps only text writes a list with commas.
        return [.. WrittenText.Split(given.Name())];
    }

    /// <summary>What a log leaves open may be anything, so a member that was meant to narrow it must not be ignored in silence.</summary>
    static void DoubtOtherMembers(JsonMembers members, WrittenValue action, Omissions omissions)
    {
        const string Targets = "targets", Arguments = "arguments";
        foreach ((string key, _) in members.All.AsSpan())
        {
            if (JsonMembers.IsAny(key, "target", Targets) && !omissions.HasDoubt(Targets) && !members.Has("to"))
                omissions.Doubt(Targets, $"At {members.Owner.Place}, \"{key}\" is ignored. If it means \"to\", rename it.");
            if (JsonMembers.IsAny(key, "arg", "args", Arguments, "params") && !omissions.HasDoubt(Arguments) && action.Parts is null)
            {
                omissions.Doubt(Arguments, $"At {members.Owner.Place}, \"{key}\" is ignored, so the action may have any arguments. "
                    + "Write them in \"action\", as in \"Move(East)\".");
            }
        }
    }

    static SavedChoice[] ReadChoices(JsonMembers tick)
    {
        if (tick.Optional("choices") is { } choices) return [.. choices.Items().Select(choice => ReadChoice(choice.Members()))];
        tick.RefuseSlipFor("choices", JsonValueKind.Array);
        tick.RefuseSlipFor("choices", JsonValueKind.Object);
        return [];
    }

    static SavedChoice ReadChoice(JsonMembers choice) => new(
        choice.Required("agent").Text().Trim(),
        choice.Optional("member")?.Name(),
        choice.Required("value").Text(),
        choice.Optional("branch")?.Count());

    static Dictionary<string, string> ReadFields(JsonPlace? fields)
    {
        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, JsonPlace value) in fields?.Members().All ?? []) values[name] = value.Text();
        return values;
    }
}
