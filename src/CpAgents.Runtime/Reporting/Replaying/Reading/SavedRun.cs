using System.Collections.ObjectModel;
using System.Text;

namespace CpAgents.Engine.Reporting;

/// <summary>An action in a file.</summary>
/// <param name="Actor">The agent's name.</param>
/// <param name="Action">A form such as <c>Move(East)</c>. The type's name alone stands for any action of the type.</param>
/// <param name="Targets">The explicit targets, or null if the file does not say.</param>
sealed record SavedAction(string Actor, WrittenValue Action, string[]? Targets)
{
    /// <summary>The action and its targets.</summary>
    public string Deed => $"{Action}{(Targets is [_, ..] ? " to " + string.Join(", ", Targets) : "")}";
}

/// <summary>A choice in a file. A log need not give the member or the branch. That of a system has an empty agent.</summary>
sealed record SavedChoice(string Agent, string? Member, string Value, int? Branch)
{
    public override string ToString() =>
        Agent.Length == 0 ? $"{Member ?? "the system"} chose {Value}" : $"{Agent}{(Member is null ? "" : "." + Member)} chose {Value}";
}

/// <summary>A tick in a file, or the start, which has no actions.</summary>
/// <param name="Place">Where it stands in the file, such as "line 3".</param>
/// <param name="Actions">The clique, in the order applied.</param>
/// <param name="Choices">The choices, in the order made.</param>
sealed record SavedTick(string Place, SavedAction[] Actions, SavedChoice[] Choices)
{
    /// <summary>The start of a run of which the file says nothing.</summary>
    public static readonly SavedTick AnyStart = new("the start", [], []);

    /// <summary>The values that the tick gave to fields. They are only used to say where a run begins to differ.</summary>
    public IReadOnlyDictionary<string, string> Fields { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Writes a text that two ticks share only if they say the same of actions and choices.</summary>
    public void WriteKey(StringBuilder key)
    {
        key.Append(Actions.Length).Append(';');
        foreach (SavedAction action in Actions)
        {
            Write(action.Actor);
            Write(action.Action.Text);
            key.Append(action.Action.IsJson ? 'j' : 't').Append(action.Targets?.Length ?? -1).Append(';');
            foreach (string target in action.Targets ?? []) Write(target);
        }

        foreach (SavedChoice choice in Choices)
        {
            Write(choice.Agent);
            Write(choice.Member ?? "");
            Write(choice.Value);
        }

        void Write(string part) => key.Append(part.Length).Append(':').Append(part);
    }
}

/// <summary>A saved trace as it was read, or a log of observed actions as far as its header.</summary>
sealed record SavedRun
{
    public const string Format = "cpagents-trace";
    public const int Version = 1;

    /// <summary>The kind that a trace has if it leads to a fault.</summary>
    public const string FaultKind = "fault";

    /// <summary>The file's name, for messages.</summary>
    public required string Source { get; init; }

    /// <summary>Gives the ticks of a log one at a time. Null for a saved trace.</summary>
    public LogReader? Log { get; init; }

    public string? Model { get; init; }

    /// <summary>What an event of a log calls "model". That may be this kind of model, or quite another, such as a robot's.</summary>
    public string? PossibleModel { get; init; }

    /// <summary>Null if the file does not say. A text is null for a default that has none.</summary>
    public List<(string Name, string? Text)>? Parameters { get; init; }

    /// <summary>The header of a log, which may have parameters in places where they are not read.</summary>
    public JsonMembers? Header { get; init; }

    /// <summary>The strategy, K and order, where the file does not leave them to the model.</summary>
    public CheckOptions Options { get; init; } = new();

    /// <summary>The property of which this is a counterexample or a witness.</summary>
    public string? Property { get; init; }

    public string? Kind { get; init; }

    public SavedTick Start { get; init; } = SavedTick.AnyStart;

    /// <summary>The ticks of a saved trace.</summary>
    public List<SavedTick> Ticks { get; init; } = [];

    /// <summary>Null unless the property is one of whole runs.</summary>
    public int? LoopStart { get; init; }

    /// <summary>The error for a file that cannot be used.</summary>
    public static InvalidDataException Unusable(string source, string? place, string problem) =>
        new(Words.Plain($"{source}{(place is null ? "" : ", " + place)}: {problem}"));
}
