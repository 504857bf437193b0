namespace CpAgents;

/// <summary>Checks a model for every combination of some parameters' values.</summary>
public static class Sweep
{
    internal const int MostRows = 100_000;

    /// <summary>Checks each combination in turn, the last axis changing fastest. Parameters without an axis keep their defaults.</summary>
    /// <param name="model">The system, such as <c>ModelInfo.Of&lt;Crossing&gt;()</c>.</param>
    /// <param name="axes">The parameters to set.</param>
    /// <param name="options">How to search. Limits hold for each check on its own; cancellation ends them all.</param>
    /// <param name="finished">Told of each row as soon as it is known.</param>
    /// <exception cref="ArgumentException">A parameter is unknown, missing or given twice, or a value does not suit it. Nothing was checked.</exception>
    public static SweepResult Run(ModelInfo model, IEnumerable<SweepAxis> axes, CheckOptions? options = null, Action<SweepRow>? finished = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(axes);
        options ??= new();
        options.Validate();
        (int Position, object?[] Values)[] bound = Bind(model, axes);
        IEnumerable<object?[]> combinations = [[.. model.Parameters.Select(parameter => parameter.DefaultValue)]];
        foreach ((int position, object?[] values) in bound)
            combinations = combinations.SelectMany(_ => values, object?[] (earlier, value) => [.. earlier[..position], value, .. earlier[(position + 1)..]]);

        List<SweepRow> rows = [];
        foreach (object?[] arguments in combinations)
        {
            rows.Add(new(model, arguments, Check(model, arguments, options)));
            finished?.Invoke(rows[^1]);
        }

        return new(model, [.. bound.Select(axis => model.Parameters[axis.Position].Name)], rows);
    }

    internal static ArgumentException TooManyRows() =>
        new(FormattableString.Invariant($"A sweep can have at most {MostRows:N0} combinations. Use fewer values, or a larger step."));

    internal static int PositionOf(ModelInfo model, string name)
    {
        string[] names = [.. model.Parameters.Select(parameter => parameter.Name)];
        int position = Array.IndexOf(names, name);
        if (position < 0) position = Array.FindIndex(names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return position >= 0 ? position : throw new ArgumentException(
            $"{model.Name} has no parameter '{name}'. {(names.Length == 0 ? "It has none." : $"It has: {string.Join(", ", names)}.")}");
    }

    internal static object? Convert(ModelParameter parameter, object? value)
    {
        if (parameter.Type.IsInstanceOfType(value) || (value is null && parameter is { IsOptional: true, DefaultValue: null })) return value;

        // The comma already separates an axis's values, so the members of a flags enum are joined by a bar.
        string text = PrintedValue.Print(value);
        return parameter.Parse(parameter.Type.IsEnum ? text.Replace('|', ',') : text)
            ?? throw new ArgumentException($"{parameter.Name} must be {parameter.Accepts}, not '{text}'.");
    }

    static (int Position, object?[] Values)[] Bind(ModelInfo model, IEnumerable<SweepAxis> axes)
    {
        List<(int Position, object?[] Values)> bound = [];
        long rows = 1;
        foreach (SweepAxis axis in axes)
        {
            int position = PositionOf(model, axis.Parameter);
            ModelParameter parameter = model.Parameters[position];
            if (bound.Exists(known => known.Position == position))
                throw new ArgumentException($"{parameter.Name} is set twice. List its values once, with commas between them.");
            bound.Add((position, [.. axis.Values.Select(value => Convert(parameter, value)).Distinct()]));
            if ((rows *= bound[^1].Values.Length) > MostRows) throw TooManyRows();
        }

        foreach ((int position, ModelParameter parameter) in model.Parameters.Index())
        {
            if (!parameter.IsOptional && !bound.Exists(known => known.Position == position))
                throw new ArgumentException($"{model.Name} needs a value for {parameter.Name}, which must be {parameter.Accepts}.");
        }

        return [.. bound];
    }

    static CheckResult Check(ModelInfo model, object?[] arguments, CheckOptions options)
    {
        if (options.Cancellation.IsCancellationRequested)
            return new() { Model = model.Name, StopReason = StopReason.Cancelled, StopMessage = "The sweep was cancelled before this check." };
        try
        {
            return Checker.Check(() => model.Create(arguments), options);
        }
        catch (ModelException refused)
        {
            // A combination that the constructor refuses must not cost the others their results.
            return new() { Model = model.Name, StopReason = StopReason.Fault, StopMessage = refused.Message, Fault = refused.Fault };
        }
    }
}
