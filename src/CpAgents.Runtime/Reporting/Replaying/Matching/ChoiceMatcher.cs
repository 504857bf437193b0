using CpAgents.Contract;

namespace CpAgents.Engine.Reporting;

/// <summary>Compares the choices of a tick in a file with those that the model made.</summary>
sealed class ChoiceMatcher(SavedChoice[] saved, ModelNames names)
{
    /// <summary>Whether the choices are those of the file, one for one.</summary>
    public bool AreSame(ChoicePoint[] made) => saved.Length == made.Length
        && saved.Zip(made).All(pair => names.ChooserOf(pair.First) == pair.Second.Agent && FitsExactly(pair.First, pair.Second));

    /// <summary>The results that agree with the file. Another spelling of a value counts only if none has the same.</summary>
    /// <param name="results">The ways in which the clique can go.</param>
    /// <param name="mayBeGone">Whether a choice of the file may be gone from the code. None may be answered otherwise.</param>
    public List<TickResult> Narrow(List<TickResult> results, bool mayBeGone)
    {
        if (saved.Length == 0) return results;
        List<TickResult> exact = results.FindAll(result => Agree(result.Choices, mayBeGone: false, FitsExactly));
        if (exact.Count > 0 && !mayBeGone) return exact;
        Func<SavedChoice, ChoicePoint, bool> fits = exact.Count > 0 ? FitsExactly : FitsLoosely;
        return results.FindAll(result => Agree(result.Choices, mayBeGone, fits));
    }

    static bool IsOfMember(string? member, ChoicePoint made) =>
        member is null || member.Equals(made.Member, StringComparison.OrdinalIgnoreCase);

    static bool FitsExactly(SavedChoice choice, ChoicePoint made) =>
        IsOfMember(choice.Member, made) && (choice.Value == made.Text || choice.Value == made.BareText);

    static bool FitsLoosely(SavedChoice choice, ChoicePoint made) => IsOfMember(choice.Member, made)
        && (WrittenText.IsAlike(choice.Value, made.Text ?? "") || WrittenText.IsAlike(choice.Value, made.BareText ?? ""));

    static bool IsSubsequence<TPart, TWhole>(List<TPart> part, List<TWhole> whole, Func<TPart, TWhole, bool> fits)
    {
        int found = 0;
        foreach (TWhole item in whole)
        {
            if (found < part.Count && fits(part[found], item)) found++;
        }

        return found == part.Count;
    }

    bool Agree(ChoicePoint[] all, bool mayBeGone, Func<SavedChoice, ChoicePoint, bool> fits)
    {
        foreach (var group in saved.GroupBy(choice => (Agent: names.ChooserOf(choice), Member: choice.Member?.ToUpperInvariant())))
        {
            List<SavedChoice> wanted = [.. group];
            List<ChoicePoint> made = [.. all.Where(point => point.Agent == group.Key.Agent && IsOfMember(group.Key.Member, point))];
            if (IsSubsequence(wanted, made, fits)) continue;
            if (!mayBeGone || !IsSubsequence(made, wanted, (point, choice) => fits(choice, point))) return false;
        }

        return true;
    }
}
