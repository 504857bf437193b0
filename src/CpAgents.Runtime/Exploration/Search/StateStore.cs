namespace CpAgents.Engine.Exploration;

/// <summary>A list of states and the table over it, which grows with it.</summary>
/// <param name="session">Gives the budget and the threads.</param>
/// <param name="first">How many places at the front of the list the table leaves out.</param>
sealed class StateStore(SearchSession session, long first = 0) : IDisposable
{
    public const double MostLoad = 0.75;

    const double MostLoadWhenShort = 0.92;

    long longest;

    public StateList List { get; } = new(session.System.Words, session.Budget);

    public StateTable? Table { get; private set; }

    /// <summary>The table grows past this only when it is nearly full.</summary>
    public long MostSlots { get; set; } = long.MaxValue;

    /// <summary>About how much of the budget the two hold.</summary>
    public long Bytes => ((longest * List.Words) + (Table?.SlotCount ?? 0)) * sizeof(ulong);

    /// <summary>What may interrupt the building of a table.</summary>
    public StopSignal Stop { get; set; } = session.Stop;

    /// <summary>Lets the list grow to <paramref name="length"/>, and the table with it.</summary>
    public void MakeRoom(long length)
    {
        List.Reserve(length);
        longest = Math.Max(longest, length);
        long slots = Table?.SlotCount ?? 0, wanted = 256, total = Math.Max(1, length - first);
        if (total <= slots * (slots < MostSlots ? MostLoad : MostLoadWhenShort)) return;
        while (total > wanted * MostLoad) wanted = NextSize(wanted);
        if (wanted > MostSlots) wanted = Math.Max(MostSlots, (long)(total / MostLoad)) + 8;

        // When memory is short, the table takes only its share of what is left, so that it and the list fill up together.
        long pool = session.Budget.Free + (slots * sizeof(ulong)) + (List.Count * List.Words * sizeof(ulong));
        long share = (long)(pool / sizeof(ulong) / (1 + (List.Words * MostLoadWhenShort)));
        if (share < wanted && share < slots * 1.1 && total <= slots * MostLoadWhenShort) return;
        if (total > share * MostLoadWhenShort) throw new StopException(StopReason.MemoryLimit);
        Rebuild(Math.Min(wanted, share + 8), session.System.Layout.IsNarrow);
    }

    /// <summary>Replaces the table by one in which <see cref="StateTable.Find"/> gives the place of any state.</summary>
    public StateTable Index(double load)
    {
        if (Table is not { IsDirect: false }) Rebuild((long)((List.Count - first) / load) + 64, isDirect: false);
        return Table!;
    }

    public void DropTable()
    {
        Table?.Dispose();
        Table = null;
    }

    public void Dispose()
    {
        DropTable();
        List.Dispose();
    }

    // Small tables grow fourfold, to be rebuilt seldom. Large ones grow by a half or a third, to waste little.
    static long NextSize(long slots) => slots < 1 << 24 ? slots * 4 : long.IsPow2(slots) ? slots / 2 * 3 : slots / 3 * 4;

    // The list holds every state, so the old table goes before the new one comes.
    void Rebuild(long slots, bool isDirect)
    {
        const long Piece = 1 << 14;
        DropTable();
        StateTable rebuilt = Table = new(List, slots, isDirect, session.Budget);
        if (List.Count - first <= Piece)
        {
            rebuilt.AddRange(first, List.Count, concurrently: false);
            return;
        }

        session.WorkerPool.ForEach((int)((List.Count - first + Piece - 1) / Piece), (_, piece) =>
        {
            if (Stop.Reason == StopReason.None)
                rebuilt.AddRange(first + (piece * Piece), Math.Min(List.Count, first + ((piece + 1) * Piece)), session.WorkerPool.Size > 1);
        });

        // A table that lacks states must never answer.
        if (Stop.Reason == StopReason.None) return;
        DropTable();
        Stop.ThrowIfRequested();
    }
}
