namespace CpAgents;

/// <summary>One combination of a <see cref="Sweep"/>.</summary>
public sealed class SweepRow
{
    readonly ModelInfo model;

    internal SweepRow(ModelInfo model, object?[] arguments, CheckResult result)
    {
        (this.model, Arguments, Result) = (model, arguments, result);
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

    internal Verdict VerdictOf(string? property) =>
        property is null
            ? Result.Verdict
            : Result.Properties.FirstOrDefault(known => known.Name == property)?.Verdict ?? Verdict.Inconclusive;
}

/// <summary>A table of verdicts by parameters.</summary>
public sealed class SweepResult
{
    readonly ModelInfo model;

    internal SweepResult(ModelInfo model, IReadOnlyList<string> axes, IReadOnlyList<SweepRow> rows)
    {
        (this.model, Axes, Rows) = (model, axes, rows);
        Properties = [.. rows.SelectMany(row => row.Result.Properties).Select(property => property.Name).Distinct()];
    }

    /// <summary>The names of the parameters that were set.</summary>
    public IReadOnlyList<string> Axes { get; }

    /// <summary>The names of the properties that any row has.</summary>
    public IReadOnlyList<string> Properties { get; }

    /// <summary>A row for each combination.</summary>
    public IReadOnlyList<SweepRow> Rows { get; }

    /// <summary>The rows in which a parameter has a value.</summary>
    /// <exception cref="ArgumentException">There is no such row.</exception>
    public SweepResult Where(string parameter, object? value)
    {
        object? wanted = Sweep.Convert(model, ModelBinding.IndexOfParameter(model, parameter), value).Value;
        SweepRow[] rows = [.. Rows.Where(row => Equals(row[parameter], wanted))];
        return rows.Length > 0
            ? new(model, Axes, rows)
            : throw new ArgumentException($"The sweep has no row with {parameter}={SweepRow.Show(wanted)}.");
    }

    /// <summary>
    /// The least value of a parameter at which a property, or else every property, holds in all rows; null if there is none.
    /// </summary>
    /// <exception cref="InvalidOperationException">The answer depends on a check that was inconclusive.</exception>
    public object? Smallest(string parameter, string? property = null) =>
        Ascending(parameter, property).FirstOrDefault(value => value.Holds).Value;

    /// <summary>
    /// The greatest value of a parameter such that a property, or else every property, holds there and at every smaller value; null if it
    /// fails at the least. For a period, this is the paper's safe sampling.
    /// </summary>
    /// <exception cref="InvalidOperationException">The answer depends on a check that was inconclusive.</exception>
    public object? HoldsUpTo(string parameter, string? property = null) =>
        Ascending(parameter, property).TakeWhile(value => value.Holds).LastOrDefault().Value;

    /// <summary>The table as text: the parameters that were set, the number of states, and each verdict.</summary>
    public override string ToString()
    {
        string[][] cells =
        [
            [.. Axes, "states", .. Properties],
            .. Rows.Select(string[] (row) =>
            [
                .. Axes.Select(axis => Words.Plain(SweepRow.Show(row[axis]))),
                Words.Number(row.Result.States),
                .. Properties.Select(name => Cell(row, name)),
            ]),
        ];
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(line => line[column].Length))];
        return string.Join(
            '\n', cells.Select(line => string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));

        static string Cell(SweepRow row, string property) => row.VerdictOf(property) switch
        {
            Verdict.Holds => "holds",
            Verdict.Violated => "violated",
            _ when row.Result.Fault is not null => "fault",
            _ => row.Result.IsComplete && !row.Result.Properties.Any(known => known.Name == property) ? "-" : "inconclusive",
        };
    }

    /// <summary>Judges the values one at a time, so that an inconclusive check past the answer does not matter.</summary>
    IEnumerable<(object? Value, bool Holds)> Ascending(string parameter, string? property)
    {
        if (property is not null && Properties.Count > 0 && !Properties.Contains(property))
            throw new ArgumentException($"{model.Name} has no property '{property}'. It has: {string.Join(", ", Properties)}.");
        if (Rows.Any(row => row[parameter] is not IComparable)) throw new ArgumentException($"The values of {parameter} have no order.");
        foreach (IGrouping<object?, SweepRow> rows in Rows.GroupBy(row => row[parameter])
            .OrderBy(rows => rows.Key, Comparer<object?>.Create(Compare)))
        {
            bool fails = rows.Any(row => row.VerdictOf(property) == Verdict.Violated || row.Result.Fault is not null);
            if (!fails && rows.FirstOrDefault(row => row.VerdictOf(property) != Verdict.Holds) is { } open)
                throw new InvalidOperationException(
                    $"The answer is not known: the check with {open} was inconclusive. {open.Result.StopMessage}".TrimEnd());
            yield return (rows.Key, !fails);
        }

        static int Compare(object? left, object? right) =>
            left is string text ? string.CompareOrdinal(text, (string?)right) : ((IComparable)left!).CompareTo(right);
    }
}
