namespace CpAgents.Distributed;

/// <summary>
/// Keeps the checkpoint of a search on a cluster, in the files and the format of any other. It stands between two levels. Its notes for
/// traces say where each level starts, and a finding holds the whole way to its state, which would be costly to trace again.
/// </summary>
sealed class ClusterCheckpoints : IPathNotes, IDisposable
{
    const string NotWritten = "The workers could not give their states for a last checkpoint, so a resumed search repeats some work.";

    readonly SearchSession session;
    readonly ShardGroup shards;
    readonly ClusterFindings findings;
    readonly Checkpointer files;
    SearchMark mark, written;

    /// <exception cref="ArgumentException">The directory cannot be used.</exception>
    public ClusterCheckpoints(SearchSession session, ShardGroup shards, ClusterFindings findings)
    {
        this.session = session;
        this.shards = shards;
        this.findings = findings;
        files = Checkpointer.Open(session, this)!;
    }

    public StateFile States => files.States;

    public bool HasCheckpoint => files.HasCheckpoint;

    LevelLedger Ledger => shards.Ledger;

    /// <inheritdoc cref="Checkpointer.Resume"/>
    public SearchMark? Resume()
    {
        if (files.Resume() is not { } found) return null;
        files.RestoreFindings();
        Ledger.AddSaved(found.States);
        mark = found;
        written = found;
        return found;
    }

    /// <summary>Notes a place to resume from, and writes a checkpoint there if one is due.</summary>
    public void Mark(SearchMark place)
    {
        mark = place;

        // With nothing left to examine, this would be the last checkpoint, whose failure must not cost the verdicts.
        if (files.IsDue && place.Next < place.States) Write(persists: true);
    }

    /// <summary>Writes the checkpoint of a search that has ended, if the workers can still give its states.</summary>
    public void WriteLast(StopReason reason)
    {
        if (mark == written) return;
        try
        {
            if (shards.IsWhole) Write(persists: false);
            else session.Warnings.Add(NotWritten);
        }
        catch (DiskException failure) when (reason is StopReason.None or StopReason.Found or StopReason.Fault)
        {
            session.Warnings.Add($"The last checkpoint was not written, which does not affect the verdicts. {failure.Message}");
        }
        catch (StopException failure)
        {
            session.Warnings.Add(failure is ClusterException { Loss: { } loss } ? $"{loss} {NotWritten}" : NotWritten);
        }
    }

    public void Add(long firstParent, long firstChild) => Ledger.AddSaved(firstChild);

    public IEnumerable<(long FirstParent, long FirstChild)> Below(long states) =>
        Enumerable.Range(1, Ledger.LevelsIn(states) - 1).Select(level => (Ledger.StartOf(level - 1), Ledger.StartOf(level)));

    // On a cluster a witness's number is its level.
    public Witness ToStored(Witness found) =>
        new(Ledger.StartOf((int)found.Number), [.. findings.PathTo(found).SelectMany(state => state)]);

    public Witness FromStored(Witness stored) => findings.Adopt([.. stored.State.Chunk(session.System.Words)]);

    public void Dispose() => files.Dispose();

    void Write(bool persists)
    {
        shards.Reported = _ => session.Report("writing a checkpoint", mark.States, mark.States - mark.Next, mark.Depth);
        files.Claim();
        shards.Save(Ledger.LevelsIn(mark.States), persists);
        files.Mark(mark);
        files.Save(unwritten: null);
        written = mark;
    }
}
