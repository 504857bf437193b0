namespace CpAgents.Engine.Exploration;

/// <summary>Keeps in a checkpoint what is proved of a claim of symmetry, so that a resumed search is no less proved.</summary>
sealed class SavedProof(SearchSession session)
{
    /// <summary>Says that all examined states went through the proof. The <see cref="Reduction.Notes"/> follow it.</summary>
    const string Examined = "examined";

    bool isCatchingUp;

    public string[] ToRecord() => session.Reduction is null || isCatchingUp ? [] : [Examined, .. session.Reduction.Notes()];

    /// <summary>
    /// Takes over what a checkpoint has proved. Its states are examined again if they were only sampled, as those of format 1 were,
    /// or if a recheck can close the gaps that it has.
    /// </summary>
    /// <exception cref="ArgumentException">The claim is false.</exception>
    public void Restore(string[] record, StateFile states, SearchMark mark)
    {
        if (session.Reduction is not { } reduction) return;
        bool canCloseGaps = session.Options.RecheckEveryStep && reduction.Ledger.IsUnlimited;
        if (record is [Examined, .. var notes] && !(canCloseGaps && Reduction.HasGaps(notes)))
        {
            reduction.Learn(notes);
            return;
        }

        isCatchingUp = true;
        ExamineAgain(states, mark);
        isCatchingUp = false;
    }

    void ExamineAgain(StateFile states, SearchMark mark)
    {
        const int StatesAtOnce = 256;
        Worker worker = session.Workers[0];
        worker.Learn(session.Findings);
        worker.Initialize();
        int words = session.System.Words;
        var buffer = new ulong[StatesAtOnce * words];
        for (long first = 0; first < mark.Next; first += StatesAtOnce)
        {
            session.Report("proving the checkpoint's symmetry", first, mark.Next - first, mark.Depth);
            int count = (int)Math.Min(StatesAtOnce, mark.Next - first);
            states.Read(first, buffer.AsSpan(0, count * words));
            for (int i = 0; i < count; i++)
            {
                session.Stop.ThrowIfRequested();
                if (words == 1) worker.Examine<OneWord>(new(buffer, i), first + i);
                else worker.Examine<ManyWords>(new(buffer, i * words), first + i);
            }
        }
    }
}
