namespace CpAgents.Engine.Exploration;

/// <summary>
/// Holds the states of a <see cref="LevelSearch"/>, and expands them where they lie: in memory, on disk, or in the shards of a cluster.
/// Whichever it is, the findings become the same result.
/// </summary>
abstract class StateStore : IDisposable
{
    public SearchCursor Cursor { get; } = new();

    /// <summary>The distinct states found so far.</summary>
    public abstract long States { get; }

    /// <summary>The distance of the farthest of them.</summary>
    public virtual int Depth => Cursor.Depth;

    /// <summary>How many states have a number. On disk that is more than <see cref="States"/> until repeats are struck out.</summary>
    public virtual long Numbered => States;

    /// <summary>How many states wait to be examined.</summary>
    public long Queued => Numbered - Cursor.Next;

    /// <summary>Whether there is a checkpoint to go on from.</summary>
    public virtual bool CanResume => false;

    /// <summary>Stores the initial states, or those of a checkpoint, and sets the cursor.</summary>
    public abstract void Open();

    /// <summary>
    /// Does one bounded piece of work on the cursor's level: as a rule it examines the next states, adds their new successors and moves
    /// the cursor on. Returns what <see cref="SearchSession.Gather"/> says.
    /// </summary>
    public abstract StopReason Step();

    /// <summary>Notes the cursor as a place to resume from, and writes a checkpoint if one is due.</summary>
    public virtual void Mark() { }

    /// <summary>Completes the work that was put off, after the last step.</summary>
    public virtual void Finish() { }

    /// <summary>Brings the last mark as far forward as it can come after a step was interrupted.</summary>
    public virtual void Salvage() { }

    /// <summary>Writes the last checkpoint of a search that ended for a reason.</summary>
    public virtual void Save(StopReason reason) { }

    /// <summary>Lets go of other processes, however the search ended.</summary>
    public virtual void Close() { }

    /// <summary>Frees the memory that paths do not need.</summary>
    public virtual void DropTable() { }

    /// <summary>A shortest path from an initial state to a state that was found.</summary>
    /// <param name="witness">The state.</param>
    /// <param name="tick">A tick of any copy of the system that is not in use.</param>
    public abstract List<ulong[]> PathTo(Witness witness, Tick tick);

    public abstract void Dispose();
}
