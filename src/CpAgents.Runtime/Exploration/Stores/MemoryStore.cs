namespace CpAgents.Engine.Exploration;

/// <summary>Keeps all states in memory, in one list with one table over it, and expands each level in blocks.</summary>
sealed class MemoryStore : LocalStore
{
    // The share of its slots that a table fills if it is only looked up, and never added to.
    const double IndexLoad = 0.6;

    readonly StateSet states;
    readonly Block block;

    public MemoryStore(SearchSession session) : base(session)
    {
        states = new(session, compresses: true);
        block = new(session, List);
    }

    /// <summary>The states by number, which is in order of distance.</summary>
    public StateList List => states.List;

    public override long States => List.Count;

    protected override StateList Unwritten => List;

    public override ReadOnlySpan<ulong> StateAt(long number) => List[number];

    /// <summary>Replaces the search's table by one in which <see cref="StateTable.Find"/> gives the number of any state.</summary>
    public StateTable Index() => states.Index(IndexLoad);

    /// <summary>Builds such a table over the first states, beside the search's own. The caller disposes it.</summary>
    public StateTable IndexOfFirst(long count) => states.IndexUpTo(count, IndexLoad);

    public override StopReason Step()
    {
        bool addsStates = Cursor.Cut == StopReason.None;
        long end = Math.Min(Cursor.Next + Cursor.BlockSize, Cursor.LevelEnd);
        block.Expand(Cursor.Next, end, addsStates ? states.Table : null);
        StopReason stop = Session.Gather();
        if (stop == StopReason.Fault) return stop;
        if (addsStates) AddNewStates();
        PassBlock(end, block.Successors, mostWords: Session.Budget.Limit / 256);
        return stop;
    }

    public override void DropTable() => states.DropTable();

    public override void Dispose()
    {
        states.Dispose();
        base.Dispose();
    }

    protected override void Load(SearchMark? resumed)
    {
        if (resumed is { } mark)
        {
            Checkpoints!.States.Load(List, 0, mark.States, Session.Stop);
            Cursor.Restore(mark);
            Checkpoints.RestoreFindings();
        }
        else
        {
            AddInitialStates(List);
        }

        states.MakeRoom(List.Count);
    }

    void AddNewStates()
    {
        long found = block.Settle();
        if (found == 0) return;
        if (Cursor.Level == Session.Options.MaxDepth)
        {
            Cursor.Cut = StopReason.DepthLimit;
            return;
        }

        long total = Math.Min(List.Count + found, Session.Options.MaxStates ?? long.MaxValue);
        if (total < List.Count + found) Cursor.Cut = StopReason.StateLimit;
        if (total == List.Count) return;

        states.MakeRoom(total);
        foreach (ref readonly Block.Chunk chunk in block.Chunks) Ancestry.Add(chunk.Start, chunk.FirstChild);
        block.Append(states.Table!, total);
        Cursor.Depth = Cursor.Level + 1;
    }
}
