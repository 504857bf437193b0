namespace CpAgents.Engine.Analyses;

/// <summary>A value for the parameter at a position, and the text that it was read from.</summary>
readonly record struct SweepSetting(int Position, string Text, object? Value)
{
    /// <summary>Takes a value of the parameter's type as it is, and reads any other from its text.</summary>
    /// <exception cref="ArgumentException">The value does not suit the parameter.</exception>
    public static SweepSetting Of(ModelInfo model, int position, object? value)
    {
        ModelParameter parameter = model.Parameters[position];
        string text = SweepRow.Show(value);

        // The comma already separates an axis's values, so the members of a flags enum are joined by a bar.
        if (parameter.Type.IsEnum) text = text.Replace('|', ',');
        bool isNullDefault = value is null && parameter is { IsOptional: true, DefaultValue: null };
        if (isNullDefault || parameter.Type.IsInstanceOfType(value)) return new(position, text, value);

        object parsed = parameter.Parse(text)
            ?? throw new ArgumentException($"The parameter {parameter.Name} must be {parameter.Accepts}, not '{text}'.");
        return new(position, text, parsed);
    }
}
