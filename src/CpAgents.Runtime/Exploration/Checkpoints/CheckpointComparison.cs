namespace CpAgents.Engine.Exploration;

/// <summary>How the search of a checkpoint differs from the one that would go on from it.</summary>
sealed class CheckpointComparison
{
    const int MostNamed = 4;

    /// <param name="found">The checkpoint.</param>
    /// <param name="here">The fingerprint of the present search.</param>
    /// <param name="session">That search, from which a fingerprint of an older format is taken where one is needed.</param>
    public CheckpointComparison(Checkpoint found, Fingerprint here, SearchSession session)
    {
        Fingerprint there = found.Fingerprint;
        if (there.Format != here.Format) here = Fingerprint.Of(session.System, session.Options, there.Format);

        // Only the command line knows the arguments, so they are compared where both sides have them.
        if (!here.Has(FingerprintKind.Arguments) || !there.Has(FingerprintKind.Arguments))
        {
            here = here.Without(FingerprintKind.Arguments);
            there = there.Without(FingerprintKind.Arguments);
        }

        // An agent may declare settings that the release which wrote format 1 did not record. They can only be assumed.
        HashSet<string> recorded = [.. there.Parts.Select(part => part.Name)];
        string[] uncompared = [.. here.Parts.Where(part => part.IsInexact || IsUnrecorded(part)).Select(part => part.Name).Distinct()];
        here = new([.. here.Parts.Where(part => !IsUnrecorded(part) && !IsUnrecordedBuild(part))], here.Format);

        OtherSearch = here.Without(FingerprintKind.Code).DifferenceFrom(there.Without(FingerprintKind.Code));
        OtherBuild = here.DifferenceFrom(there);
        Assumptions = uncompared.Length == 0 ? found.Assumptions : [.. found.Assumptions.Union([AssumeSame(uncompared, there.Format)])];

        bool IsUnrecorded(FingerprintPart part) =>
            there.Format == 1 && part.Kind == FingerprintKind.Parameters && !recorded.Contains(part.Name);

        // Earlier releases did not record the assemblies of policies and helpers. A change that leads to a new one shows elsewhere too.
        bool IsUnrecordedBuild(FingerprintPart part) => part.Kind == FingerprintKind.Code && !recorded.Contains(part.Name);
    }

    /// <summary>The first difference in the model, its parameters or the options, or null.</summary>
    public string? OtherSearch { get; }

    /// <summary>If there is no <see cref="OtherSearch"/>: the first assembly that was built anew, or null.</summary>
    public string? OtherBuild { get; }

    /// <summary>What the resumed search rests on because it could not be compared, at this resume or at an earlier one.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions { get; }

    static VerdictAssumption AssumeSame(string[] names, int format)
    {
        string why = format == 1
            ? "A checkpoint of format 1 holds only how a value prints, which does not show all of it"
            : "The fields of such a value cannot be read, so only its printed text was compared";
        return new(AssumptionKind.UncomparedValue, names[0], $"The checkpoint was written with the same {Words.Some(names, MostNamed)}. "
            + $"{why}. Start afresh to do without this assumption.");
    }
}
