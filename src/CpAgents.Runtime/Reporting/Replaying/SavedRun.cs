namespace CpAgents.Engine.Reporting;

/// <summary>An action in a file.</summary>
/// <param name="Actor">The agent's name.</param>
/// <param name="Action">A form such as <c>Move(East)</c>. The type's name alone stands for any action of the type.</param>
/// <param name="Targets">The explicit targets, or null if the file does not say.</param>
sealed record SavedAction(string Actor, string Action, string[]? Targets)
{
    public string TypeName => Action.IndexOf('(') is >= 0 and int open ? Action[..open].Trim() : Action;

    public override string ToString() => $"{Actor} {Action}{(Targets is [_, ..] ? " to " + string.Join(", ", Targets) : "")}";
}

/// <summary>A choice in a file. A log need not give the member or the branch.</summary>
sealed record SavedChoice(string Agent, string? Member, string Value, int? Branch)
{
    public override string ToString() => $"{Agent}{(Member is null ? "" : "." + Member)} chose {Value}";
}

/// <summary>A tick in a file, or the start, which has no actions.</summary>
/// <param name="Place">Where it stands in the file, such as "line 3".</param>
/// <param name="Actions">The clique, in the order applied.</param>
/// <param name="Choices">The choices, in the order made.</param>
/// <param name="Fields">The values that the tick gave to fields. They are only used to say where a run begins to differ.</param>
sealed record SavedTick(string Place, SavedAction[] Actions, SavedChoice[] Choices, IReadOnlyDictionary<string, string> Fields);

/// <summary>A saved trace or a log of observed actions, as it was read.</summary>
sealed record SavedRun
{
    public const string Format = "cpagents-trace";
    public const int Version = 1;

    /// <summary>The kind that a trace has if it leads to a fault.</summary>
    public const string FaultKind = "fault";

    /// <summary>The file's name, for messages.</summary>
    public required string Source { get; init; }

    /// <summary>Whether the actions were observed, so that their order within a tick is not known.</summary>
    public bool IsLog { get; init; }

    public string? Model { get; init; }

    /// <summary>Null if the file does not say. A text is null for a default that has none.</summary>
    public List<(string Name, string? Text)>? Parameters { get; init; }

    /// <summary>The strategy, K and order, where the file does not leave them to the model.</summary>
    public CheckOptions Options { get; init; } = new();

    /// <summary>The property of which this is a counterexample or a witness.</summary>
    public string? Property { get; init; }

    public string? Kind { get; init; }

    public required SavedTick Start { get; init; }

    public required List<SavedTick> Ticks { get; init; }

    /// <summary>Null unless the property is one of whole runs.</summary>
    public int? LoopStart { get; init; }

    /// <summary>The error for a file that cannot be used.</summary>
    public static InvalidDataException Unusable(string source, string? place, string problem) =>
        new(Words.Plain($"{source}{(place is null ? "" : ", " + place)}: {problem}"));
}
