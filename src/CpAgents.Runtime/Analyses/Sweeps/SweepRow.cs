namespace CpAgents;

/// <summary>One combination of a <see cref="Sweep"/>.</summary>
public sealed class SweepRow
{
    readonly ModelInfo model;

    internal SweepRow(ModelInfo model, object?[] arguments, CheckResult result)
    {
        this.model = model;
        Arguments = arguments;
        Result = result;
        Parameters = new OrderedDictionary<string, object?>(
            model.Parameters.Select((parameter, i) => KeyValuePair.Create(parameter.Name, arguments[i])));
    }

    /// <summary>The value of every parameter of the model, defaults included, in the constructor's order.</summary>
    public IReadOnlyDictionary<string, object?> Parameters { get; }

    /// <summary>What the check found. If the constructor refused these values, that is its fault, and it has no properties.</summary>
    public CheckResult Result { get; }

    internal object?[] Arguments { get; }

    /// <summary>The parameters that were set, as text.</summary>
    internal IReadOnlyList<(string Name, string Text)> Settings { get; init; } = [];

    /// <summary>The value of a parameter, named in any letter case.</summary>
    public object? this[string parameter] => Arguments[ModelBinding.IndexOfParameter(model, parameter)];

    /// <summary>A form such as <c>capacity=7 protocol=true</c>.</summary>
    public override string ToString() => string.Join(' ', Parameters.Select(pair => $"{pair.Key}={Show(pair.Value)}"));

    internal static string Show(object? value) => value switch
    {
        null => "null",
        bool truth => truth ? "true" : "false",
        _ => PrintedValue.Print(value),
    };

    /// <summary>The verdict on one property, or on all of them if it is null.</summary>
    internal Verdict VerdictOf(string? property)
    {
        if (property is null) return Result.Verdict;
        return Result.Properties.FirstOrDefault(known => known.Name == property)?.Verdict ?? Verdict.Inconclusive;
    }
}
