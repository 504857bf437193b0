namespace CpAgents;

/// <summary>A table of verdicts by parameters.</summary>
public sealed class SweepResult
{
    readonly ModelInfo model;

    internal SweepResult(ModelInfo model, IReadOnlyList<string> axes, IReadOnlyList<SweepRow> rows)
    {
        this.model = model;
        Axes = axes;
        Rows = rows;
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
        object? wanted = SweepSetting.Of(model, ModelBinding.IndexOfParameter(model, parameter), value).Value;
        SweepRow[] rows = [.. Rows.Where(row => Equals(row[parameter], wanted))];
        if (rows.Length == 0) throw new ArgumentException($"The sweep has no row with {parameter}={SweepRow.Show(wanted)}.");
        return new(model, Axes, rows);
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

    /// <summary>
    /// The table as text: the parameters that were set, the number of states, and each verdict. If any row rests on assumptions, a last
    /// column counts them.
    /// </summary>
    public override string ToString() => SweepTable.Format(this);

    static int Compare(object? left, object? right) =>
        left is string text ? string.CompareOrdinal(text, (string?)right) : ((IComparable)left!).CompareTo(right);

    static InvalidOperationException NotKnown(SweepRow open)
    {
        string? why = open.Result.StopMessage;
        if (open.Result.IsWithheld) why ??= "It rests on assumptions, and the check is strict.";
        return new($"The answer is not known: the check with {open} was inconclusive. {why}".TrimEnd());
    }

    /// <summary>Judges the values one at a time, so that an inconclusive check past the answer does not matter.</summary>
    IEnumerable<(object? Value, bool Holds)> Ascending(string parameter, string? property)
    {
        if (property is not null && Properties.Count > 0 && !Properties.Contains(property))
            throw new ArgumentException($"{model.Name} has no property '{property}'. It has: {string.Join(", ", Properties)}.");
        if (Rows.Any(row => row[parameter] is not IComparable)) throw new ArgumentException($"The values of {parameter} have no order.");
        Comparer<object?> order = Comparer<object?>.Create(Compare);
        foreach (IGrouping<object?, SweepRow> rows in Rows.GroupBy(row => row[parameter]).OrderBy(rows => rows.Key, order))
        {
            bool fails = rows.Any(row => row.VerdictOf(property) == Verdict.Violated || row.Result.Fault is not null);
            SweepRow? open = rows.FirstOrDefault(row => row.VerdictOf(property) != Verdict.Holds);
            if (!fails && open is not null) throw NotKnown(open);
            yield return (rows.Key, !fails);
        }
    }
}
