namespace CpAgents;

/// <summary>An action in a trace.</summary>
public sealed class TakenAction
{
    internal TakenAction(string actor, StateValue description, object? value, IReadOnlyList<string> targets,
        IReadOnlyList<string> resources)
    {
        Actor = actor;
        Description = description;
        Value = value;
        Targets = targets;
        Resources = resources;
        Message = TakenMessage.Of(actor, value, description);
    }

    /// <summary>The name of the agent that performed it.</summary>
    public string Actor { get; }

    /// <summary>The name of the action's type.</summary>
    public string Name => Description.Text;

    /// <summary>The action's members by name.</summary>
    public StateValue Description { get; }

    /// <summary>The action itself, boxed.</summary>
    public object? Value { get; }

    /// <summary>The explicit targets.</summary>
    public IReadOnlyList<string> Targets { get; }

    /// <summary>Every agent that reacted, in order.</summary>
    public IReadOnlyList<string> Resources { get; }

    /// <summary>The message that arrives or is lost, if the action is an <see cref="IMessageAction"/>.</summary>
    public TakenMessage? Message { get; }

    /// <summary>The action's full type in brackets if the actor has another action of the same name, and else nothing.</summary>
    internal string Qualifier { get; init; } = "";

    /// <summary>A form such as <c>philosophers[0] Take to forks[1]</c>.</summary>
    public override string ToString() => $"{Actor} {ToStringWithoutActor()}";

    /// <summary>The form for a step of a trace, in which a message goes from its sender to its receiver.</summary>
    internal string ToStepString() => Message?.ToString() ?? ToString();

    internal string ToStringWithoutActor()
    {
        string targets = Targets.Count == 0 ? "" : " to " + string.Join(", ", Targets);
        return $"{Description.ToActionString()}{targets}{Qualifier}";
    }
}

/// <summary>A choice in a trace.</summary>
public sealed class TakenChoice
{
    internal TakenChoice(string agent, string member, string value, int branch, double probability)
    {
        Agent = agent;
        Member = member;
        Value = value;
        Branch = branch;
        Probability = probability;
    }

    /// <summary>The name of the agent that chose. It is empty if a system chose, at the start.</summary>
    public string Agent { get; }

    /// <summary>The method in which it chose.</summary>
    public string Member { get; }

    /// <summary>The chosen value, as text.</summary>
    public string Value { get; }

    /// <summary>The position of that value among the alternatives. For a flip, 1 is true.</summary>
    public int Branch { get; }

    /// <summary>The weight of that branch.</summary>
    public double Probability { get; }

    /// <summary>A form such as <c>sensor.Read chose true</c>.</summary>
    public override string ToString() => Agent.Length == 0 ? $"{Member} chose {Value}" : $"{Agent}.{Member} chose {Value}";
}

/// <summary>A field of an agent, or an element of one, with its value.</summary>
public sealed class FieldValue
{
    internal FieldValue(string agent, string field, StateValue value)
    {
        Agent = agent;
        Field = field;
        Value = value;
    }

    /// <summary>The agent's name.</summary>
    public string Agent { get; }

    /// <summary>The field's name, with the indices of an element, such as <c>cells[1]</c>.</summary>
    public string Field { get; }

    /// <summary>The value.</summary>
    public StateValue Value { get; }

    /// <summary>Whether it is a collection with no capacity, as an agent has for a feature that is off. People are not shown it.</summary>
    internal bool IsUnused { get; init; }

    /// <summary>A form such as <c>battery.Level = 3</c>.</summary>
    public override string ToString() => $"{Agent}.{Field} = {Value.ToFieldsString()}";
}

/// <summary>A field, or an element of one, that a tick changed.</summary>
public sealed class FieldChange
{
    internal FieldChange(string agent, string field, StateValue before, StateValue after)
    {
        Agent = agent;
        Field = field;
        Before = before;
        After = after;
    }

    /// <summary>The agent's name.</summary>
    public string Agent { get; }

    /// <summary>The field's name, with the indices of an element, such as <c>cells[1]</c>.</summary>
    public string Field { get; }

    /// <summary>The value before the tick.</summary>
    public StateValue Before { get; }

    /// <summary>The value after it.</summary>
    public StateValue After { get; }

    /// <summary>A form such as <c>battery.Level: 3 -> 2</c>, or <c>shelf.items: -7 +41</c> for what left and entered.</summary>
    public override string ToString() => $"{Agent}.{Field}: {ChangeText.Of(Before, After)}";
}
