namespace CpAgents.Engine.Exploration;

/// <summary>
/// The search on disk. Its list of states is a file, followed by a window in memory of candidates, which are distinct but may
/// repeat states in the file. Now and then one pass over the file settles that, and the new ones are appended in order. States thus
/// get the very numbers that they get in memory. Until the window is first full, the file is empty and nothing is written.
/// </summary>
/// <remarks>
/// A pass for each of many narrow levels would be quadratic, so candidates may be examined before they are settled. That is harmless.
/// By then all of the file has been examined, so a repeat decides nothing, and leads only to states that have a number already.
/// </remarks>
sealed class SpillingSearch : LevelSearch
{
    // What the window may take of the memory that nothing else holds, and how many stored states a pass reads in the time of one tick.
    const double WindowShare = 0.8;
    const int ReadsPerTick = 32;

    readonly StateStore window;
    readonly Block block;

    // The front of the window's list is a stage for the states of the file that are being examined.
    readonly int stage;
    readonly ulong[] lookedUp;

    // The number of the first candidate of each level past the settled depth.
    readonly List<long> deeper = [];
    StateFile? scratch, file;
    SearchMark at;
    long capacity, lastFound, lastCandidates;

    public SpillingSearch(SearchSession session) : base(session)
    {
        if (session.System.Description.Properties.Find(property => !Worker.Judges(property)) is { } liveness)
        {
            throw new ArgumentException($"Spilling to disk cannot judge {liveness.Name}, which needs the whole graph of states in memory. "
                + "Search without spilling, or remove that property.");
        }

        int bytes = session.System.Words * sizeof(ulong);
        stage = (int)Math.Clamp(session.Budget.Limit / 64 / bytes, 1, Block.MostStates);
        capacity = session.Options.MostCandidates ?? long.MaxValue;
        window = new(session, stage);
        block = new(session, window.List);
        lookedUp = new ulong[session.System.Words];
    }

    public override long States => Stored > 0 ? Stored : Candidates;

    public override int Depth => at.Depth + (Stored > 0 ? 0 : deeper.Count);

    long Stored => file?.Count ?? 0;

    long Candidates => Math.Max(0, window.List.Count - stage);

    long Total => Stored + Candidates;

    long MostStates => Session.Options.MaxStates ?? long.MaxValue;

    public override void DropTable() => window.DropTable();

    public override void Dispose()
    {
        window.Dispose();
        scratch?.Dispose();
        base.Dispose();
    }

    protected override StopReason Search(SearchMark? resumed)
    {
        file = Checkpoints?.States ?? (scratch = StateFile.Scratch(Session.Options.SpillDirectory!, Session));
        at = resumed ?? default;
        Checkpoints?.RestoreFindings();
        window.List.Reserve(stage);
        window.List.Commit(stage);
        if (resumed is null) at = Begin(window.List);
        at.BlockSize = 1;

        // The threads' caches of recent states start out as copies of the first place, which must thus hold a state that is known.
        if (Total > 0) StateAt(0).CopyTo(window.List.At<ManyWords>(0).AsSpan(lookedUp.Length));
        StopReason stop = Session.Gather();
        while (stop == StopReason.None && at.Next < Total)
        {
            if (at.Next == at.LevelEnd) (at.LevelEnd, at.Level) = (Total, at.Level + 1);
            FitWindow();
            if (Candidates > 0 && MustSettle()) Settle();
            else stop = ExamineBlock();
            if (Candidates == 0) Mark(at with { States = Stored });
        }

        if (stop == StopReason.Fault) return stop;
        if (Stored > 0 || Checkpoints is not null || Total > MostStates) SettleAndMark();
        Session.Report("searching", States, Total - at.Next, Depth);
        return stop != StopReason.None && (at.Next < Total || Cut != StopReason.None) ? stop : Cut;
    }

    protected override ReadOnlySpan<ulong> StateAt(long number)
    {
        if (number >= Stored) return window.List[number - Stored + stage];
        file!.Read(number, lookedUp);
        return lookedUp;
    }

    protected override void Save() => Checkpoints?.Save(null);

    protected override void Salvage()
    {
        window.Stop = new();
        Session.Gather();
        try
        {
            if (at.InitialStates > 0) SettleAndMark();
        }
        catch (StopException)
        {
            // There is no memory left to settle with, so the mark stays where it is.
        }
    }

    // The threads' buffers and tables grow as the model needs, and the window gives way to them.
    void FitWindow()
    {
        double bytesEach = ((lookedUp.Length + (1 / StateStore.MostLoad)) * sizeof(ulong)) + Repeats.BytesEach;
        capacity = Math.Min(capacity, 1 + (long)((Session.Budget.Free + window.Bytes) * WindowShare / bytesEach));
        window.MostSlots = (long)(capacity / StateStore.MostLoad);
    }

    bool MustSettle()
    {
        CheckOptions options = Session.Options;
        if (Candidates >= capacity || Total > MostStates || (at.Level >= options.MaxDepth && at.LevelEnd > Stored)) return true;

        // No mark is made past a limit, so one is made shortly before.
        if (CanMark && (Checkpoints!.IsDue || Total + (4 * lastFound) > MostStates)) return true;

        // A repeat would answer a query a second time.
        return Stored > 0 && at.Next >= Stored
            && (Session.Query is not null || (at.LevelEnd - Stored) * ReadsPerTick > Stored || deeper.Count > Session.Budget.Limit >> 9);
    }

    StopReason ExamineBlock()
    {
        if (Stored == 0) FoldDepths();
        Session.Report("searching", States, Total - at.Next, Depth);
        long end = Math.Min(at.Next + Math.Min(at.BlockSize, stage), at.LevelEnd), place = at.Next - Stored + stage;
        if (at.Next < Stored) (end, place) = (Stage(Math.Min(end, Stored)), 0);
        if (Cut == StopReason.None && window.Table is null)
            window.MakeRoom(stage + Math.Max(Candidates, Math.Min(lastCandidates, capacity)));
        foreach (Worker worker in Session.Workers) worker.NumberOffset = at.Next - place;
        block.Expand(place, place + end - at.Next, Cut == StopReason.None ? window.Table : null);
        StopReason stop = Session.Gather();
        if (stop == StopReason.Fault) return stop;
        if (Cut == StopReason.None && (lastFound = block.Settle()) > 0)
        {
            window.MakeRoom(window.List.Count + lastFound);
            foreach (ref readonly Block.Chunk chunk in block.Chunks)
                Ancestry.Add(chunk.Start - place + at.Next, chunk.FirstChild - stage + Stored);
            if (at.Level == at.Depth + deeper.Count) deeper.Add(Total);
            block.Append(window.Table!, window.List.Count + lastFound);
        }

        (at.BlockSize, at.Next) = (NextBlockSize(at.BlockSize, block.Successors / (end - at.Next), Session.Budget.Limit >> 10), end);
        return stop;
    }

    // With nothing on disk there are no repeats, so the levels of the candidates are certain.
    void FoldDepths()
    {
        at.Depth += deeper.Count;
        deeper.Clear();
    }

    long Stage(long end)
    {
        long count = window.List.Count;
        window.List.Commit(0);
        try
        {
            file!.Load(window.List, at.Next, end, Session.Stop);
            return end;
        }
        finally
        {
            window.List.Commit(count);
        }
    }

    void SettleAndMark()
    {
        if (Candidates > 0) Settle();
        Mark(at with { States = Stored });
    }

    void Settle()
    {
        Session.Report("comparing with the disk", States, Total - at.Next, Depth);
        long stored = Stored;
        using var repeats = new Repeats(window.List, stage, Session.Budget);
        if (stored > 0) repeats.Find(window, file!, Session);
        window.DropTable();
        long Renumber(long number) => number <= stored ? number : stored + repeats.NewAmong(number - stored);

        long found = Renumber(Total), levels = (Session.Options.MaxDepth ?? int.MaxValue) - at.Depth;
        long nearEnough = levels < deeper.Count ? Renumber(deeper[(int)levels]) : found, kept = Math.Min(nearEnough, MostStates);
        if (kept > stored) Checkpoints?.Claim();
        file!.Append(window.List, stage, kept - stored, repeats);

        // Nothing can fail from here on, so the numbers change all together.
        if (kept < found) Cut = kept < nearEnough ? StopReason.StateLimit : StopReason.DepthLimit;
        at.Depth += deeper.Count(start => Renumber(start) < kept);
        (at.Next, at.LevelEnd) = (Math.Min(Renumber(at.Next), kept), Math.Min(Renumber(at.LevelEnd), kept));
        Ancestry.Renumber(stored, Renumber);
        Session.Findings.Renumber(Renumber);
        deeper.Clear();
        lastCandidates = Candidates;
        window.List.Commit(stage);
    }
}
