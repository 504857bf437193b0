using System.ComponentModel;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>Packs a bool, character, integer or enum as its distance from the least value.</summary>
/// <typeparam name="T">A type of at most eight bytes.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class WholeCodec<T> : Codec<T> where T : unmanaged
{
    readonly ulong min;
    readonly ulong range;

    internal WholeCodec(ulong min, ulong range) : base(BitsFor(range))
    {
        this.min = min;
        this.range = range;
    }

    internal override bool IsUnbounded => range == TypeMask;

    internal override string Domain => IsUnbounded ? "any" : $"{Show(min)} to {Show(min + range)}";

    internal static ulong TypeMask => ulong.MaxValue >> (64 - (8 * Unsafe.SizeOf<T>()));

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Write(ref BitWriter writer, in T value)
    {
        ulong distance = (ToRaw(value) - min) & TypeMask;
        if (distance <= range) writer.Write(distance, Bits);
        else writer.Fail(this, ToRaw(value), Bits);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Read(ref BitReader reader, ref T value) => value = FromRaw(reader.Read(Bits) + min);

    internal override void WriteAll(ref BitWriter writer, ReadOnlySpan<T> values)
    {
        // The values are gathered in a register, and written a word at a time.
        int bits = Bits;
        ulong gathered = 0;
        int gatheredBits = 0;
        foreach (T value in values)
        {
            ulong distance = (ToRaw(value) - min) & TypeMask;
            if (gatheredBits + bits > 64 || distance > range)
            {
                writer.Write(gathered, gatheredBits);
                gathered = 0;
                gatheredBits = 0;
            }

            if (distance > range)
            {
                writer.Fail(this, ToRaw(value), bits);
                continue;
            }

            gathered |= distance << gatheredBits;
            gatheredBits += bits;
        }

        writer.Write(gathered, gatheredBits);
    }

    internal override void ReadAll(ref BitReader reader, Span<T> values)
    {
        // A copy of the reader stays in registers.
        BitReader copy = reader;
        int bits = Bits;
        foreach (ref T value in values) value = FromRaw(copy.Read(bits) + min);
        reader.Position = copy.Position;
    }

    internal override StateValue Describe(ref BitReader reader) => WholeNumbers.Describe(FromRaw(reader.Read(Bits) + min));

    internal override string Show(ulong value) => WholeNumbers.Describe(FromRaw(value)).Text;

    internal override string Complain(ulong value) =>
        $"is {Show(value)}, outside its bounds {Show(min)} to {Show(min + range)}. "
        + (typeof(T).IsEnum ? "Give the enum a member for that value" : "Keep it inside them, or widen its [Bounded]");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong ToRaw(T value) =>
        Unsafe.SizeOf<T>() == 1 ? Unsafe.BitCast<T, byte>(value)
        : Unsafe.SizeOf<T>() == 2 ? Unsafe.BitCast<T, ushort>(value)
        : Unsafe.SizeOf<T>() == 4 ? Unsafe.BitCast<T, uint>(value)
        : Unsafe.BitCast<T, ulong>(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static T FromRaw(ulong raw) =>
        Unsafe.SizeOf<T>() == 1 ? Unsafe.BitCast<byte, T>((byte)raw)
        : Unsafe.SizeOf<T>() == 2 ? Unsafe.BitCast<ushort, T>((ushort)raw)
        : Unsafe.SizeOf<T>() == 4 ? Unsafe.BitCast<uint, T>((uint)raw)
        : Unsafe.BitCast<ulong, T>(raw);
}

static class WholeNumbers
{
    public static StateValue Describe(object value) => value switch
    {
        bool truth => new(StateValueKind.Truth, truth ? "true" : "false"),
        char letter when char.IsSurrogate(letter) || char.IsControl(letter) =>
            new(StateValueKind.Symbol, $"\\u{(int)letter:X4}") { Scalar = value },
        char letter => new(StateValueKind.Symbol, letter.ToString()) { IsText = true },
        Enum member when member.ToString() is [var first, ..] name && (char.IsLetter(first) || first == '_') =>
            new(StateValueKind.Symbol, name.Replace(", ", "|", StringComparison.Ordinal)) { Scalar = value },
        Enum member =>
            new(StateValueKind.Symbol, Convert.ToDecimal(member, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture))
            {
                Scalar = value,
            },
        _ => new(StateValueKind.WholeNumber, ((IFormattable)value).ToString(null, CultureInfo.InvariantCulture)),
    };

    /// <summary>The least and greatest value of an integer or enum type of a size in bytes.</summary>
    public static (decimal Min, decimal Max) RangeOf(Type type, int size)
    {
        bool signed =
            type == typeof(nint) || Type.GetTypeCode(type) is TypeCode.SByte or TypeCode.Int16 or TypeCode.Int32 or TypeCode.Int64;
        int unused = 64 - (8 * size);
        return signed ? (long.MinValue >> unused, long.MaxValue >> unused) : (0, ulong.MaxValue >> unused);
    }
}

/// <summary>Packs a floating-point number at its full width. If no code can tell them apart, there is one zero and one NaN.</summary>
sealed class RealCodec<T>(CodecFactory system, double min, double max, bool bounded) : Codec<T>(8 * Unsafe.SizeOf<T>())
    where T : unmanaged, System.Numerics.IFloatingPointIeee754<T>
{
    readonly WholeCodec<T> raw = new(0, WholeCodec<T>.TypeMask);

    // The bounds are rounded as the field's values are, so that a float may equal a bound such as 0.1.
    readonly T least = T.CreateSaturating(min), greatest = T.CreateSaturating(max);

    internal override string Domain => bounded ? FormattableString.Invariant($"{least} to {greatest}") : "any";

    public override void Write(ref BitWriter writer, in T value)
    {
        if (bounded && !(value >= least && value <= greatest))
            writer.Fail(this, BitConverter.DoubleToUInt64Bits(double.CreateChecked(value)), Bits);
        else if (system.KeepsSigns) raw.Write(ref writer, value);
        else raw.Write(ref writer, T.IsNaN(value) ? T.NaN : T.IsZero(value) ? T.Zero : value);
    }

    public override void Read(ref BitReader reader, ref T value) => raw.Read(ref reader, ref value);

    internal override StateValue Describe(ref BitReader reader)
    {
        T value = default;
        raw.Read(ref reader, ref value);
        return new(StateValueKind.RealNumber, value.ToString(null, CultureInfo.InvariantCulture)) { Scalar = value };
    }

    internal override string Show(ulong value) =>
        T.CreateChecked(BitConverter.UInt64BitsToDouble(value)).ToString(null, CultureInfo.InvariantCulture);

    internal override string Complain(ulong value) => FormattableString.Invariant(
        $"is {Show(value)}, outside its bounds {least} to {greatest}. Keep it inside them, or widen its [Bounded]");
}

/// <summary>Packs a <see cref="Fixed"/> as the number of steps from its least value.</summary>
sealed class FixedCodec(long min, ulong steps, ulong step) : Codec<Fixed>(BitsFor(steps))
{
    internal override bool IsUnbounded => steps == ulong.MaxValue;

    internal override string Domain => $"{At(0)} to {At(steps)} in steps of {new Fixed((long)step)}";

    public override void Write(ref BitWriter writer, in Fixed value)
    {
        (ulong count, ulong rest) = Math.DivRem((ulong)(value.Millionths - min), step);
        if (value.Millionths >= min && count <= steps && rest == 0) writer.Write(count, Bits);
        else writer.Fail(this, (ulong)value.Millionths, Bits);
    }

    public override void Read(ref BitReader reader, ref Fixed value) => value = At(reader.Read(Bits));

    internal override StateValue Describe(ref BitReader reader) => new(StateValueKind.RealNumber, At(reader.Read(Bits)).ToString());

    internal override string Show(ulong value) => new Fixed((long)value).ToString();

    internal override string Complain(ulong value) =>
        $"is {Show(value)}, outside its bounds {At(0)} to {At(steps)} in steps of {new Fixed((long)step)}. "
        + $"{Cure(new((long)value))}, or change its [Bounded]";

    string Cure(Fixed value)
    {
        if (value < At(0) || value > At(steps)) return "Keep it on them";
        var stride = new Fixed((long)step);
        string rounded = At(0) % stride == 0 ? $"Fixed.Round(value, {stride}m)" : $"{At(0)}m + Fixed.Round(value - {At(0)}m, {stride}m)";
        return $"It lies between two steps: store {rounded}";
    }

    Fixed At(ulong count) => new(min + (long)(count * step));
}
