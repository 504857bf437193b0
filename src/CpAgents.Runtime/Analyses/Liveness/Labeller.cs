using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Gives a clique its <em>label</em>: a bit for each action test that some action in it passes. It belongs to one thread.
/// </summary>
sealed class Labeller(Claims claims)
{
    readonly ulong[] label = new ulong[claims.LabelWords];
    (BoundAction? BoundAction, int[] Passed)[] known = [];

    /// <summary>The label of a clique, which is valid until the next call.</summary>
    public ReadOnlySpan<ulong> Of(ReadOnlySpan<BoundAction> clique)
    {
        Array.Clear(label);
        foreach (BoundAction act in claims.Tests.Count == 0 ? [] : clique)
        {
            if (act.Number >= known.Length || known[act.Number].BoundAction != act) Learn(act);
            foreach (int test in known[act.Number].Passed) BitSet.Set(label, test);
        }

        return label;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Learn(BoundAction act)
    {
        if (act.Number >= known.Length) Array.Resize(ref known, (act.Number + 1) * 2);
        known[act.Number] = (act,
            [.. Enumerable.Range(0, claims.Tests.Count).Where(test => Passes(act, claims.Tests[test].Site, claims.Tests[test].Test))]);
    }

    bool Passes(BoundAction act, int site, ActionTest test)
    {
        if ((test.Actor.Identity ?? act.Actor.Identity) != act.Actor.Identity || (test.Action ?? act.Handler.Action) != act.Handler.Action)
            return false;
        if (test.Where is null) return true;
        try
        {
            return claims.Observer.Evaluate(site, () => test.Where(act.Action));
        }
        catch (FaultException fault)
        {
            fault.During ??= $"for {act}";
            throw;
        }
    }
}
