namespace CpAgents;

/// <summary>A run of a system from an initial state. It was replayed on the model's own code before it was handed out.</summary>
public sealed partial class RunTrace
{
    internal RunTrace(TraceSource source, IReadOnlyList<ulong[]> states)
    {
        Source = source;
        PackedStates = states;
    }

    /// <summary>Every field of the first state. An array counts as one field for each element.</summary>
    public IReadOnlyList<FieldValue> InitialState { get; internal init; } = [];

    /// <summary>The choices that gave the first state.</summary>
    public IReadOnlyList<TakenChoice> InitialChoices { get; internal init; } = [];

    /// <summary>One step for each tick.</summary>
    public IReadOnlyList<TraceStep> Steps { get; internal init; } = [];

    /// <summary>
    /// For a run that goes on forever: the steps from this index on repeat. If it is the number of steps, the last state has no
    /// successor and the run stays there. Null for a finite run.
    /// </summary>
    public int? LoopStart { get; internal init; }

    internal TraceSource Source { get; }

    /// <summary>The first state and the state after each step.</summary>
    internal IReadOnlyList<ulong[]> PackedStates { get; }

    /// <summary>Every field after a number of steps, from 0 to the number of <see cref="Steps"/>.</summary>
    public IReadOnlyList<FieldValue> StateAfter(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps, Steps.Count);
        return StateFields.All(Source.Agents, PackedStates[steps]);
    }
}

/// <summary>One tick of a run.</summary>
public sealed partial class TraceStep
{
    internal TraceStep(int tick, IReadOnlyList<TakenAction> actions, IReadOnlyList<TakenChoice> choices, IReadOnlyList<FieldChange> changes)
    {
        Tick = tick;
        Actions = actions;
        Choices = choices;
        Changes = changes;
    }

    /// <summary>The tick's number, from 0.</summary>
    public int Tick { get; }

    /// <summary>The clique's actions in the order applied. An idle tick has none.</summary>
    public IReadOnlyList<TakenAction> Actions { get; }

    /// <summary>The choices in the order made.</summary>
    public IReadOnlyList<TakenChoice> Choices { get; }

    /// <summary>The fields that differ after the tick.</summary>
    public IReadOnlyList<FieldChange> Changes { get; }

    /// <summary>The actions, or "idle".</summary>
    public override string ToString() => Actions.Count == 0 ? "idle" : string.Join(", ", Actions.Select(action => action.ToStepString()));
}
