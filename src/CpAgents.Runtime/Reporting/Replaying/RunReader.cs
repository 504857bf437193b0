using System.Collections.ObjectModel;
using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>Reads a saved trace or a log. What the file holds decides which it is, not its name.</summary>
static class RunReader
{
    static readonly SavedTick NoStart = new("the start", [], [], ReadOnlyDictionary<string, string>.Empty);

    /// <exception cref="InvalidDataException">The file cannot be used. The message names the cause and the place.</exception>
    public static SavedRun Read(string path)
    {
        var values = new JsonValues(path, TextFile.Read(path));
        JsonPlace first = values.Next() ?? throw SavedRun.Unusable(path, null, "the file is empty.");
        if (first.Has("format") || first.Has("ticks"))
        {
            SavedRun trace = ReadTrace(first with { Line = null });
            return values.Next() is { } more ? throw more.Wrong("more follows the end of the trace. Keep one trace in a file.") : trace;
        }

        if (first.Has("vars") && first.Has("states"))
            throw first.Wrong("this is an ITF file, which is for other tools. Replay the .trace.json beside it.");
        if (first.Has("properties") && first.Has("model"))
            throw first.Wrong("this is the output of --json, which has no trace. Save traces with --out DIR.");

        // A log may also be one array of its lines. That differs from a tick's array in that no item is an action.
        if (first.Kind != JsonValueKind.Array || !first.Items().Exists(item => item.Kind == JsonValueKind.Array || item.Has("actions")))
            return ReadLog(first, values.Next);
        var lines = new Queue<JsonPlace>((first with { Line = null }).Items());
        return values.Next() is { } extra ? throw extra.Wrong("more follows the end of the log's array.")
            : ReadLog(lines.Dequeue(), () => lines.TryDequeue(out JsonPlace line) ? line : null);
    }

    static SavedRun ReadTrace(JsonPlace root)
    {
        JsonPlace format = root.Required("format"), version = IsOurs(format) ? root.Required("version")
            : throw format.Wrong($"this is {format.Brief()}, and a saved trace has \"{SavedRun.Format}\".");
        if (version.Count() > SavedRun.Version)
            throw version.Wrong(
                $"the file has version {version.Brief()}, and this CpAgents reads only up to {SavedRun.Version}. "
                + "Update the CpAgents package.");
        if (version.Count() == 0) throw version.Wrong("there is no version 0.");

        List<SavedTick> ticks = root.Required("ticks").Items().ConvertAll(ReadTick);
        JsonPlace? loop = root.Optional("loopStart"), start = root.Optional("start");
        if (loop?.Count() > ticks.Count)
            throw loop.Value.Wrong($"the loop cannot start after the {Words.Count(ticks.Count, "tick")} of the trace.");
        string[] kinds = [.. Enum.GetValues<PropertyKind>().Select(kind => Words.Name(kind)), SavedRun.FaultKind];

        // These must be there even if they are null: a counterexample that lost them would pass for a plain run.
        foreach (string name in (string[])["property", "kind", "loopStart"]) _ = root.Has(name) ? default : root.Required(name);
        string? kind = root.Optional("kind")?.OneOf(kinds) is { } index ? kinds[index] : null;
        return WithHeader(root, new()
        {
            Source = root.Source,
            Property = (kind is null or SavedRun.FaultKind ? root.Optional("property") : root.Required("property"))?.Name(),
            Kind = kind,
            Start = start is { } begin ? new("start", [], ReadChoices(begin), ReadFields(begin.Optional("state"))) : NoStart,
            Ticks = ticks,
            LoopStart = kind is "eventually" or "temporal" ? loop?.Count() : null,
        });
    }

    static bool IsOurs(JsonPlace format) =>
        format.Kind == JsonValueKind.String && format.Name().Equals(SavedRun.Format, StringComparison.OrdinalIgnoreCase);

    static SavedRun ReadLog(JsonPlace first, Func<JsonPlace?> next)
    {
        var log = new SavedRun { Source = first.Source, IsLog = true, Start = NoStart, Ticks = [] };
        bool hasHeader = first.Has("model") && !first.Has("actions");
        if (hasHeader) log = WithHeader(first, log);
        else if (first.Kind != JsonValueKind.Array && !first.Has("actions") && !first.Has("actor"))
            throw first.Wrong("this is neither a saved trace, which has \"format\", nor a log, whose lines each have \"actions\".");
        for (JsonPlace? line = hasHeader ? next() : first; line is { } tick; line = next()) log.Ticks.Add(ReadTick(tick));
        return log;
    }

    static SavedRun WithHeader(JsonPlace root, SavedRun run)
    {
        JsonPlace? options = root.Optional("options");
        bool isModels = options?.Optional("fromModel")?.OneOf("false", "true") == 1;
        return run with
        {
            Model = root.Required("model").Name(),
            Parameters = root.Optional("parameters")?.Members().ConvertAll(member => (member.Name, member.Value.Setting())),
            Options = new()
            {
                Strategy = isModels ? null : (Strategy?)options?.Optional("strategy")?.OneOf(SettingNames.Strategies),
                Best = isModels ? null : options?.Optional("best")?.Count(),
                Order = (ActionOrder?)options?.Optional("order")?.OneOf(SettingNames.Orders) ?? default,
            },
        };
    }

    /// <summary>An object with its actions, or just the list of them, or just one.</summary>
    static SavedTick ReadTick(JsonPlace tick)
    {
        if (tick.Kind == JsonValueKind.Array) return NoStart with { Place = tick.Place!, Actions = [.. tick.Items().Select(ReadAction)] };
        SavedAction[] actions = !tick.Has("actions") && tick.Has("actor") ? [ReadAction(tick)]
            : [.. tick.Required("actions").Items().Select(ReadAction)];
        return new(tick.Place!, actions, ReadChoices(tick), ReadFields(tick.Optional("changes")));
    }

    static SavedAction ReadAction(JsonPlace action)
    {
        if (action.Kind == JsonValueKind.String) return ParseAction(action);
        JsonPlace? to = action.Optional("to");
        string[]? targets = to is not { } given ? null
            : given.Kind == JsonValueKind.Array ? [.. given.Items().Select(target => target.Name())] : [given.Name()];
        return new(action.Required("actor").Name(), action.Required("action").Name(), targets);
    }

    /// <summary>Reads an action as a trace prints it: <c>philosophers[0] Take to forks[1]</c>.</summary>
    static SavedAction ParseAction(JsonPlace action)
    {
        if (action.Name().Split((char[]?)null, 2, StringSplitOptions.TrimEntries) is not [var actor, var rest])
            throw action.Wrong(
                $"an action is an agent's name and then what it does, as in \"robots[0] Move(East)\", not {action.Brief()}.");
        int to = rest.IndexOf(" to ", rest.LastIndexOf(')') + 1, StringComparison.OrdinalIgnoreCase);
        return to < 0 ? new(actor, rest, null) : new(actor, rest[..to].Trim(), ActionText.Split(rest[(to + 4)..]));
    }

    static SavedChoice[] ReadChoices(JsonPlace tick) => [.. tick.Optional("choices")?.Items().Select(choice => new SavedChoice(
        choice.Required("agent").Name(), choice.Optional("member")?.Name(), choice.Required("value").Text(),
            choice.Optional("branch")?.Count())) ?? []];

    static IReadOnlyDictionary<string, string> ReadFields(JsonPlace? fields)
    {
        if (fields is null) return NoStart.Fields;
        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, JsonPlace value) in fields.Value.Members()) values[name] = value.Text();
        return values;
    }
}
