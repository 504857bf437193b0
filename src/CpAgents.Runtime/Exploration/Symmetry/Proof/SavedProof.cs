namespace CpAgents.Engine.Exploration;

/// <summary>Keeps in a checkpoint what is proved of a claim of symmetry, so that a resumed search is no less proved.</summary>
sealed class SavedProof(SearchSession session)
{
    /// <summary>The fact that all examined states went through the proof. Its lines are the <see cref="Reduction.Notes"/>.</summary>
    const string Fact = "symmetry";

    bool isCatchingUp;

    public Dictionary<string, string> ToFacts() =>
        session.Reduction is null || isCatchingUp ? [] : new() { [Fact] = string.Join('\n', session.Reduction.Notes()) };

    /// <summary>
    /// Takes over what a checkpoint has proved. Its states are examined again if they were only sampled, as those of format 1 were,
    /// or if a recheck can close the gaps that it has.
    /// </summary>
    /// <exception cref="ArgumentException">The claim is false.</exception>
    public void Restore(IReadOnlyDictionary<string, string> facts, StateFile states, SearchMark mark)
    {
        if (session.Reduction is not { } reduction) return;
        string[]? notes = facts.GetValueOrDefault(Fact)?.Split('\n');
        bool canCloseGaps = session.Options.RecheckEveryStep && reduction.Ledger.IsUnlimited;
        if (notes is not null && !(canCloseGaps && Reduction.HasGaps(notes)))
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
