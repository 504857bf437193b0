using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>Sets of candidates, as bits in words.</summary>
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
        for (int word = bit >> 6; word < set.Length; bit = ++word << 6)
        {
            ulong rest = set[word] >> bit;
            if (rest != 0) return bit + BitOperations.TrailingZeroCount(rest);
        }

        return -1;
    }

    /// <summary>Sets the bits from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public static void SetRange(Span<ulong> set, int start, int end)
    {
        for (; start < end; start = (start | 63) + 1)
            set[start >> 6] |= (ulong.MaxValue << start) & ((start | 63) < end ? ulong.MaxValue : (1UL << end) - 1);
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
