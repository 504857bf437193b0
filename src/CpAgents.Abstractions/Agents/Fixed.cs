using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace CpAgents;

/// <summary>
/// A quantity with six decimal places that never rounds unless asked to: an inexact product or quotient throws. With
/// <c>[Bounded(0, 100, Step = 0.5)]</c> it takes only the bits that its steps need.
/// </summary>
public readonly struct Fixed : IEquatable<Fixed>, IComparable<Fixed>, IComparable, IParsable<Fixed>
{
    internal const long Scale = 1_000_000;

    internal Fixed(long millionths) => Millionths = millionths;

    internal long Millionths { get; }

    /// <summary>The same whole number.</summary>
    public static implicit operator Fixed(int value) => new(value * Scale);

    /// <summary>The same number, which must have at most six decimal places.</summary>
    public static implicit operator Fixed(decimal value) =>
        TryFrom(value, out Fixed result)
            ? result
            : throw new ArithmeticException(
                FormattableString.Invariant($"{value} does not fit a Fixed, which has 12 digits and 6 decimal places."));

    /// <summary>The same number.</summary>
    public static explicit operator decimal(Fixed value) => (decimal)value.Millionths / Scale;

    /// <summary>The nearest <see langword="double"/>.</summary>
    public static explicit operator double(Fixed value) => (double)value.Millionths / Scale;

    /// <summary>The whole part.</summary>
    public static explicit operator int(Fixed value) => checked((int)(value.Millionths / Scale));

    /// <summary>The sum.</summary>
    public static Fixed operator +(Fixed left, Fixed right) => new(checked(left.Millionths + right.Millionths));

    /// <summary>The difference.</summary>
    public static Fixed operator -(Fixed left, Fixed right) => new(checked(left.Millionths - right.Millionths));

    /// <summary>The negation.</summary>
    public static Fixed operator -(Fixed value) => new(checked(-value.Millionths));

    /// <summary>The exact product. <see cref="MultiplyNearest"/> rounds.</summary>
    public static Fixed operator *(Fixed left, Fixed right) => Exact((Int128)left.Millionths * right.Millionths, Scale, left, '*', right);

    /// <summary>The exact quotient. <see cref="DivideNearest"/> and <see cref="DivideDown"/> round.</summary>
    public static Fixed operator /(Fixed left, Fixed right) => Exact((Int128)left.Millionths * Scale, right.Millionths, left, '/', right);

    /// <summary>The remainder.</summary>
    public static Fixed operator %(Fixed left, Fixed right) => new(left.Millionths % right.Millionths);

    /// <summary>Whether they are equal.</summary>
    public static bool operator ==(Fixed left, Fixed right) => left.Millionths == right.Millionths;

    /// <summary>Whether they differ.</summary>
    public static bool operator !=(Fixed left, Fixed right) => left.Millionths != right.Millionths;

    /// <summary>Whether the left is less.</summary>
    public static bool operator <(Fixed left, Fixed right) => left.Millionths < right.Millionths;

    /// <summary>Whether the left is greater.</summary>
    public static bool operator >(Fixed left, Fixed right) => left.Millionths > right.Millionths;

    /// <summary>Whether the left is less or equal.</summary>
    public static bool operator <=(Fixed left, Fixed right) => left.Millionths <= right.Millionths;

    /// <summary>Whether the left is greater or equal.</summary>
    public static bool operator >=(Fixed left, Fixed right) => left.Millionths >= right.Millionths;

    /// <summary>The lesser.</summary>
    public static Fixed Min(Fixed left, Fixed right) => left < right ? left : right;

    /// <summary>The greater.</summary>
    public static Fixed Max(Fixed left, Fixed right) => left > right ? left : right;

    /// <summary>The value, or the bound that it passes.</summary>
    public static Fixed Clamp(Fixed value, Fixed min, Fixed max) => new(Math.Clamp(value.Millionths, min.Millionths, max.Millionths));

    /// <summary>The quotient, rounded down to a multiple of <paramref name="step"/>.</summary>
    public static Fixed DivideDown(Fixed dividend, Fixed divisor, Fixed step)
    {
        RequirePositive(step);
        (Int128 steps, Int128 rest) = Int128.DivRem((Int128)dividend.Millionths * Scale, (Int128)divisor.Millionths * step.Millionths);
        if (rest != 0 && (dividend < 0) != (divisor < 0)) steps--;
        return new(checked((long)(steps * step.Millionths)));
    }

    /// <summary>The nearest multiple of <paramref name="step"/>. A tie goes to the even multiple, so rounding has no bias.</summary>
    public static Fixed Round(Fixed value, Fixed step) => Nearest(value.Millionths, 1, step);

    /// <summary>The product, rounded once, as <see cref="Round"/> does.</summary>
    public static Fixed MultiplyNearest(Fixed left, Fixed right, Fixed step) =>
        Nearest((Int128)left.Millionths * right.Millionths, Scale, step);

    /// <summary>The quotient, rounded once, as <see cref="Round"/> does.</summary>
    public static Fixed DivideNearest(Fixed dividend, Fixed divisor, Fixed step) =>
        Nearest((Int128)dividend.Millionths * Scale, divisor.Millionths, step);

    /// <inheritdoc/>
    public static Fixed Parse(string s, IFormatProvider? provider) => decimal.Parse(s, NumberStyles.Float, provider);

    /// <inheritdoc/>
    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Fixed result)
    {
        result = default;
        return decimal.TryParse(s, NumberStyles.Float, provider, out decimal value) && TryFrom(value, out result);
    }

    /// <inheritdoc/>
    public int CompareTo(Fixed other) => Millionths.CompareTo(other.Millionths);

    int IComparable.CompareTo(object? obj) =>
        obj is null
            ? 1
            : obj is Fixed other ? CompareTo(other) : throw new ArgumentException("A Fixed compares only with a Fixed.", nameof(obj));

    /// <inheritdoc/>
    public bool Equals(Fixed other) => this == other;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Fixed other && this == other;

    /// <inheritdoc/>
    public override int GetHashCode() => Millionths.GetHashCode();

    /// <summary>The number with a decimal point, in any culture.</summary>
    public override string ToString() => ((decimal)this).ToString("0.######", CultureInfo.InvariantCulture);

    internal static bool TryFrom(decimal value, out Fixed result)
    {
        bool fits = Math.Abs(value) <= (decimal)long.MaxValue / Scale && decimal.IsInteger(value * Scale);
        result = fits ? new((long)(value * Scale)) : default;
        return fits;
    }

    static void RequirePositive(Fixed step)
    {
        if (step <= 0) throw new ArgumentException("The step must be greater than 0.");
    }

    /// <summary>The multiple of a step that is nearest to a fraction of millionths.</summary>
    static Fixed Nearest(Int128 dividend, long divisor, Fixed step)
    {
        RequirePositive(step);
        Int128 unit = Int128.Abs(divisor) * step.Millionths;
        (Int128 steps, Int128 rest) = Int128.DivRem(Int128.Abs(dividend), unit);
        Int128 toNext = unit - rest;
        if (toNext < rest || (toNext == rest && Int128.IsOddInteger(steps))) steps++;
        if ((dividend < 0) != (divisor < 0)) steps = -steps;
        return new(checked((long)(steps * step.Millionths)));
    }

    static Fixed Exact(Int128 dividend, long divisor, Fixed left, char operation, Fixed right)
    {
        (Int128 quotient, Int128 rest) = Int128.DivRem(dividend, divisor);
        if (rest == 0) return new(checked((long)quotient));
        string rounding = operation == '*' ? nameof(MultiplyNearest) : nameof(DivideNearest);
        throw new ArithmeticException(
            $"{left} {operation} {right} needs more than six decimal places. Round to a step with Fixed.{rounding}, or use other units.");
    }
}
