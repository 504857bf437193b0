using System.Globalization;
using System.Numerics;

namespace CpAgents;

/// <summary>
/// The probabilistic semiring: a clique's value is the product of its actions', and the likelier is better. Products keep every
/// digit, so 0.5 × 0.4 ties with 0.2 in any order. Only those of more than 38 digits allocate.
/// </summary>
public readonly record struct Probability : ISemiring<Probability>
{
    // The value is Digits / 10^places. It has one form: the digits end in no zero, and are in `small` whenever they fit.
    readonly UInt128 small;
    readonly BigInteger large;
    readonly int places;

    /// <summary>A probability from 0 to 1.</summary>
    public Probability(decimal value)
    {
        if (value is < 0 or > 1)
            throw new ArgumentException(FormattableString.Invariant($"A probability must be from 0 to 1, not {value}."));
        Span<int> parts = stackalloc int[4];
        decimal.GetBits(value, parts);
        this = new(new UInt128((uint)parts[2], (ulong)(uint)parts[1] << 32 | (uint)parts[0]), value.Scale);
    }

    Probability(UInt128 digits, int places)
    {
        if (digits == 0) return;
        for (; UInt128.IsEvenInteger(digits) && digits % 10 == 0; places--) digits /= 10;
        small = digits;
        this.places = places;
    }

    Probability(BigInteger digits, int places)
    {
        for (; digits > UInt128.MaxValue && digits % 10 == 0; places--) digits /= 10;
        if (digits <= UInt128.MaxValue)
        {
            this = new((UInt128)digits, places);
            return;
        }

        large = digits;
        this.places = places;
    }

    /// <summary>The probability 0.</summary>
    public static Probability Zero => default;

    /// <summary>The probability 1.</summary>
    public static Probability One => new(UInt128.One, 0);

    /// <inheritdoc/>
    public static bool IsMonotone => true;

    /// <inheritdoc/>
    public static bool IsCancellative => true;

    /// <summary>The nearest <see langword="double"/>.</summary>
    public double Value => double.Parse(ToString(), CultureInfo.InvariantCulture);

    BigInteger Digits => large.IsZero ? small : large;

    /// <summary>The greater.</summary>
    public static Probability Sum(Probability left, Probability right) =>
        left.places <= right.places ? (Exceeds(left, right) ? left : right) : (Exceeds(right, left) ? right : left);

    /// <summary>The exact product.</summary>
    public static Probability Product(Probability left, Probability right)
    {
        int places = checked(left.places + right.places);
        bool fits = left.large.IsZero && right.large.IsZero
            && UInt128.LeadingZeroCount(left.small) + UInt128.LeadingZeroCount(right.small) >= 128;
        return fits ? new(left.small * right.small, places) : new(left.Digits * right.Digits, places);
    }

    /// <summary>Every digit, with a decimal point in any culture.</summary>
    public override string ToString() =>
        (places == 0 ? "" : "0.") + Digits.ToString(CultureInfo.InvariantCulture).PadLeft(places, '0');

    /// <summary>Whether the first, which has no more decimal places than the second, is the greater.</summary>
    static bool Exceeds(Probability coarse, Probability fine)
    {
        int shift = fine.places - coarse.places;
        if (!coarse.large.IsZero || !fine.large.IsZero) return coarse.Digits * BigInteger.Pow(10, shift) > fine.Digits;
        UInt128 digits = coarse.small;
        for (; shift > 0 && digits != 0; shift--)
        {
            if (digits > fine.small / 10) return true;
            digits *= 10;
        }

        return digits > fine.small;
    }
}
