using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>Turns states into a <see cref="CompressedPage"/>, on one thread. The result depends on nothing but the states.</summary>
sealed unsafe class PageCompressor : IDisposable
{
    /// <summary>A page has at most so many states, so that one column's dictionary stays in a processor's cache.</summary>
    public const int MostStates = 1 << 12;

    /// <summary>With fewer words there is little to gain beside the table. <see cref="TryCompress"/> also counts on this many.</summary>
    public const int FewestWords = 4;

    const int SlotsPerState = 4;

    readonly int words, states, hashShift;

    // The hash table of one column, whose slots hold a value's number plus 1. Then, column by column, each state's number.
    readonly NativeWords scratch;

    /// <param name="words">The size of a state.</param>
    /// <param name="states">How many states a page has: a power of two.</param>
    /// <param name="budget">The limit on memory.</param>
    public PageCompressor(int words, int states, MemoryBudget budget)
    {
        this.words = words;
        this.states = states;
        hashShift = 64 - BitOperations.Log2((uint)(states * SlotsPerState));
        scratch = new((SlotsPerState + (long)words) * states * sizeof(ushort) / sizeof(ulong), budget);
    }

    ushort* Slots => (ushort*)Unsafe.AsPointer(ref scratch.At(0)[0]);

    /// <summary>Compresses a page, unless it would keep more than three quarters of its size.</summary>
    /// <param name="plain">The states, end to end in native memory.</param>
    /// <param name="target">Native memory with as much room as the states take.</param>
    public CompressedPage.Shape? TryCompress(StateRef plain, StateRef target)
    {
        var source = (ulong*)Unsafe.AsPointer(ref plain[0]);
        var page = (ulong*)Unsafe.AsPointer(ref target[0]);
        var columns = (CompressedPage.Column*)page;

        // The quarter that is left has room for all the values of one more column.
        int most = words * states / 4 * 3;
        int used = words, rowBits = 0;
        for (int word = 0; word < words; word++)
        {
            int values = NumberValues(source + word, page + used, NumbersOf(word));
            int bits = 32 - BitOperations.LeadingZeroCount((uint)values - 1);
            columns[word] = new() { FirstValue = (uint)used, Byte = (ushort)(rowBits / 8), Shift = (byte)(rowBits % 8), Bits = (byte)bits };
            used += values;
            rowBits += bits;
            if (used > most) return null;
        }

        int rowBytes = (rowBits + 7) / 8;
        int rowWords = (rowBytes * states / sizeof(ulong)) + 1;
        if (used + rowWords > most) return null;
        target.Skip(used).AsSpan(rowWords).Clear();
        for (int word = 0; word < words; word++)
        {
            if (columns[word].Bits > 0) WriteNumbers(NumbersOf(word), columns[word], (byte*)(page + used), rowBytes);
        }

        return new(used + rowWords, used, rowBytes);
    }

    public void Dispose() => scratch.Dispose();

    ushort* NumbersOf(int word) => Slots + ((SlotsPerState + word) * states);

    /// <summary>Lists a column's distinct values in the order in which they come, and says how many there are.</summary>
    [MethodImpl(Hot.Loop)]
    int NumberValues(ulong* column, ulong* values, ushort* numbers)
    {
        nint stride = words, count = states;
        values[0] = column[0];

        // Many columns are constant, such as those of a collection's free slots.
        nint alike = 1;
        while (alike < count && column[alike * stride] == column[0]) alike++;
        if (alike == count) return 1;

        ushort* slots = Slots;
        nint mask = (count * SlotsPerState) - 1;
        new Span<ushort>(slots, (int)mask + 1).Clear();
        int shift = hashShift;
        nint distinct = 0;
        for (nint state = 0; state < count; state++, column += stride)
        {
            ulong value = *column;
            nint slot = (nint)(new StateRef(ref *column).Hash<OneWord>(1) >> shift);
            nint found = slots[slot];
            while (found != 0 && values[found - 1] != value)
            {
                slot = (slot + 1) & mask;
                found = slots[slot];
            }

            if (found == 0)
            {
                values[distinct] = value;
                distinct++;
                found = distinct;
                slots[slot] = (ushort)found;
            }

            numbers[state] = (ushort)(found - 1);
        }

        return (int)distinct;
    }

    [MethodImpl(Hot.Loop)]
    void WriteNumbers(ushort* numbers, CompressedPage.Column column, byte* rows, nint rowBytes)
    {
        byte* at = rows + column.Byte;
        int shift = column.Shift;
        for (nint state = 0, count = states; state < count; state++, at += rowBytes)
            Unsafe.WriteUnaligned(at, Unsafe.ReadUnaligned<uint>(at) | ((uint)numbers[state] << shift));
    }
}
