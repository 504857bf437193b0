namespace CpAgents.Engine.Exploration;

/// <summary>Where a search stands between two blocks. With the states below <see cref="States"/>, it can go on from here.</summary>
record struct SearchMark
{
    public long InitialStates, States;

    /// <summary>The first state that is not examined yet.</summary>
    public long Next;

    /// <summary>The first state past <see cref="Level"/>.</summary>
    public long LevelEnd;

    public int Level, Depth, BlockSize;
}

/// <summary>
/// What the searches of one process share: they number states alike, so they have the same paths and the same checkpoints.
/// </summary>
abstract class LevelSearch(SearchSession session) : StateSearch
{
    const long MostCandidateWords = 1 << 21;

    protected SearchSession Session { get; } = session;

    protected Ancestry Ancestry { get; } = new(session.Budget);

    protected Checkpointer? Checkpoints { get; private set; }

    /// <summary>
    /// The limit that states were left out for. Past it none is added any more, but those that are there are still examined.
    /// </summary>
    protected StopReason Cut { get; set; }

    /// <summary>Whether there are checkpoints, and no limit has shaped what is known by now.</summary>
    protected bool CanMark => Checkpoints is not null && Cut == StopReason.None && !Session.Findings.IsDeadlockUndecided;

    public sealed override StopReason Run()
    {
        try
        {
            StopReason reason;
            try
            {
                Checkpoints = Checkpointer.Open(Session, Ancestry);
                reason = Search(Checkpoints?.Resume());
            }
            catch (StopException stop) when (Checkpoints is not null)
            {
                reason = stop.Reason;
                Salvage();
            }

            Save();
            return reason;
        }
        catch (DiskException failure)
        {
            StopMessage = Checkpoints is { HasCheckpoint: true }
                ? $"{failure.Message} The last checkpoint can still be resumed." : failure.Message;
            return StopReason.Failure;
        }
    }

    public sealed override List<ulong[]> PathTo(Witness witness, Tick tick)
    {
        List<ulong[]> path = [witness.State];

        // In a deep and narrow search, many steps of a path have their parents in one stretch, which is then run once for all.
        WordMap<long> parents = new();
        for (long child = witness.Number, stretch = -1, near; (near = Ancestry.NearParentOf(child)) >= 0; stretch = near)
        {
            if (near != stretch) parents.Clear();
            if (!parents.TryGet(path[^1], out long parent))
            {
                for (parent = near; !LeadsTo(parent, path[^1], tick, near == stretch ? parents : null);)
                {
                    if (++parent >= child) throw Blame(near, child, path[^1], tick);
                }
            }

            path.Add(StateAt(child = parent).ToArray());
        }

        path.Reverse();
        return path;
    }

    /// <summary>Frees what paths do not need.</summary>
    public abstract void DropTable();

    public override void Dispose() => Checkpoints?.Dispose();

    /// <summary>Searches from the start, or from the mark of a checkpoint.</summary>
    protected abstract StopReason Search(SearchMark? resumed);

    /// <summary>A state, until the next call.</summary>
    protected abstract ReadOnlySpan<ulong> StateAt(long number);

    /// <summary>Writes a checkpoint at the last mark, if checkpoints are on.</summary>
    protected abstract void Save();

    /// <summary>Brings the last mark as far forward as it can come after an interruption.</summary>
    protected virtual void Salvage() { }

    /// <summary>Tells the checkpoints of a place to go on from.</summary>
    protected void Mark(SearchMark mark)
    {
        if (!CanMark) return;
        Checkpoints!.Mark(mark);
        if (Checkpoints.IsDue) Save();
    }

    /// <summary>Adds the distinct initial states to a list, and gives the mark before the first block.</summary>
    protected SearchMark Begin(StateList list)
    {
        Worker worker = Session.Workers[0];
        worker.Initialize();
        var seen = new WordSet(Session.Budget);
        seen.Clear(list.Words);
        long count = 0;
        for (int result = 0; result < worker.Tick.Successors.Count; result++)
        {
            if (!seen.Add(worker.Tick.Successors[result])) continue;
            if (count == Session.Options.MaxStates)
            {
                Cut = StopReason.StateLimit;
                break;
            }

            list.Add(worker.Tick.Successors[result]);
            count++;
        }

        return new() { InitialStates = count, States = count, LevelEnd = count, BlockSize = 64 };
    }

    /// <summary>The size of a block bounds its buffers. It follows only from the model, so that where a search stops does too.</summary>
    protected int NextBlockSize(int size, long successorsPerState, long mostWords) => (int)Math.Clamp(
        Math.Min(MostCandidateWords, mostWords) / ((1 + successorsPerState) * Session.System.Words), 1,
            Math.Min(Block.MostStates, size * 4));

    FaultException Blame(long firstParent, long number, ulong[] child, Tick tick)
    {
        const int MostParents = 128;
        var mismatch = new Mismatch(tick.System.Agents, child);
        for (long parent = firstParent; parent < Math.Min(number, firstParent + MostParents); parent++)
        {
            Session.Expand(tick, StateAt(parent));
            mismatch.Consider(tick.Successors);
        }

        return mismatch.ToFault("a tick");
    }

    bool LeadsTo(long parent, ulong[] child, Tick tick, WordMap<long>? parents)
    {
        Session.Expand(tick, StateAt(parent));
        bool leads = false;
        for (int result = 0; result < tick.Successors.Count; result++)
        {
            leads |= tick.Successors[result].SequenceEqual(child);
            if (parents?.TryGet(tick.Successors[result], out _) == false) parents.Add(tick.Successors[result], parent);
        }

        return leads;
    }
}
