namespace CpAgents.Engine.Exploration;

/// <summary>The search in memory: level by level, each level in blocks, over one list of states and one table.</summary>
sealed class BreadthFirstSearch : LevelSearch
{
    readonly StateStore store;
    readonly Block block;
    SearchMark at;

    public BreadthFirstSearch(SearchSession session) : base(session)
    {
        store = new(session);
        block = new(session, List);
    }

    /// <summary>The states by number, which is in order of distance.</summary>
    public StateList List => store.List;

    /// <summary>How many states at the front of the list are initial.</summary>
    public long InitialStates => at.InitialStates;

    public override long States => List.Count;

    public override int Depth => at.Depth;

    /// <summary>Replaces the search's table by one in which <see cref="StateTable.Find"/> gives the number of any state.</summary>
    public StateTable Index() => store.Index(load: 0.6);

    public override void DropTable() => store.DropTable();

    public override void Dispose()
    {
        store.Dispose();
        base.Dispose();
    }

    protected override StopReason Search(SearchMark? resumed)
    {
        if (resumed is { States: var saved }) Checkpoints!.States.Load(List, 0, saved, Session.Stop);
        at = resumed ?? Begin(List);
        Checkpoints?.RestoreFindings();
        store.MakeRoom(List.Count);
        StopReason stop = Session.Gather();
        while (true)
        {
            Mark(at with { States = List.Count });
            Session.Report("searching", List.Count, List.Count - at.Next, at.Depth);
            if (stop != StopReason.None && (at.Next < List.Count || Cut != StopReason.None)) return stop;
            if (at.Next == List.Count) return Cut;

            if (at.Next == at.LevelEnd) (at.LevelEnd, at.Level) = (List.Count, at.Level + 1);
            long end = Math.Min(at.Next + at.BlockSize, at.LevelEnd);
            block.Expand(at.Next, end, Cut == StopReason.None ? store.Table : null);
            if ((stop = Session.Gather()) == StopReason.Fault) return stop;
            if (Cut == StopReason.None) AddNewStates();
            (at.BlockSize, at.Next) = (NextBlockSize(at.BlockSize, block.Successors / (end - at.Next), Session.Budget.Limit >> 8), end);
        }
    }

    protected override ReadOnlySpan<ulong> StateAt(long number) => List[number];

    protected override void Save() => Checkpoints?.Save(List);

    void AddNewStates()
    {
        long found = block.Settle(), total = Math.Min(List.Count + found, Session.Options.MaxStates ?? long.MaxValue);
        if (found == 0) return;
        if (at.Level == Session.Options.MaxDepth) (Cut, total) = (StopReason.DepthLimit, List.Count);
        else if (total < List.Count + found) Cut = StopReason.StateLimit;
        if (total == List.Count) return;

        store.MakeRoom(total);
        foreach (ref readonly Block.Chunk chunk in block.Chunks) Ancestry.Add(chunk.Start, chunk.FirstChild);
        block.Append(store.Table!, total);
        at.Depth = at.Level + 1;
    }
}
