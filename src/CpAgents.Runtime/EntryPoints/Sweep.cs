namespace CpAgents;

/// <summary>Checks a model for every combination of some parameters' values.</summary>
public static class Sweep
{
    /// <summary>Checks each combination in turn, the last axis changing fastest. Parameters without an axis keep their defaults.</summary>
    /// <param name="model">The system, such as <c>ModelInfo.Of&lt;Crossing&gt;()</c>.</param>
    /// <param name="axes">The parameters to set.</param>
    /// <param name="options">How to search. Limits hold for each check on its own; cancellation ends them all.</param>
    /// <param name="finished">Told of each row as soon as it is known.</param>
    /// <exception cref="ArgumentException">
    /// A parameter is unknown, missing or given twice, or a value does not suit it. Nothing was checked.
    /// </exception>
    public static SweepResult Run(
        ModelInfo model, IEnumerable<SweepAxis> axes, CheckOptions? options = null, Action<SweepRow>? finished = null) =>
        Run(model, axes, options, finished, Checker.Check);

    internal static SweepResult Run(
        ModelInfo model, IEnumerable<SweepAxis> axes, CheckOptions? options, Action<SweepRow>? finished,
        Func<Func<SystemBase>, CheckOptions, CheckResult> check)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(axes);
        options ??= new();
        options.Validate();
        List<SweepSetting[]> bound = Bind(model, axes);
        List<SweepRow> rows = [];
        foreach (SweepSetting[] settings in Combinations(bound))
        {
            object?[] arguments = [.. model.Parameters.Select(parameter => parameter.DefaultValue)];
            foreach (SweepSetting setting in settings) arguments[setting.Position] = setting.Value;
            rows.Add(new(model, arguments, Check(model, arguments, options, check))
            {
                Settings = [.. settings.Select(setting => (model.Parameters[setting.Position].Name, setting.Text))],
            });
            finished?.Invoke(rows[^1]);
        }

        return new(model, [.. bound.Select(axis => model.Parameters[axis[0].Position].Name)], rows);
    }

    /// <summary>Each way to take one setting from every axis, the last axis changing fastest.</summary>
    static IEnumerable<SweepSetting[]> Combinations(List<SweepSetting[]> axes)
    {
        IEnumerable<SweepSetting[]> combinations = [[]];
        foreach (SweepSetting[] axis in axes)
            combinations = combinations.SelectMany(earlier => axis.Select(SweepSetting[] (setting) => [.. earlier, setting]));
        return combinations;
    }

    static List<SweepSetting[]> Bind(ModelInfo model, IEnumerable<SweepAxis> axes)
    {
        List<SweepSetting[]> bound = [];
        long rows = 1;
        foreach (SweepAxis axis in axes)
        {
            int position = ModelBinding.IndexOfParameter(model, axis.Parameter);
            if (bound.Exists(known => known[0].Position == position))
                throw new ArgumentException(
                    $"The parameter {model.Parameters[position].Name} is set twice. List its values once, with commas between them.");
            bound.Add([.. axis.Values.Select(value => SweepSetting.Of(model, position, value)).DistinctBy(setting => setting.Value)]);
            rows *= bound[^1].Length;
            if (rows > SweepAxis.MostRows) throw SweepAxis.TooManyRows();
        }

        foreach ((int position, ModelParameter parameter) in model.Parameters.Index())
        {
            if (!parameter.IsOptional && !bound.Exists(known => known[0].Position == position))
                throw new ArgumentException($"{model.Name} needs a value for {parameter.Name}, which must be {parameter.Accepts}.");
        }

        return bound;
    }

    static CheckResult Check(
        ModelInfo model, object?[] arguments, CheckOptions options, Func<Func<SystemBase>, CheckOptions, CheckResult> check)
    {
        if (options.Cancellation.IsCancellationRequested)
            return new() { Model = model.Name, StopReason = StopReason.Cancelled, StopMessage = "The sweep was cancelled." };
        try
        {
            return check(() => model.Create(arguments), options);
        }
        catch (ModelException refused)
        {
            // A combination that the constructor refuses must not cost the others their results.
            return new() { Model = model.Name, StopReason = StopReason.Fault, StopMessage = refused.Message, Fault = refused.Fault };
        }
    }
}
