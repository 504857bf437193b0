using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Remembers an answer for each value of some bits of one word. An agent sees only itself, so its own bits decide what it says.
/// The answers are a column of a <see cref="RowTable"/>, which this joins when it first has one to keep.
/// </summary>
class LocalTable(int word, ulong mask)
{
    /// <summary>The most bits in a key. That leaves values which are neither a key nor a change to one.</summary>
    public const int MostBits = 62;

    static readonly ulong[] Empty = [RowTable.Unknown, RowTable.Unknown];

    // Copies of the table's fields, which save the inner loops a load.
    ulong[] cells = Empty;
    nint rowMask;
    nint column = 1;
    int shift;
    RowTable? table;

    public nint Word { get; } = word;

    public ulong Mask { get; } = mask;

    /// <summary>Whether the answer for a key is at hand. If not, <see cref="TryGet"/> may still find it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Peek(ulong key, out ulong answer)
    {
        var row = new StateRef(cells, RowTable.Place(key, shift, rowMask));
        answer = row[column];
        return row[0] == key && answer != RowTable.Unknown;
    }

    /// <summary>Starts loading the row for a word of a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong word)
    {
        var row = new StateRef(cells, RowTable.Place(word & Mask, shift, rowMask));
        NativeWords.Prefetch(row);
        NativeWords.Prefetch(row.Skip(column));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ulong key, out ulong answer)
    {
        table?.Promote(key);
        return Peek(key, out answer);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(ulong key, ulong answer, MemoBudget budget)
    {
        if (table is null && budget.IsEnabled) table = budget.Join(this, out column);
        if (table is not null) table.RowOf(key)[column] = answer;
    }

    /// <summary>Called by the table when its memory has moved.</summary>
    public void Attach(ulong[] newCells, int newShift, nint newRowMask)
    {
        cells = newCells;
        shift = newShift;
        rowMask = newRowMask;
    }

    public virtual void Forget()
    {
        cells = Empty;
        rowMask = 0;
        column = 1;
        table = null;
    }
}
