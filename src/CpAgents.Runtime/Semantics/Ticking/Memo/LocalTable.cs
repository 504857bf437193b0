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
    nint rowMask, column = 1;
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
    public void Put(ulong key, ulong answer, MemoBudget allowance)
    {
        if (table is null && allowance.IsEnabled) table = allowance.Join(this, out column);
        if (table is not null) table.RowOf(key)[column] = answer;
    }

    /// <summary>Called by the table when its memory has moved.</summary>
    public void Attach(ulong[] newCells, int newShift, nint newRowMask) => (cells, shift, rowMask) = (newCells, newShift, newRowMask);

    public void Forget() => (cells, rowMask, column, table) = (Empty, 0, 1, null);
}

/// <summary>One worker's tables and the memory that they may take. They are caches: a full one forgets, and is never wrong.</summary>
sealed class MemoBudget(long bytes, MemoryBudget budget)
{
    readonly WordMap<RowTable> open = new();
    long used;

    public bool IsEnabled { get; private set; } = bytes > 0;

    public bool TryTake(long more)
    {
        if (used + more > bytes || !budget.TryTake(more)) return false;
        used += more;
        return true;
    }

    /// <summary>Gives a column in a table over the same bits, or null once there is no room for a further table.</summary>
    public RowTable? Join(LocalTable user, out nint column)
    {
        ReadOnlySpan<ulong> bits = [(ulong)user.Word, user.Mask];
        if (open.TryGet(bits, out RowTable? table) && table.TryAdd(user, out column)) return table;
        table = open.Add(bits, new(this));
        IsEnabled = table.TryAdd(user, out column);
        return IsEnabled ? table : null;
    }

    public void Reset()
    {
        budget.Release(used);
        open.Clear();
        (used, IsEnabled) = (0, bytes > 0);
    }
}
