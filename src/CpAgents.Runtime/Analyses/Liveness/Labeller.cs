using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Gives a clique its <em>label</em>: a bit for each action test that some action in it passes. It belongs to one thread.
/// </summary>
sealed class Labeller(Claims claims)
{
    readonly ulong[] label = new ulong[claims.LabelWords];

    // By the number of an action: the tests that it passes. A tick may give a number to another action later, so the action is kept.
    (BoundAction? Action, int[] Passed)[] known = [];

    /// <summary>The label of a clique, which is valid until the next call.</summary>
    public ReadOnlySpan<ulong> Of(ReadOnlySpan<BoundAction> clique)
    {
        if (claims.Tests.Count == 0) return label;
        Array.Clear(label);
        foreach (BoundAction action in clique)
        {
            if (action.Number >= known.Length || known[action.Number].Action != action) Learn(action);
            foreach (int test in known[action.Number].Passed) BitSet.Set(label, test);
        }

        return label;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Learn(BoundAction action)
    {
        if (action.Number >= known.Length) Array.Resize(ref known, (action.Number + 1) * 2);
        List<int> passed = [];
        for (int test = 0; test < claims.Tests.Count; test++)
        {
            if (Passes(action, claims.Tests[test].Site, claims.Tests[test].Test)) passed.Add(test);
        }

        known[action.Number] = (action, [.. passed]);
    }

    bool Passes(BoundAction action, int site, ActionTest test)
    {
        if (!test.Actor.IsNone && test.Actor.Identity != action.Actor.Identity) return false;
        if (test.Action is not null && test.Action != action.Handler.Action) return false;
        if (test.Where is null) return true;
        try
        {
            return claims.Observer.Evaluate(site, () => test.Where(action.Action));
        }
        catch (FaultException fault)
        {
            fault.During ??= $"for {action}";
            throw;
        }
    }
}
