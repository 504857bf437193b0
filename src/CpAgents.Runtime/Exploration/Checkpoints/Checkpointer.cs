using System.Diagnostics;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Keeps a search's checkpoint. New states are appended to one file and flushed; then a small head, which says how many of them
/// count, replaces the last one by a rename. Whenever the process dies, the head that is there is thus whole and true.
/// </summary>
sealed class Checkpointer : IDisposable
{
    public const string HeadName = "cpagents.checkpoint", StatesName = "cpagents.states";

    const string StartAfresh = "name another directory to start afresh";

    // A cluster numbers its states in another order, so that neither kind of search can go on from the other's checkpoint.
    static readonly FingerprintPart OnCluster = new(FingerprintKind.Options, "the place of the search", "a cluster");

    readonly SearchSession session;
    readonly IPathNotes ancestry;
    readonly SavedProof proof;
    readonly Fingerprint fingerprint;
    readonly string directory, head;
    readonly TimeSpan every;
    Checkpoint? resumed;
    SearchMark mark, saved;
    uint sumAtMark;
    long lastSaved = Stopwatch.GetTimestamp();
    bool hasHead;

    Checkpointer(SearchSession session, IPathNotes ancestry, string directory)
    {
        this.session = session;
        this.ancestry = ancestry;
        this.directory = directory;
        head = Path.Combine(directory, HeadName);
        fingerprint = Fingerprint.Of(session);
        if (session.Options.Engine is not null) fingerprint = fingerprint.With(OnCluster);
        every = session.Options.CheckpointEvery ?? TimeSpan.FromMinutes(10);
        proof = new(session);
        string states = Path.Combine(directory, StatesName);
        if (File.Exists(head) && !File.Exists(states)) throw Refuse($"is damaged: {StatesName} is missing. Restore it, or {StartAfresh}");

        // Nobody else can open the file meanwhile, which keeps a second search out of the directory.
        States = Disk.Prepare(directory, "checkpoints", () =>
        {
            Directory.CreateDirectory(directory);
            return new StateFile(File.OpenHandle(states, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None), directory, session);
        });
    }

    public StateFile States { get; }

    public bool HasCheckpoint => saved.States > 0;

    public bool IsDue => Stopwatch.GetElapsedTime(lastSaved) >= every;

    /// <summary>Takes the directory that the options name, or gives null if they name none.</summary>
    /// <exception cref="ArgumentException">It cannot be used.</exception>
    public static Checkpointer? Open(SearchSession session, IPathNotes ancestry)
    {
        if (session.Options.CheckpointDirectory is not { } directory) return null;
        if (session.Query is null) return new(session, ancestry, directory);
        throw new ArgumentException("Find writes no checkpoints, as it cannot recognise a predicate. Use a [Reachable] property.");
    }

    /// <summary>Checks the checkpoint that is there and gives its mark, or null if the search starts at the start.</summary>
    /// <exception cref="ArgumentException">It must not be resumed, or not be overwritten.</exception>
    public SearchMark? Resume()
    {
        hasHead = File.Exists(head);
        if (!hasHead && States.Bytes == 0) return null;
        if (!hasHead) throw Refuse($"is damaged: {HeadName} is missing. Restore it, or {StartAfresh}");
        if (!session.Options.Resume) throw Refuse($"would be overwritten. Resume it, delete it, or {StartAfresh}");
        Checkpoint found = Read();
        RequireSameSearch(found);
        bool isWhole = States.TryAdopt(found.Mark.States, found.StatesSum, read =>
        {
            session.Stop.ThrowIfRequested();
            session.Report("reading the checkpoint", read, 0, found.Mark.Depth);
        });
        if (!isWhole) throw Refuse($"is damaged: {StatesName} does not hold the states that were written. Restore it, or {StartAfresh}");
        if (found.Mark.States == 0) return null;
        resumed = found;
        mark = found.Mark;
        saved = found.Mark;
        sumAtMark = found.StatesSum;
        return mark;
    }

    /// <summary>
    /// Tells the session what the resumed search had found. Paths to that need the states, so call it once those are there.
    /// </summary>
    public void RestoreFindings()
    {
        if (resumed is null) return;
        foreach ((long firstParent, long firstChild) in resumed.Ancestry) ancestry.Add(firstParent, firstChild);
        Witness?[] witnesses = Array.ConvertAll(resumed.Witnesses, stored => stored is null ? null : ancestry.FromStored(stored));
        session.Findings.Deadlock = witnesses[0];
        witnesses.AsSpan(1).CopyTo(session.Findings.Witnesses);
        session.CoveredElsewhere = resumed.Covered;
        proof.Restore(resumed.SymmetryRecord, States, resumed.Mark);
        resumed = null;
        lastSaved = Stopwatch.GetTimestamp();
    }

    /// <summary>Notes the place that the next checkpoint will stand at.</summary>
    public void Mark(SearchMark place)
    {
        mark = place;
        sumAtMark = States.Sum;
    }

    /// <summary>Comes before the first state is written, so that states without a head are always a sign of damage.</summary>
    public void Claim()
    {
        if (!hasHead) WriteHead(new(fingerprint, default, 0, [], [], []));
    }

    /// <summary>Writes a checkpoint at the last mark, unless that has been done.</summary>
    /// <param name="unwritten">The states, where the search has not put them in <see cref="States"/> itself.</param>
    public void Save(StateList? unwritten)
    {
        if (mark == saved) return;
        session.Report("writing a checkpoint", mark.States, mark.States - mark.Next, mark.Depth);
        Claim();
        if (unwritten is not null)
        {
            States.Append(unwritten, States.Count, mark.States - States.Count);
            sumAtMark = States.Sum;
        }

        // What was found past the mark may not be the first of its kind, and will be found again.
        Witness?[] witnesses = [session.Findings.Deadlock, .. session.Findings.Witnesses];
        witnesses = Array.ConvertAll(witnesses, found => found is null ? null : ancestry.ToStored(found));
        witnesses = Array.ConvertAll(witnesses, witness => witness?.Number < mark.Next ? witness : null);
        WriteHead(new(fingerprint, mark, sumAtMark, witnesses, session.Covered(), [.. ancestry.Below(mark.States)]));
        saved = mark;
        lastSaved = Stopwatch.GetTimestamp();
    }

    public void Dispose() => States.Dispose();

    ArgumentException Refuse(string why) => new($"The checkpoint in {directory} {why}.");

    Checkpoint Read()
    {
        try
        {
            return Checkpoint.Parse(Disk.Prepare(directory, "checkpoints", () => File.ReadAllBytes(head)));
        }
        catch (InvalidDataException unreadable)
        {
            throw Refuse($"{unreadable.Message}. Restore it, or {StartAfresh}");
        }
    }

    void RequireSameSearch(Checkpoint found)
    {
        CheckOptions options = session.Options;
        bool wasOnCluster = found.Fingerprint.Parts.Contains(OnCluster);
        if (wasOnCluster && options.Engine is null)
            throw Refuse($"is of a search on a cluster. Resume it with --local-workers or --cluster, or {StartAfresh}");
        if (!wasOnCluster && options.Engine is not null)
            throw Refuse($"is of a search in one process. Resume it without workers, or {StartAfresh}");

        var comparison = new CheckpointComparison(found, fingerprint, session);
        if (comparison.OtherSearch is { } difference) throw Refuse($"is of {difference}. Resume it as it was started, or {StartAfresh}");
        session.CheckpointAssumptions = comparison.Assumptions;
        if (!options.AssumeSameCode && comparison.OtherBuild is { } build)
        {
            throw Refuse($"is of {build}. If the model is the same and was only built anew, "
                + $"say so with AssumeSameCode (--assume-same-code); else {StartAfresh}");
        }

        if (found.Mark.States > options.MaxStates)
            throw Refuse($"has {Words.Count(found.Mark.States, "state")} already, which is past the limit. Raise the limit");
        if (found.Mark.Depth > options.MaxDepth)
            throw Refuse($"is {Words.Count(found.Mark.Depth, "tick")} deep already, which is past the limit. Raise the limit");
    }

    void WriteHead(Checkpoint checkpoint)
    {
        Checkpoint whole = checkpoint with { Assumptions = session.CheckpointAssumptions, SymmetryRecord = proof.ToRecord() };
        string draft = head + ".new";
        try
        {
            States.Flush();
            using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                session.Options.BeforeDiskWrite?.Invoke();
                stream.Write(whole.ToBytes());
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, head, overwrite: true);
            hasHead = true;
        }
        catch (Exception thrown) when (Disk.IsFailure(thrown))
        {
            Discard(draft);
            throw Disk.WriteFailed(directory, thrown);
        }
    }

    static void Discard(string draft)
    {
        try
        {
            File.Delete(draft);
        }
        catch (Exception thrown) when (Disk.IsFailure(thrown))
        {
            // Nothing reads a draft, and the next checkpoint replaces it.
        }
    }
}
