using System.Text.Json;

namespace CpAgents.Engine.Reporting;

/// <summary>
/// Gathers what a log says of its model, its parameters and its options. That may stand on a line of its own before the first tick, or
/// beside the actions. Later lines may repeat it, but not change it.
/// </summary>
sealed class LogHeader(string source, Omissions omissions)
{
    static readonly string[] OptionNames = ["strategy", "best", "order"];

    string? settings, settingsLine;
    bool isFinal, isOnEveryLine;

    public SavedRun Run { get; private set; } = new() { Source = source };

    /// <summary>Whether a line was a header and nothing else.</summary>
    public bool HasOwnLine { get; private set; }

    /// <summary>Refuses a header that has one of the model's parameters outside "parameters", where it would be ignored.</summary>
    public static void RefuseStrayParameters(JsonMembers header, string[] parameters)
    {
        foreach ((string key, JsonPlace value) in header.All)
        {
            if (JsonMembers.IsAny(key, "model", "parameters", "options")) continue;
            if (JsonMembers.IsAny(key, parameters))
                throw header.Owner.Wrong($"\"{key}\" would be ignored here. If it is the parameter, put it in \"parameters\".");
            if (value.Kind == JsonValueKind.Object && !header.Has("parameters") && value.Members().Has(parameters))
                throw header.Mistaken(key, "parameters");
        }
    }

    /// <summary>Says that the first tick has been read, and so the model will be built.</summary>
    public void Finish() => isFinal = true;

    /// <summary>Takes what an event says. Returns whether it is a header and nothing else.</summary>
    public bool Read(LogEvent entry)
    {
        JsonMembers members = entry.Properties;
        if (!members.Has("model") && (entry.Tick is not null || entry.IsFromLogger)) return false;

        // Beside an action or in a logger's message, "model" and "options" may mean something else.
        bool isPlain = entry.Tick is null && !entry.IsFromLogger;
        string? model = members.Optional("model", JsonValueKind.String)?.Text().Trim();
        bool isSurelyHeader = isPlain && model is not null;
        if (!isFinal) RefuseSlips(members, isSurelyHeader);
        JsonPlace? parameters = SettingOf(members, "parameters", isSurelyHeader);
        JsonPlace? options = SettingOf(members, "options", isSurelyHeader);
        if (!isSurelyHeader && options?.Members().Has(OptionNames) == false) options = null;
        bool hasSettings = parameters is not null || options is not null;
        if (!hasSettings && string.IsNullOrEmpty(model)) return false;

        bool isHeader = entry.Tick is null && (isPlain || hasSettings);
        if (model is not null) TakeModel(members, model, isHeader);
        if (hasSettings) TakeSettings(members, parameters, options);
        if (isFinal)
        {
            if (isHeader && !isOnEveryLine) throw SecondHeader(members);
            return false;
        }

        isOnEveryLine = entry.Tick is not null;
        if (isHeader) Run = Run with { Header = members };
        HasOwnLine |= isHeader;
        return isHeader;
    }

    static JsonPlace? SettingOf(JsonMembers members, string name, bool isSurelyHeader) =>
        isSurelyHeader ? members.Optional(name) : members.Optional(name, JsonValueKind.Object);

    static void RefuseSlips(JsonMembers members, bool isSurelyHeader)
    {
        members.RefuseSlipFor("parameters", isSurelyHeader ? null : JsonValueKind.Object);
        members.RefuseSlipFor("options", JsonValueKind.Object);
        foreach ((string key, JsonPlace value) in members.All)
        {
            if (!isSurelyHeader && value.Kind != JsonValueKind.Object) continue;
            if (JsonMembers.IsAny(key, "params", "param", "parms") && !members.Has("parameters")) throw members.Mistaken(key, "parameters");
            if (JsonMembers.Is(key, "opts") && !members.Has("options")) throw members.Mistaken(key, "options");
            if (isSurelyHeader && IsOption(key, value))
                throw members.Owner.Wrong($"\"{key}\" would be ignored here. If it is the option, put it in \"options\".");
        }
    }

    static bool IsOption(string key, JsonPlace value)
    {
        if (JsonMembers.Is(key, "best")) return value.Kind == JsonValueKind.Number;
        if (value.Kind != JsonValueKind.String) return false;
        if (JsonMembers.Is(key, "order")) return JsonMembers.IsAny(value.Text(), SettingNames.Orders);
        return JsonMembers.Is(key, "strategy") && JsonMembers.IsAny(value.Text(), SettingNames.Strategies);
    }

    static InvalidDataException SecondHeader(JsonMembers members) => members.Owner.Wrong(
        "this is a header, and ticks come before it. If the system started again, split the file here. If not, remove the line.");

    void TakeModel(JsonMembers members, string model, bool isHeader)
    {
        if (!isFinal && Run.Model is null)
        {
            Run = isHeader ? Run with { Model = model } : Run with { PossibleModel = model };
            return;
        }

        if ((Run.Model ?? Run.PossibleModel) is not { } known || JsonMembers.Is(known, model)) return;
        if (isHeader) throw members.Owner.Wrong($"this names the model {model}, and an earlier line {known}. Keep one run in a file.");
        if (!LogEvent.HasAction(members) || omissions.HasDoubt("model")) return;
        omissions.Doubt("model",
            $"At {members.Owner.Place}, \"model\" is {model} and no longer {known}. All lines were judged as one run.");
    }

    void TakeSettings(JsonMembers members, JsonPlace? parameters, JsonPlace? options)
    {
        List<(string Name, string? Text)>? given = RunReader.ReadParameters(parameters);
        CheckOptions chosen = RunReader.ReadOptions(options);
        IEnumerable<string> assignments = (given ?? []).Select(parameter => $"{parameter.Name.ToUpperInvariant()}={parameter.Text}");
        string stated = $"{string.Join('\n', assignments.Order(StringComparer.Ordinal))}\n{chosen.Strategy} {chosen.Best} {chosen.Order}";
        if (stated == settings) return;
        if (settings is not null)
            throw members.Owner.Wrong($"the parameters or options here differ from those of {settingsLine}. Keep one run in a file.");
        if (isFinal) throw members.Owner.Wrong("the parameters and options must stand before the first tick, or beside it.");
        settings = stated;
        settingsLine = members.Owner.Place;
        Run = Run with { Parameters = given, Options = chosen };
    }
}
