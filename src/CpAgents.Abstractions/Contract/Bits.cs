using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>Packs values into words, lowest bit first.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct BitWriter
{
    readonly Span<ulong> words;
    Codec? failed;
    ulong failedValue;
    int failedAt;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal BitWriter(Span<ulong> words)
    {
        if (words.Length == 1) words[0] = 0;
        else words.Clear();
        this.words = words;
    }

    internal int Position { get; private set; }

    /// <summary>If set, agent i is written as agent <c>Renaming[i]</c>.</summary>
    internal int[]? Renaming { get; set; }

    /// <summary>If set, collects the arrays and collections that are written. One that is already there is a failure.</summary>
    internal HashSet<object>? Storage { get; set; }

    /// <summary>Whether a field held another array or collection than it did at the start.</summary>
    internal bool SawReplacedStorage { get; set; }

    /// <summary>Whether a value that is as it was unpacked gets the bits that it came from, and nothing else need be done for it.</summary>
    internal readonly bool IsPlain => Renaming is null && Storage is null;

    internal readonly bool HasFailed => failed is not null;

    /// <summary>The first value that did not fit. Nothing is ever truncated.</summary>
    internal readonly PackFailure? Failure => failed is null ? null : new(failed, failedValue, failedAt);

    internal static int WordsFor(int bits) => Math.Max(1, (bits + 63) >> 6);

    /// <summary>Appends a value that fits in <paramref name="bits"/> bits, at most 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Write(ulong value, int bits)
    {
        int position = Position, word = position >> 6, shift = position & 63;
        Position = position + bits;
        if ((uint)word >= (uint)words.Length) return; // Only a value of no bits stands past the end.
        words[word] |= value << shift;
        if (shift + bits > 64) words[word + 1] |= value >> (64 - shift);
    }

    /// <summary>Appends so many bits of some words, from a position in those. The words must end in a spare one.</summary>
    [MethodImpl(LongRun.Path)]
    internal void Copy(ulong[] source, int start, int bits)
    {
        Span<ulong> target = words;
        int position = Position;
        Position = position + bits;
        if (bits == 0) return;

        // The first piece ends where a word of the target does.
        int word = position >> 6;
        int piece = Math.Min(bits, 64 - (position & 63));
        target[word] |= (BitReader.WordAt(source, start) & (ulong.MaxValue >> -piece)) << position;
        if (piece == bits) return;

        start += piece;
        bits -= piece;
        Span<ulong> whole = target.Slice(word + 1, bits >> 6);
        ReadOnlySpan<ulong> next = source.AsSpan((start >> 6) + 1, whole.Length);
        ulong low = source[start >> 6];
        for (int i = 0; i < whole.Length; i++)
        {
            ulong high = next[i];
            whole[i] = (low >> start) | (high << 1 << ~start);
            low = high;
        }

        if ((bits & 63) == 0) return;
        target[word + 1 + whole.Length] |= BitReader.WordAt(source, start + (bits & -64)) & (ulong.MaxValue >> -bits);
    }

    /// <summary>Goes back to some bits that were written, and clears them so that they can be written anew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Reopen(int position, int bits)
    {
        Position = position;
        while (bits > 0)
        {
            int piece = Math.Min(bits, 64 - (position & 63));
            words[position >> 6] &= ~(ulong.MaxValue >> -piece << position);
            position += piece;
            bits -= piece;
        }
    }

    internal void Skip(int bits) => Position += bits;

    [MethodImpl(MethodImplOptions.NoInlining)]
    internal void Fail(Codec codec, ulong value, int bits)
    {
        if (failed is null)
        {
            failed = codec;
            failedValue = value;
            failedAt = Position;
        }

        Position += bits;
    }
}

/// <summary>A value that a codec could not write, and the bit at which it would have started.</summary>
readonly record struct PackFailure(Codec Codec, ulong Value, int Position)
{
    /// <summary>The rest of a sentence that starts with the field's name.</summary>
    public string Message => Codec.Complain(Value);
}

/// <summary>Reads what a <see cref="BitWriter"/> wrote.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct BitReader
{
    readonly ReadOnlySpan<ulong> words;

    internal BitReader(ReadOnlySpan<ulong> words, int position = 0)
    {
        this.words = words;
        Position = position;
    }

    internal int Position { get; set; }

    /// <summary>The 64 bits from a position in some words that end in a spare one. It needs no branch on where they lie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong WordAt(ulong[] source, int position) =>
        (source[position >> 6] >> position) | (source[(position >> 6) + 1] << 1 << ~position);

    /// <summary>Takes so many bits into whole words, and says whether those held anything else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool ReadOver(Span<ulong> target, int bits)
    {
        int start = Position;
        Span<ulong> whole = target[..(bits >> 6)];
        ReadOnlySpan<ulong> lows = words.Slice(start >> 6, whole.Length);

        // Bits that start at the start of a word take nothing from the next, which may not exist.
        ReadOnlySpan<ulong> highs = words.Slice((start + 63) >> 6, whole.Length);
        ulong differences = 0;
        for (int i = 0; i < whole.Length; i++)
        {
            ulong value = (lows[i] >> start) | (highs[i] << 1 << ~start);
            differences |= value ^ whole[i];
            whole[i] = value;
        }

        Position = start + (bits & -64);
        if ((bits & 63) == 0) return differences != 0;
        ulong rest = Read(bits & 63);
        differences |= rest ^ target[whole.Length];
        target[whole.Length] = rest;
        return differences != 0;
    }

    /// <summary>Takes the next <paramref name="bits"/> bits, at most 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong Read(int bits)
    {
        if (bits == 0) return 0;
        int position = Position, word = position >> 6, shift = position & 63;
        Position = position + bits;
        ulong value = words[word] >> shift;
        if (shift + bits > 64) value |= words[word + 1] << (64 - shift);
        return value & (ulong.MaxValue >> (64 - bits));
    }
}
