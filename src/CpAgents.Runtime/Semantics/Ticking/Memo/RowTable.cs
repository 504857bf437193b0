using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// A cache whose rows hold a key and then one answer for each of its users. A tick asks an agent about many actions in the same
/// local state, and this puts those answers in one or two cache lines. A row lies at its key's place or at the one beside it.
/// </summary>
sealed class RowTable(MemoBudget budget)
{
    /// <summary>Stands for no key, and for no answer.</summary>
    public const ulong Unknown = ulong.MaxValue - 1;

    const int MostWidthLog = 4;
    const int MostCellsLog = 22;
    const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    readonly List<LocalTable> users = [];
    ulong[] cells = [];
    nint rowMask;
    int rowsLog = 2;
    int widthLog;
    int shift;
    int evictions;

    int Width => 1 << widthLog;

    /// <summary>The first cell of a key's row, by Fibonacci hashing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Place(ulong key, int shift, nint rowMask) => (nint)((key * GoldenRatio) >> shift) & rowMask;

    /// <summary>Gives a further user a column, unless the rows are as wide as they may be or memory has run out.</summary>
    public bool TryAdd(LocalTable user, out nint column)
    {
        column = 1;
        bool isFull = users.Count + 1 == Width;
        if (isFull && (widthLog == MostWidthLog || !TryReshape(rowsLog, widthLog + 1))) return false;
        users.Add(user);
        user.Attach(cells, shift, rowMask);
        column = users.Count;
        return true;
    }

    /// <summary>If a key's row lies at its second place, moves it to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Promote(ulong key)
    {
        nint place = Place(key, shift, rowMask);
        var first = new StateRef(cells, place);
        var second = new StateRef(cells, place ^ Width);
        if (first[0] == key || second[0] != key) return;
        for (nint cell = 0; cell < Width; cell++) (first[cell], second[cell]) = (second[cell], first[cell]);
    }

    /// <summary>The row of a key that is not at its second place. A new one displaces the older of the two there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef RowOf(ulong key)
    {
        var row = new StateRef(cells, Place(key, shift, rowMask));
        return row[0] == key ? row : NewRow(key);
    }

    StateRef NewRow(ulong key)
    {
        // A table grows while its keys keep displacing each other.
        if (cells[Place(key, shift, rowMask)] != Unknown) evictions++;
        if (evictions > (1 << rowsLog) / 8)
        {
            evictions = 0;
            if (rowsLog + widthLog < MostCellsLog) TryReshape(Math.Min(rowsLog + 2, MostCellsLog - widthLog), widthLog);
        }

        StateRef row = Vacate(key);
        row.AsSpan(Width).Fill(Unknown);
        row[0] = key;
        return row;
    }

    StateRef Vacate(ulong key)
    {
        nint place = Place(key, shift, rowMask);
        var first = new StateRef(cells, place);
        if (first[0] != Unknown) first.CopyTo<ManyWords>(new(cells, place ^ Width), Width);
        return first;
    }

    bool TryReshape(int newRowsLog, int newWidthLog)
    {
        if (!budget.TryTake((long)sizeof(ulong) << (newRowsLog + newWidthLog))) return false;
        ulong[] old = cells;
        int oldWidth = Width;
        rowsLog = newRowsLog;
        widthLog = newWidthLog;
        shift = 64 - rowsLog - widthLog;
        rowMask = -Width;
        cells = NativeWords.AllocateManaged(1 << (rowsLog + widthLog));
        cells.AsSpan().Fill(Unknown);
        for (int row = 0; row < old.Length; row += oldWidth)
        {
            if (old[row] != Unknown) old.AsSpan(row, oldWidth).CopyTo(Vacate(old[row]).AsSpan(oldWidth));
        }

        foreach (LocalTable user in users) user.Attach(cells, shift, rowMask);
        return true;
    }
}
