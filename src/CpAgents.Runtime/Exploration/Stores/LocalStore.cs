namespace CpAgents.Engine.Exploration;

/// <summary>What the stores of one process share. They number states alike, so they have the same paths and the same checkpoints.</summary>
abstract class LocalStore(SearchSession session) : StateStore
{
    const long MostCandidateWords = 1 << 21;

    bool hasLostLastCheckpoint;

    public sealed override bool CanResume => Checkpoints is { HasCheckpoint: true };

    protected SearchSession Session { get; } = session;

    protected Ancestry Ancestry { get; } = new(session.Budget);

    protected Checkpointer? Checkpoints { get; private set; }

    /// <summary>Whether there are checkpoints, and no limit has shaped what is known by now.</summary>
    protected bool CanMark => Checkpoints is not null && Cursor.Cut == StopReason.None && !Session.Findings.IsDeadlockUndecided;

    /// <summary>The states, if the store does not put them in the checkpoint's file itself.</summary>
    protected abstract StateList? Unwritten { get; }

    /// <summary>A state by its number. The words are valid until the next call.</summary>
    public abstract ReadOnlySpan<ulong> StateAt(long number);

    public sealed override void Open()
    {
        Checkpoints = Checkpointer.Open(Session, Ancestry);
        Load(Checkpoints?.Resume());
    }

    public override void Mark()
    {
        if (!CanMark) return;
        Checkpoints!.Mark(Cursor.ToMark(States));

        // With nothing left to examine, this would be the last checkpoint, whose failure must not cost the verdicts.
        if (Checkpoints.IsDue && Queued > 0) Checkpoints.Save(Unwritten);
    }

    public sealed override void Save(StopReason reason)
    {
        // A search that a limit ended counts on its checkpoint to go on. Any other has given its answer.
        bool hasAnswered = reason is StopReason.None or StopReason.Found or StopReason.Fault;
        try
        {
            if (!hasLostLastCheckpoint) Checkpoints?.Save(Unwritten);
        }
        catch (DiskException failure) when (hasAnswered)
        {
            GiveUpLastCheckpoint(failure);
        }
    }

    public sealed override List<ulong[]> PathTo(Witness witness, Tick tick) => new PathFinder(Session, this, Ancestry, tick).To(witness);

    public override void Dispose() => Checkpoints?.Dispose();

    /// <summary>Stores the initial states, or those up to the mark of a checkpoint, and sets the cursor.</summary>
    protected abstract void Load(SearchMark? resumed);

    protected void GiveUpLastCheckpoint(DiskException failure)
    {
        hasLostLastCheckpoint = true;
        Session.Warnings.Add($"The last checkpoint was not written, which does not affect the verdicts. {failure.Message}");
    }

    /// <summary>Adds the distinct initial states to a list, and sets the cursor before the first.</summary>
    protected void AddInitialStates(StateList list)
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
                Cursor.Cut = StopReason.StateLimit;
                break;
            }

            list.Add(worker.Tick.Successors[result]);
            count++;
        }

        Cursor.Start(count);
    }

    /// <summary>Moves the cursor past a block, and sizes the next one so that its successors take at most about so many words.</summary>
    /// <remarks>The size follows only from the model and the budget, so that where a search stops does not depend on the threads.</remarks>
    protected void PassBlock(long end, long successors, long mostWords)
    {
        long wordsPerState = (1 + (successors / (end - Cursor.Next))) * Session.System.Words;
        long fitting = Math.Min(MostCandidateWords, mostWords) / wordsPerState;
        Cursor.BlockSize = (int)Math.Clamp(fitting, 1, Math.Min(Block.MostStates, Cursor.BlockSize * 4));
        Cursor.Next = end;
    }
}
