using System.Globalization;

namespace CpAgents;

/// <summary>The default preferences: natural numbers, where more is better and a clique adds up those of its actions.</summary>
public readonly record struct Natural : ISemiring<Natural>
{
    /// <summary>A preference of <paramref name="value"/>, which must not be negative.</summary>
    public Natural(long value) =>
        Value = value >= 0
            ? value
            : throw new ArgumentException(FormattableString.Invariant($"A preference must be 0 or more, not {value}."));

    /// <summary>The value below every number, which absorbs any product as a semiring's zero must.</summary>
    public static Natural Zero => new() { Value = -1 };

    /// <summary>The value that changes no product, 0. A proposal that names no preference has 1 all the same.</summary>
    public static Natural One => default;

    /// <inheritdoc/>
    public static bool IsMonotone => true;

    /// <inheritdoc/>
    public static bool IsCancellative => true;

    /// <summary>The number, or -1 for <see cref="Zero"/>.</summary>
    public long Value { get; private init; }

    /// <inheritdoc/>
    public static Natural Sum(Natural left, Natural right) => left.Value >= right.Value ? left : right;

    /// <inheritdoc/>
    public static Natural Product(Natural left, Natural right) =>
        (left.Value | right.Value) < 0 ? Zero : new() { Value = checked(left.Value + right.Value) };

    /// <summary>The number, or <c>worst</c>.</summary>
    public override string ToString() => Value < 0 ? "worst" : Value.ToString(CultureInfo.InvariantCulture);
}
