namespace CpAgents.Engine;

/// <summary>The search in memory: level by level, each level in blocks, over one list of states and one table.</summary>
sealed class BreadthFirstSearch : Exploration
{
    const double MostLoad = 0.75, MostLoadWhenShort = 0.92;
    const long MostCandidateWords = 1 << 21;

    readonly SearchSession session;
    readonly Block block;
    readonly Ancestry ancestry;
    StateTable? table;
    StopReason cut;
    int depth;

    public BreadthFirstSearch(SearchSession session)
    {
        this.session = session;
        List = new(session.System.Words, session.Budget);
        block = new(session, List);
        ancestry = new(session.Budget);
    }

    /// <summary>The states by number, which is in order of distance.</summary>
    public StateList List { get; }

    /// <summary>How many states at the front of the list are initial.</summary>
    public long InitialStates { get; private set; }

    public override long States => List.Count;

    public override int Depth => depth;

    public override StopReason Run()
    {
        AddInitialStates();
        int size = 64, level = 0;
        for (long start = 0, levelEnd = List.Count; start < List.Count;)
        {
            if (start == levelEnd) (levelEnd, level) = (List.Count, level + 1);
            session.Report("searching", List.Count, List.Count - start, depth);
            long end = Math.Min(start + size, levelEnd);
            block.Expand(start, end, cut == StopReason.None ? table : null);
            StopReason stop = session.Gather();
            if (stop != StopReason.Fault && cut == StopReason.None) AddNewStates(level);
            if (stop == StopReason.Fault || (stop != StopReason.None && (end < List.Count || cut != StopReason.None))) return stop;

            // The size of a block bounds its buffers. It follows only from the model, so that where a search stops does too.
            long wordsPerState = (1 + (block.Successors / (end - start))) * List.Words;
            size = (int)Math.Clamp(Math.Min(MostCandidateWords, session.Budget.Limit >> 8) / wordsPerState, 1, Math.Min(Block.MostStates, size * 4));
            start = end;
        }

        session.Report("searching", List.Count, 0, depth);
        return cut;
    }

    public override List<ulong[]> PathTo(Witness witness, Tick tick)
    {
        List<ulong[]> path = [witness.State];
        for (long child = witness.Number, parent; (parent = ancestry.NearParentOf(child)) >= 0; child = parent)
        {
            while (!LeadsTo(parent, path[^1], tick))
            {
                if (++parent == child) throw FaultException.NotDeterministic(null, "Some agent");
            }

            path.Add(List[parent].ToArray());
        }

        path.Reverse();
        return path;
    }

    /// <summary>Replaces the search's table by one in which <see cref="StateTable.Find"/> gives the number of any state.</summary>
    public StateTable Index()
    {
        if (table is not { IsDirect: false }) Rebuild((long)(List.Count / 0.6) + 64, isDirect: false);
        return table!;
    }

    /// <summary>Frees the table, which paths do not need.</summary>
    public void DropTable()
    {
        table?.Dispose();
        table = null;
    }

    public override void Dispose()
    {
        DropTable();
        List.Dispose();
    }

    // Small tables grow fourfold, to be rebuilt seldom. Large ones grow by a half or a third, to waste little.
    static long NextSize(long slots) => slots < 1 << 24 ? slots * 4 : long.IsPow2(slots) ? slots / 2 * 3 : slots / 3 * 4;

    bool LeadsTo(long parent, ulong[] child, Tick tick)
    {
        tick.Recover();
        tick.Run(List[parent]);
        for (int result = 0; result < tick.Successors.Count; result++)
        {
            if (tick.Successors[result].SequenceEqual(child)) return true;
        }

        return false;
    }

    void AddInitialStates()
    {
        Tick tick = session.Workers[0].Tick;
        tick.Initialize();
        var seen = new WordSet(session.Budget);
        seen.Clear(List.Words);
        for (int result = 0; result < tick.Successors.Count; result++)
        {
            if (!seen.Add(tick.Successors[result])) continue;
            if (List.Count == session.Options.MaxStates) cut = StopReason.StateLimit;
            else List.Add(tick.Successors[result]);
        }

        InitialStates = List.Count;
        MakeRoom(List.Count);
    }

    // Past a limit no state is added any more, but those in the list are still examined.
    void AddNewStates(int level)
    {
        long found = block.Settle(), total = Math.Min(List.Count + found, session.Options.MaxStates ?? long.MaxValue);
        if (found == 0) return;
        if (level == session.Options.MaxDepth) (cut, total) = (StopReason.DepthLimit, List.Count);
        else if (total < List.Count + found) cut = StopReason.StateLimit;
        if (total == List.Count) return;

        MakeRoom(total);
        foreach (ref readonly Block.Chunk chunk in block.Chunks) ancestry.Add(chunk.Start, chunk.FirstChild);
        block.Append(table!, total);
        depth = level + 1;
    }

    void MakeRoom(long total)
    {
        List.Reserve(total);
        long slots = table?.SlotCount ?? 0, wanted = 256;
        if (total <= slots * MostLoad) return;
        while (total > wanted * MostLoad) wanted = NextSize(wanted);

        // When memory is short, the table takes only its share of what is left, so that it and the list fill up together.
        long pool = session.Budget.Free + (slots * sizeof(ulong)) + (List.Count * List.Words * sizeof(ulong));
        long share = (long)(pool / sizeof(ulong) / (1 + (List.Words * MostLoadWhenShort)));
        if (share < wanted && share < slots * 1.1 && total <= slots * MostLoadWhenShort) return;
        if (total > share * MostLoadWhenShort) throw new StopException(StopReason.MemoryLimit);
        Rebuild(Math.Min(wanted, share + 8), session.System.Layout.IsNarrow);
    }

    // The list holds every state, so the old table goes before the new one comes.
    void Rebuild(long slots, bool isDirect)
    {
        const long Piece = 1 << 14;
        DropTable();
        var rebuilt = new StateTable(List, slots, isDirect, session.Budget);
        table = rebuilt;
        if (List.Count <= Piece)
        {
            rebuilt.AddRange(0, List.Count, concurrently: false);
            return;
        }

        session.Crew.ForEach((int)((List.Count + Piece - 1) / Piece), (_, piece) =>
        {
            session.Stop.ThrowIfRequested();
            rebuilt.AddRange(piece * Piece, Math.Min(List.Count, (piece + 1) * Piece), session.Crew.Size > 1);
        });
    }
}
