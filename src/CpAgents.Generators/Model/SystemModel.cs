namespace CpAgents.Generators;

sealed record SystemModel(
    ClassModel Class, bool NeedsBase, SystemDefaults Defaults, EquatableArray<NamedValue> Held, EquatableArray<NamedValue> Settings,
    EquatableArray<RuleModel> Rules, EquatableArray<PropertyModel> Properties, ConstructorModel? Constructor)
{
    public TypeArgumentsModel TypeArguments { get; init; } = new([], []);

    public EquatableArray<SetupModel> Setups { get; init; } = [];
}

/// <summary>A system's <c>[Initial]</c> method. <paramref name="Call"/> takes its choice from a variable named <c>call</c>.</summary>
sealed record SetupModel(string Name, string Call, bool ReturnsReaction);

sealed record SystemDefaults(string Strategy, int Best, bool CheckDeadlock, string? Semiring);

/// <summary>A row of the comp table. <paramref name="Arguments"/> name the parameters of the row's lambda.</summary>
sealed record RuleModel(
    string Name, string First, string Second, bool IsRequired, bool ReadsState, CallTemplate Call, EquatableArray<string> Arguments);

/// <summary>A property or measure. <paramref name="Kind"/> is the name of its attribute, or "Steps" for a StepProperty.</summary>
sealed record PropertyModel(string Name, string Kind, string Value);

sealed record ConstructorModel(string Summary, bool IsListed, EquatableArray<ParameterModel> Parameters);

/// <summary>A parameter of a model. <paramref name="Default"/> is null if it has none.</summary>
sealed record ParameterModel(string Name, string Type, string Factory, string ValueType, string? Default);

sealed record CatalogEntry(string Name, string Type, EquatableArray<string> SilencedWarnings);
