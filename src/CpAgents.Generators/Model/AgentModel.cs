namespace CpAgents.Generators;

sealed record AgentModel(
    ClassModel Class, EquatableArray<StateField> State, EquatableArray<NamedValue> Settings, EquatableArray<HandlerModel> Handlers,
    EquatableArray<string> CopiedParameters, ProposalsModel? Proposals, bool NeedsConversion)
{
    /// <summary>The classes in the agent's configuration from which another assembly could derive.</summary>
    public EquatableArray<string> OpenClasses { get; init; } = [];
}

/// <summary>A part of a state or of a struct. <paramref name="Place"/> is an expression that can be passed by reference.</summary>
sealed record StateField(string Name, string Place, Packing Packing)
{
    /// <summary>For a member of a helper object: its value while the codec is made.</summary>
    public string Start { get; init; } = "";

    /// <summary>For a readonly array or collection of an agent: the member that says how many items fit, which never changes.</summary>
    public string? Size { get; init; }
}

/// <summary>The action union. An open one takes any type, and finds the handler when it runs.</summary>
sealed record ProposalsModel(string Accessibility, bool IsOpen);

enum Role { Proposes, Action, Reacts, TickStart, TickEnd, Initial }

enum Passed { Action, Actor, Choice, Proposals, Need, Gather, Give }

/// <summary>A parameter of a handler. <paramref name="IsPublished"/> is false for a type that an attribute cannot name.</summary>
sealed record HandlerArgument(Passed Kind, string Type, bool IsPublished = true);

sealed record HandlerModel(Role Role, string Name, CallTemplate Call, bool ReturnsReaction, EquatableArray<HandlerArgument> Arguments)
{
    public Packing? ActionPacking { get; init; }

    public bool MayTarget { get; init; }

    /// <summary>Whether the action's type is too private to appear in a method of the action union.</summary>
    public bool IsActionHidden { get; init; }

    public string ActionType => Arguments[0].Type;

    public IEnumerable<HandlerArgument> All(Passed kind) => Arguments.Where(argument => argument.Kind == kind);
}
