namespace CpAgents.Engine.Exploration;

/// <summary>
/// Keeps the states in a file, followed by a window in memory of candidates, which are distinct but may repeat states in the file.
/// Now and then one pass over the file settles that, and the new ones are appended in order. States thus get the very numbers that
/// they get in memory. Until the window is first full, the file is empty and nothing is written.
/// </summary>
/// <remarks>
/// A pass for each of many narrow levels would be quadratic, so candidates may be examined before they are settled. That is harmless.
/// By then all of the file has been examined, so a repeat decides nothing, and leads only to states that have a number already.
/// </remarks>
sealed class DiskStore : LocalStore
{
    // What the window may take of the memory that nothing else holds.
    const double WindowShare = 0.8;

    // How many stored states a pass reads in the time of one tick.
    const int ReadsPerTick = 32;

    readonly StateSet window;
    readonly Block block;

    // The first places of the window's list are a read buffer, for the states of the file that are being examined.
    readonly int bufferLength;
    readonly ulong[] lookedUp;

    // The number of the first candidate of each level past the settled depth.
    readonly List<long> unsettledLevels = [];
    StateFile? scratch, file;
    long capacity, lastFound, lastCandidates;

    // The count and the depth of a finished search, if its last states stay in the window.
    (long States, int Depth)? finalSize;

    public DiskStore(SearchSession session) : base(session)
    {
        int bytes = session.System.Words * sizeof(ulong);
        bufferLength = (int)Math.Clamp(session.Budget.Limit / 64 / bytes, 1, Block.MostStates);
        capacity = session.Options.MostCandidates ?? (long)(StateTable.MostSlots / 2 * TableGrowth.MostLoad);
        window = new(session, compresses: false, bufferLength);
        block = new(session, window.List);
        lookedUp = new ulong[session.System.Words];
    }

    public override long States => finalSize?.States ?? (Stored > 0 ? Stored : Candidates);

    public override int Depth => finalSize?.Depth ?? (Cursor.Depth + (Stored > 0 ? 0 : unsettledLevels.Count));

    public override long Numbered => Stored + Candidates;

    protected override StateList? Unwritten => null;

    long Stored => file?.Count ?? 0;

    long Candidates => Math.Max(0, window.List.Count - bufferLength);

    long MostStates => Session.Options.MaxStates ?? long.MaxValue;

    public override ReadOnlySpan<ulong> StateAt(long number)
    {
        if (number >= Stored) return window.List[PlaceOf(number)];
        file!.Read(number, lookedUp);
        return lookedUp;
    }

    public override StopReason Step()
    {
        FitWindow();
        if (Candidates == 0 || !MustSettle()) return ExamineBlock();
        Settle();
        return StopReason.None;
    }

    /// <summary>Only numbers that are settled can be resumed from.</summary>
    public override void Mark()
    {
        if (Candidates == 0) base.Mark();
    }

    public override void Finish()
    {
        if (Stored > 0 || Checkpoints is not null || Numbered > MostStates) SettleAndMark();
    }

    public override void Salvage()
    {
        if (Checkpoints is null || Cursor.InitialStates == 0) return;

        // The session's signal is set already, and would break off this last pass.
        window.Stop = new();
        Session.Gather();
        try
        {
            SettleAndMark();
        }
        catch (StopException)
        {
            // There is no memory left to settle with, so the mark stays where it is.
        }
    }

    public override void DropTable() => window.DropTable();

    public override void Dispose()
    {
        window.Dispose();
        scratch?.Dispose();
        base.Dispose();
    }

    protected override void Load(SearchMark? resumed)
    {
        if (Checkpoints is null) scratch = StateFile.Scratch(Session.Options.SpillDirectory!, Session);
        file = Checkpoints?.States ?? scratch;
        if (resumed is { } mark) Cursor.Restore(mark);
        Checkpoints?.RestoreFindings();
        window.List.Reserve(bufferLength);
        window.List.Commit(bufferLength);
        if (resumed is null) AddInitialStates(window.List);
        Cursor.BlockSize = 1;

        // The threads' caches of recent states start out as copies of the first place, which must thus hold a state that is known.
        if (Numbered > 0) StateAt(0).CopyTo(window.List.At<ManyWords>(0).AsSpan(lookedUp.Length));
    }

    long PlaceOf(long candidate) => candidate - Stored + bufferLength;

    // The threads' buffers and tables grow as the model needs, and the window gives way to them.
    void FitWindow()
    {
        double bytesEach = ((lookedUp.Length + (1 / TableGrowth.MostLoad)) * sizeof(ulong)) + Repeats.BytesEach;
        capacity = Math.Min(capacity, 1 + (long)((Session.Budget.Free + window.Bytes) * WindowShare / bytesEach));
        window.PreferredMostSlots = (long)(capacity / TableGrowth.MostLoad);
    }

    bool MustSettle()
    {
        bool mayPassDepthLimit = Cursor.Level >= Session.Options.MaxDepth && Cursor.LevelEnd > Stored;
        if (Candidates >= capacity || Numbered > MostStates || mayPassDepthLimit) return true;

        // No mark is made past a limit, so one is made shortly before.
        if (CanMark && (Checkpoints!.IsDue || Numbered + (4 * lastFound) > MostStates)) return true;

        bool mayExamineRepeats = Stored > 0 && Cursor.Next >= Stored;
        if (!mayExamineRepeats) return false;

        // A repeat would answer a query a second time.
        if (Session.Query is not null) return true;
        bool isPassCheaper = (Cursor.LevelEnd - Stored) * ReadsPerTick > Stored;
        return isPassCheaper || unsettledLevels.Count > Session.Budget.Limit / 512;
    }

    StopReason ExamineBlock()
    {
        if (Stored == 0) FoldDepths();
        long start = Cursor.Next;
        long end = Math.Min(start + Math.Min(Cursor.BlockSize, bufferLength), Cursor.LevelEnd);
        long place = PlaceOf(start);
        if (start < Stored)
        {
            end = Math.Min(end, Stored);
            place = 0;
            ReadIntoBuffer(start, end);
        }

        bool addsStates = Cursor.Cut == StopReason.None;
        if (addsStates && window.Table is null) window.MakeRoom(bufferLength + Math.Max(Candidates, Math.Min(lastCandidates, capacity)));
        foreach (Worker worker in Session.Workers) worker.NumberOffset = start - place;
        block.Expand(place, place + end - start, addsStates ? window.Table : null);
        StopReason stop = Session.Gather();
        if (stop == StopReason.Fault) return stop;
        if (addsStates) AddCandidates(parentOffset: start - place);
        PassBlock(end, block.Successors, mostWords: Session.Budget.Limit / 1024);
        return stop;
    }

    void AddCandidates(long parentOffset)
    {
        lastFound = block.Settle();
        if (lastFound == 0) return;
        window.MakeRoom(window.List.Count + lastFound);
        foreach (ref readonly Block.Chunk chunk in block.Chunks)
            Ancestry.Add(chunk.Start + parentOffset, chunk.FirstChild - bufferLength + Stored);
        if (Cursor.Level == Cursor.Depth + unsettledLevels.Count) unsettledLevels.Add(Numbered);
        block.Append(window.Table!, window.List.Count + lastFound);
    }

    // With nothing on disk there are no repeats, so the levels of the candidates are certain.
    void FoldDepths()
    {
        Cursor.Depth += unsettledLevels.Count;
        unsettledLevels.Clear();
    }

    void ReadIntoBuffer(long start, long end)
    {
        long count = window.List.Count;
        window.List.Commit(0);
        try
        {
            file!.Load(window.List, start, end, Session.Stop);
        }
        finally
        {
            window.List.Commit(count);
        }
    }

    void SettleAndMark()
    {
        if (Candidates > 0) Settle();
        Mark();
    }

    /// <summary>Strikes out the candidates that the file has, and appends the others as far as the limits allow.</summary>
    void Settle()
    {
        Session.Report("comparing with the disk", States, Queued, Depth);
        long stored = Stored;
        using var repeats = new Repeats(window.List, bufferLength, Session.Budget);
        if (stored > 0) repeats.Find(window, file!, Session);
        window.DropTable();

        long found = Renumber(Numbered);
        int levelsLeft = (Session.Options.MaxDepth ?? int.MaxValue) - Cursor.Depth;
        long nearEnough = levelsLeft < unsettledLevels.Count ? Renumber(unsettledLevels[levelsLeft]) : found;
        long kept = Math.Min(nearEnough, MostStates);
        int depth = Cursor.Depth + unsettledLevels.Count(start => Renumber(start) < kept);
        bool isFinished = Queued == 0 && kept == found;
        try
        {
            if (kept > stored) Checkpoints?.Claim();
            file!.Append(window.List, bufferLength, kept - stored, repeats);
        }
        catch (DiskException failure) when (isFinished)
        {
            // All states are examined, and paths can be found with the numbers as they are.
            finalSize = (kept, depth);
            if (Checkpoints is not null) GiveUpLastCheckpoint(failure);
            return;
        }

        // Nothing can fail from here on, so the numbers change all together.
        if (kept < found) Cursor.Cut = kept < nearEnough ? StopReason.StateLimit : StopReason.DepthLimit;
        Cursor.Depth = depth;
        Cursor.Next = Math.Min(Renumber(Cursor.Next), kept);
        Cursor.LevelEnd = Math.Min(Renumber(Cursor.LevelEnd), kept);
        Ancestry.Renumber(stored, Renumber);
        Session.Findings.Renumber(Renumber);
        unsettledLevels.Clear();
        lastCandidates = Candidates;
        window.List.Commit(bufferLength);

        long Renumber(long number) => number <= stored ? number : stored + repeats.NewAmong(number - stored);
    }
}
