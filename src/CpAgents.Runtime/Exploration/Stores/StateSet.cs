namespace CpAgents.Engine.Exploration;

/// <summary>A list of states and the table over it, which grows with it.</summary>
/// <param name="session">Gives the budget and the threads.</param>
/// <param name="compresses">Whether the list may compress its states. It must then only grow.</param>
/// <param name="first">How many places at the front of the list the table leaves out.</param>
sealed class StateSet(SearchSession session, bool compresses, long first = 0) : IDisposable
{
    long longest;

    public StateList List { get; } =
        new(session.System.Words, session.Budget, compresses ? session.WorkerPool : null, session.Options.MostSegmentStates);

    public StateTable? Table { get; private set; }

    /// <summary>The table grows past this only when it is nearly full.</summary>
    public long PreferredMostSlots { get; set; } = StateTable.MostSlots;

    /// <summary>About how much of the budget the two hold, if the list is plain.</summary>
    public long Bytes => ((longest * List.Words) + (Table?.SlotCount ?? 0)) * sizeof(ulong);

    /// <summary>What may interrupt the building of a table.</summary>
    public StopSignal Stop { get; set; } = session.Stop;

    /// <summary>Lets the list grow to <paramref name="length"/>, and the table with it.</summary>
    public void MakeRoom(long length)
    {
        List.Reserve(length);
        longest = Math.Max(longest, length);
        long slots = Table?.SlotCount ?? 0;
        long affordableWords = (session.Budget.Free / sizeof(ulong)) + slots + List.StoredWords;
        double wordsPerState = List.Count == 0 ? List.Words : (double)List.StoredWords / List.Count;
        bool isCompressed = wordsPerState < List.Words;
        long states = Math.Max(1, length - first);
        long needed = TableGrowth.SlotsFor(states, slots, PreferredMostSlots, affordableWords, wordsPerState, isCompressed);
        if (needed == slots) return;

        // The list holds every state, so the old table goes before the new one comes.
        DropTable();
        Table = Build(List.Count, needed, isDirect: session.System.Layout.IsNarrow);
    }

    /// <summary>Replaces the table by one in which <see cref="StateTable.Find"/> gives the place of any state.</summary>
    public StateTable Index(double load)
    {
        if (Table is { IsDirect: false }) return Table;
        DropTable();
        Table = IndexUpTo(List.Count, load);
        return Table;
    }

    /// <summary>Builds a further such table, over the places below <paramref name="end"/>. The caller disposes it.</summary>
    public StateTable IndexUpTo(long end, double load) => Build(end, (long)((end - first) / load) + 64, isDirect: false);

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

    // A small table is built too quickly to be worth a phase of its own.
    StateTable Build(long end, long slots, bool isDirect) =>
        StateTable.Over(List, first, end, slots, isDirect, session.Budget, session.WorkerPool, Stop,
            end < 1 << 23 ? null : done => session.Report("indexing states", done, end - done));
}
