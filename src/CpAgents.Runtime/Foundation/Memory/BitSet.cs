using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>Sets of small numbers, as bits in words.</summary>
static class BitSet
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(Span<ulong> set, int bit) => set[bit >> 6] |= 1UL << bit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(Span<ulong> set, int bit) => set[bit >> 6] &= ~(1UL << bit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(ReadOnlySpan<ulong> set, int bit) => (set[bit >> 6] & (1UL << bit)) != 0;

    /// <summary>The first bit from <paramref name="bit"/> on that is set, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(ReadOnlySpan<ulong> set, int bit)
    {
        for (int word = bit >> 6; word < set.Length; word++)
        {
            ulong rest = set[word] >> bit;
            if (rest != 0) return bit + BitOperations.TrailingZeroCount(rest);
            bit = (word + 1) << 6;
        }

        return -1;
    }

    /// <summary>Sets the bits from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public static void SetRange(Span<ulong> set, int start, int end)
    {
        while (start < end)
        {
            int nextWord = (start | 63) + 1;
            ulong belowEnd = nextWord <= end ? ulong.MaxValue : (1UL << end) - 1;
            set[start >> 6] |= (ulong.MaxValue << start) & belowEnd;
            start = nextWord;
        }
    }

    /// <summary>Clears the bits below <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ClearBelow(Span<ulong> set, int end)
    {
        int lastWord = end >> 6;
        for (int word = 0; word < lastWord; word++) set[word] = 0;
        if (lastWord < set.Length) set[lastWord] &= ulong.MaxValue << end;
    }

    /// <summary>Adds the members of another set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddAll(Span<ulong> set, ReadOnlySpan<ulong> more)
    {
        for (int word = 0; word < set.Length; word++) set[word] |= more[word];
    }

    /// <summary>Finds the members of <paramref name="set"/> that <paramref name="taken"/> lacks, and says whether there are any.</summary>
    public static bool Subtract(ReadOnlySpan<ulong> set, ReadOnlySpan<ulong> taken, Span<ulong> rest)
    {
        for (int word = 0; word < rest.Length; word++) rest[word] = set[word] & ~taken[word];
        return rest.ContainsAnyExcept(0UL);
    }

    public static bool Overlaps(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second)
    {
        for (int word = 0; word < first.Length; word++)
        {
            if ((first[word] & second[word]) != 0) return true;
        }

        return false;
    }

    public static bool IsSubset(ReadOnlySpan<ulong> part, ReadOnlySpan<ulong> whole)
    {
        for (int word = 0; word < part.Length; word++)
        {
            if ((part[word] & ~whole[word]) != 0) return false;
        }

        return true;
    }
}
