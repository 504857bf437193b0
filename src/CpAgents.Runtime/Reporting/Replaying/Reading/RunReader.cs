using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>Reads a saved trace, or the head of a log. What the file holds decides which it is, not its name.</summary>
static class RunReader
{
    /// <exception cref="InvalidDataException">The file cannot be used. The message names the cause and the place.</exception>
    /// <exception cref="StopException">A stop was requested, or one value does not fit in memory.</exception>
    public static SavedRun Read(TextSource source, MemoryBudget budget, Omissions omissions)
    {
        var values = new JsonValues(source, budget, omissions);
        if (!values.HasNext())
        {
            throw SavedRun.Unusable(source.Name, omissions.FirstSkipped, omissions.Skipped == 0
                ? "the file is empty."
                : "this is not JSON, so it is neither a saved trace nor a log of actions.");
        }

        var entries = new LogEntries(values, source.Name, omissions);
        if (entries.Peek() is { Kind: JsonValueKind.Object } first && !LogEvent.HasAction(first.Members()))
        {
            RefuseOtherOutputs(first.Members());
            if (IsTrace(first.Members())) return ReadWholeTrace(entries);
        }

        return new LogReader(entries, source.Name, omissions).ReadHead();
    }

    /// <summary>The members of "parameters" as text.</summary>
    public static List<(string Name, string? Text)>? ReadParameters(JsonPlace? parameters) =>
        parameters?.Members().Data.Select(member => (member.Name, member.Value.Setting())).ToList();

    public static CheckOptions ReadOptions(JsonPlace? given)
    {
        if (given?.Members() is not { } options) return new();
        options.RefuseSlipFor("strategy");
        options.RefuseSlipFor("best");
        options.RefuseSlipFor("order");
        var order = (ActionOrder?)options.Optional("order")?.OneOf(SettingNames.Orders);
        if (options.Optional("fromModel")?.OneOf("false", "true") == 1) return new() { Order = order ?? default };
        return new()
        {
            Strategy = (Strategy?)options.Optional("strategy")?.OneOf(SettingNames.Strategies),
            Best = options.Optional("best")?.Count(),
            Order = order ?? default,
        };
    }

    // A log may well have a "format" or a count of "ticks" of its own.
    static bool IsTrace(JsonMembers root) => IsOurs(root.Optional("format")) || root.Optional("ticks", JsonValueKind.Array) is not null;

    static bool IsOurs(JsonPlace? format) =>
        format is { Kind: JsonValueKind.String } text && JsonMembers.Is(text.Text().Trim(), SavedRun.Format);

    static void RefuseOtherOutputs(JsonMembers root)
    {
        if (root.Has("vars") && root.Has("states"))
            throw root.Owner.Wrong("this is an ITF file, which is for other tools. Replay the .trace.json beside it.");
        if (root.Has("model") && root.Optional("properties", JsonValueKind.Array) is not null)
            throw root.Owner.Wrong("this is the output of --json, which has no trace. Save traces with --out DIR.");
    }

    static SavedRun ReadWholeTrace(LogEntries entries)
    {
        JsonPlace root = entries.Next()!.Value with { Line = null };
        SavedRun trace = ReadTrace(root.Members());
        if (entries.Next() is { } more) throw more.Wrong("more follows the end of the trace. Keep one trace in a file.");
        return trace;
    }

    static SavedRun ReadTrace(JsonMembers root)
    {
        RequireKnownFormat(root);
        List<SavedTick> ticks = root.Required("ticks").Items().ConvertAll(TickReader.ReadSaved);
        JsonPlace? loop = root.Optional("loopStart");
        if (loop?.Count() > ticks.Count)
            throw loop.Value.Wrong($"the loop cannot start after the {Words.Count(ticks.Count, "tick")} of the trace.");

        // These must be there even if they are null: a counterexample that lost them would pass for a plain run.
        foreach (string name in (string[])["property", "kind", "loopStart"])
        {
            if (!root.Has(name)) throw root.Missing(name);
        }

        root.RefuseSlipFor("parameters");
        root.RefuseSlipFor("options");
        IEnumerable<PropertyKind> claims = Enum.GetValues<PropertyKind>().Where(kind => kind != PropertyKind.Constraint);
        string[] kinds = [.. claims.Select(kind => Words.Name(kind)), SavedRun.FaultKind];
        string? kind = root.Optional("kind")?.OneOf(kinds) is { } index ? kinds[index] : null;
        JsonPlace? property = kind is null or SavedRun.FaultKind ? root.Optional("property") : root.Required("property");
        return new()
        {
            Source = root.Owner.Source,
            Model = root.Required("model").Name(),
            Parameters = ReadParameters(root.Optional("parameters")),
            Options = ReadOptions(root.Optional("options")),
            Property = property?.Name(),
            Kind = kind,
            Start = root.Optional("start") is { } start ? TickReader.ReadStart(start.Members()) : SavedTick.AnyStart,
            Ticks = ticks,
            LoopStart = kind is "eventually" or "temporal" ? loop?.Count() : null,
        };
    }

    static void RequireKnownFormat(JsonMembers root)
    {
        JsonPlace format = root.Required("format");
        if (!IsOurs(format)) throw format.Wrong($"this is {format.Brief()}, and a saved trace has \"{SavedRun.Format}\".");
        JsonPlace version = root.Required("version");
        if (version.Count() == 0) throw version.Wrong("there is no version 0.");
        if (version.Count() <= SavedRun.Version) return;
        throw version.Wrong($"the file has version {version.Brief()}, and this CpAgents reads only up to {SavedRun.Version}. "
            + "Update the CpAgents package.");
    }
}
