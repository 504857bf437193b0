using System.Globalization;

namespace CpAgents;

/// <summary>A parameter of a model, with the values that a <see cref="Sweep"/> gives it.</summary>
public sealed class SweepAxis
{
    /// <summary>The most combinations that a sweep can have.</summary>
    internal const int MostRows = 100_000;

    /// <summary>An axis of these values. Each is of the parameter's type, or reads as one.</summary>
    public SweepAxis(string parameter, params IEnumerable<object?> values)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(parameter);
        Parameter = parameter;
        Values = [.. values.Take(MostRows + 1)];
        if (Values.Count == 0) throw new ArgumentException($"{parameter} has no values. Give it at least one.");
        if (Values.Count > MostRows) throw TooManyRows();
    }

    /// <summary>The name of a parameter of the system's constructor, in any letter case.</summary>
    public string Parameter { get; }

    /// <summary>The values, in the order in which they are tried.</summary>
    public IReadOnlyList<object?> Values { get; }

    /// <summary>The numbers from <paramref name="first"/> up to <paramref name="last"/>, that one included.</summary>
    public static SweepAxis Range(string parameter, decimal first, decimal last, decimal step = 1) =>
        new(parameter, Numbers(parameter, first, last, step));

    /// <summary>
    /// Reads <c>capacity=4..12</c>, <c>rate=0..1:0.25</c> with a step, <c>protocol=false,true</c>, or a list with ranges in it.
    /// </summary>
    /// <exception cref="ArgumentException">The text has none of these forms.</exception>
    public static SweepAxis Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var list])
            throw new ArgumentException($"'{text}' must have the form NAME=VALUES, such as capacity=4..12 or protocol=false,true.");
        return new(name, list.Split(',', StringSplitOptions.TrimEntries).SelectMany(item => Expand(name, item)));
    }

    internal static ArgumentException TooManyRows() =>
        new(FormattableString.Invariant($"A sweep can have at most {MostRows:N0} combinations. Use fewer values, or a larger step."));

    /// <summary>The values of one item of a list: those of a range, or else the item itself.</summary>
    static IEnumerable<object?> Expand(string name, string item)
    {
        string[] ends = item.Split("..", 2);
        if (ends.Length == 1 || !TryRead(ends[0], out decimal first)) return [item];

        // A third dot, as in 1...5, would make the last number 0.5.
        string[] lastAndStep = ends[1].Split(':', 2);
        if (ends[1].StartsWith('.') || !TryRead(lastAndStep[0], out decimal last)) throw NoRange(name, item);
        if (lastAndStep.Length == 1) return Numbers(name, first, last, 1);
        if (!TryRead(lastAndStep[1], out decimal step)) throw NoRange(name, item);
        return Numbers(name, first, last, step);
    }

    static ArgumentException NoRange(string name, string item) =>
        new($"'{item}' is no range for {name}. Write FIRST..LAST or FIRST..LAST:STEP, such as 4..12 or 0..1:0.25.");

    static bool TryRead(string text, out decimal number) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);

    static IEnumerable<object?> Numbers(string name, decimal first, decimal last, decimal step)
    {
        if (step <= 0) throw new ArgumentException($"The step for {name} must be greater than 0.");
        if (first > last)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"The range {first}..{last} for {name} is empty. Put the smaller number first."));
        }
        if (((double)last - (double)first) / (double)step > MostRows) throw TooManyRows();
        for (decimal number = first; number <= last; number += step)
        {
            // As text without trailing zeros, a whole number suits a parameter of any numeric type.
            yield return number.ToString("0.############################", CultureInfo.InvariantCulture);
            if (number > decimal.MaxValue - step) break;
        }
    }
}
