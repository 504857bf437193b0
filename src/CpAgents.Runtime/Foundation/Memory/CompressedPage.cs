using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>
/// A run of states in dictionary encoding. A <em>column</em> is the same word of all the states. Each distinct value of a column is
/// stored once, and a state is a <em>row</em> of the values' numbers, each in as few bits as its column needs. Nothing is lost.
/// </summary>
/// <remarks>In memory there is a <see cref="Column"/> for each word, then the values, then the rows, then a spare word.</remarks>
readonly unsafe struct CompressedPage
{
    readonly ulong* first;
    readonly int rowsOffset, rowBytes;

    /// <param name="first">Native memory that a <see cref="PageCompressor"/> has filled, or a copy of it.</param>
    /// <param name="shape">What the compressor said of it.</param>
    public CompressedPage(StateRef first, Shape shape)
    {
        this.first = (ulong*)Unsafe.AsPointer(ref first[0]);
        rowsOffset = shape.RowsOffset;
        rowBytes = shape.RowBytes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long row) => NativeWords.Prefetch(new(ref *(ulong*)Row(row)));

    [MethodImpl(Hot.Loop)]
    public void Read(long row, StateRef state, int words)
    {
        ulong* page = first;
        byte* numbers = Row(row);
        for (nint word = 0; word < words; word++) state[word] = Value(page, numbers, word);
    }

    [MethodImpl(Hot.Loop)]
    public bool Matches(long row, StateRef state, int words)
    {
        ulong* page = first;
        byte* numbers = Row(row);

        // Nearly every comparison finds the state. With no early exit, the values are all fetched at once.
        ulong difference = 0;
        for (nint word = 0; word < words; word++) difference |= state[word] ^ Value(page, numbers, word);
        return difference == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong Value(ulong* page, byte* numbers, nint word)
    {
        Column* column = (Column*)page + word;
        uint bits = Unsafe.ReadUnaligned<uint>(numbers + column->Byte) >> column->Shift;
        return page[column->FirstValue + (bits & ~(uint.MaxValue << column->Bits))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    byte* Row(long row) => (byte*)(first + rowsOffset) + (row * rowBytes);

    /// <summary>Where a column's values begin in the page, in words, and where its number lies in a row. It takes one word.</summary>
    public struct Column
    {
        public uint FirstValue;
        public ushort Byte;
        public byte Shift, Bits;
    }

    /// <summary>The words that a page takes, the word at which its rows begin, and the size of each.</summary>
    public readonly record struct Shape(int Words, int RowsOffset, int RowBytes);
}
