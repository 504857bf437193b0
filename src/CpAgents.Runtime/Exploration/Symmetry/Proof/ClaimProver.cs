namespace CpAgents.Engine.Exploration;

/// <summary>
/// Shows for each state of a search that its images have the same properties and the images of its successors. What has too many
/// cases for that is given up, and from then on tried on a sample, which can refute the claim but not prove it. It belongs to one
/// thread.
/// </summary>
sealed class ClaimProver
{
    /// <summary>How many trials of the sample go to the first states, and how seldom a later state's tick is tried.</summary>
    const int PropertyTrials = 1 << 17, TickTrials = 1 << 13, TickEvery = 16;

    readonly Tick tick;
    readonly ProofLedger ledger;
    readonly LocalProof? local;
    readonly Orbit orbit;
    readonly ImageCheck check;
    readonly Members members;
    readonly List<int> toProve = [];
    readonly List<int> toSample = [];
    PermutationSample? sample;

    public ClaimProver(Tick tick, StateCells cells, ProofLedger ledger)
    {
        this.tick = tick;
        this.ledger = ledger;
        members = cells.Members;
        orbit = new(cells, ledger.Memory, tick.Stop);
        check = new(tick, cells);
        if (!ledger.WatchesCalls) return;
        local = new(tick, cells, ledger);
        tick.Listen(local);
    }

    /// <summary>Proves a state whose successors are in the tick's list, as they came.</summary>
    /// <param name="state">The state.</param>
    /// <param name="number">Its number in the search.</param>
    /// <param name="outcome">What its tick gave.</param>
    /// <param name="open">The properties that were judged.</param>
    /// <param name="values">By property: what they gave.</param>
    /// <exception cref="ArgumentException">The claim is false.</exception>
    public void Prove(ReadOnlySpan<ulong> state, long number, TickOutcome outcome, int[] open, bool[] values)
    {
        if (local?.Difference is { } difference)
        {
            local.Difference = null;
            foreach (int[] permutation in difference.Permutations) check.RequireSameTick(state, outcome, permutation, difference.Culprit);
        }

        if (ledger.NeedsWholeTicks && !ledger.Ticks.IsGivenUp) ProveTick(state, outcome);
        else if (ledger.Ticks.IsGivenUp || ledger.RefusalsMayHideFaults || local is { HasGap: true }) SampleTick(state, number, outcome);
        ProveProperties(state, number, open, values);
    }

    /// <summary>Proves only that some properties have the same values in the images of a state, which need not be expanded.</summary>
    /// <exception cref="ArgumentException">The claim is false.</exception>
    public void ProveProperties(ReadOnlySpan<ulong> state, long number, int[] open, bool[] values)
    {
        toProve.Clear();
        toSample.Clear();
        foreach (int property in open)
        {
            if (ObligationOf(property) is { } obligation) (obligation.IsGivenUp ? toSample : toProve).Add(property);
        }

        if (toProve.Count > 0 && !TryProveProperties(state, values))
        {
            foreach (int property in toProve) ObligationOf(property)!.GiveUp();
            toSample.AddRange(toProve);
        }

        if (toSample.Count > 0) SampleProperties(state, number, values);
    }

    static ulong SeedOf(ReadOnlySpan<ulong> state) => new StateRef(state).Hash<ManyWords>(state.Length);

    Obligation? ObligationOf(int property) => ledger[tick.System.Sites.FirstProperty + property];

    void ProveTick(ReadOnlySpan<ulong> state, TickOutcome outcome)
    {
        bool isAffordable = true;
        for (orbit.Start(state); isAffordable && orbit.MoveNext();)
        {
            check.RequireSameTick(state, outcome, orbit.Permutation());
            isAffordable = ledger.TrySpendOnTick(state.Length, tick.Successors.Count);
        }

        if (!isAffordable || orbit.IsCutShort) ledger.Ticks.GiveUp();
    }

    bool TryProveProperties(ReadOnlySpan<ulong> state, bool[] values)
    {
        for (orbit.Start(state); orbit.MoveNext();)
        {
            if (!check.HasSameProperties(orbit.Current, toProve, values))
                throw check.RefuteByProperty([.. state], orbit.Permutation(), toProve, values);
            if (!ledger.TrySpendOnProperties(state.Length)) return false;
        }

        return !orbit.IsCutShort;
    }

    void SampleTick(ReadOnlySpan<ulong> state, long number, TickOutcome outcome)
    {
        sample ??= new(members);
        if (sample.Rotations.Length == 0) return;
        ulong seed = SeedOf(state);
        if (number * sample.Rotations.Length < TickTrials)
        {
            foreach (int[] permutation in sample.Rotations) check.RequireSameTick(state, outcome, permutation);
        }
        else if ((seed >> 32) % TickEvery == 0)
        {
            check.RequireSameTick(state, outcome, sample.Draw(seed));
        }
    }

    void SampleProperties(ReadOnlySpan<ulong> state, long number, bool[] values)
    {
        sample ??= new(members);
        if (number * sample.Rotations.Length < PropertyTrials)
        {
            foreach (int[] permutation in sample.Rotations) check.RequireSameProperties(state, permutation, toSample, values);
        }

        check.RequireSameProperties(state, sample.Draw(~SeedOf(state)), toSample, values);
    }
}
