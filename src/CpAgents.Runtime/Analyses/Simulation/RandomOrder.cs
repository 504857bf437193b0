using System.Runtime.InteropServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Makes a tick without listing cliques. The agents come in random order, and each takes a random one of its proposals that composes
/// with the actions so far. If tick end or a <c>Required</c> rule rejects the clique, smaller ones are tried.
/// </summary>
sealed class RandomOrder(Tick tick, Sampler sampler, RandomSource random)
{
    // A descent halves the size after each rejection, down to a single action.
    const int MostDescents = 32;

    readonly CompTable rules = tick.Rules;
    readonly ulong[] started = new ulong[tick.System.Words];
    readonly List<int> menus = [];
    readonly List<BoundAction> clique = [], untried = [];

    /// <summary>The actions of the last tick, in the order applied.</summary>
    public ReadOnlySpan<BoundAction> Clique => CollectionsMarshal.AsSpan(clique);

    /// <summary>Makes a tick, or returns false if it found none and only a list of all cliques can say what follows.</summary>
    public bool TryTick(ReadOnlySpan<ulong> state, Span<ulong> next, out TickOutcome outcome)
    {
        ReadOnlySpan<int> proposalSets = tick.Propose(state, out bool proposed);
        sampler.Choices.Clear();
        sampler.TryApplyHook(tick.Steps.BeginTick<ManyWords>(new(state), new(started)), started);
        int startChoices = sampler.Choices.Count;
        int most = tick.Settings.LargestClique(proposalSets.Length);
        for (int size = most, descents = 0; descents < MostDescents; size = size > 1 ? size / 2 : 1 + random.Next(most))
        {
            if (size == 1) descents++;
            Build(proposalSets, size, next, startChoices);

            // A clique starts with an action that is accepted alone, so if none is, there is no clique and the tick is idle.
            bool isIdle = clique.Count == 0;
            outcome = new(proposed, !isIdle);
            if (DropUnpartnered(next, startChoices) && sampler.TryApplyHook(tick.Steps.TickEnd, next)) return true;
            if (isIdle) break;
        }

        outcome = default;
        return false;
    }

    void Restart(Span<ulong> next, int startChoices)
    {
        tick.Stop.ThrowIfRequested();
        started.CopyTo(next);
        clique.Clear();
        CollectionsMarshal.SetCount(sampler.Choices, startChoices);
    }

    void Build(ReadOnlySpan<int> proposalSets, int size, Span<ulong> next, int startChoices)
    {
        Restart(next, startChoices);
        menus.Clear();
        menus.AddRange(proposalSets);
        menus.Reverse();
        bool keepsOrder = tick.Settings.Order == ActionOrder.Declared && size > 1;
        while (menus.Count > 0 && clique.Count < size)
        {
            untried.Clear();
            untried.AddRange(tick.Steps.Proposals.Sets[Take(menus, keepsOrder ? menus.Count - 1 : random.Next(menus.Count))].Actions.AsSpan());
            while (untried.Count > 0)
            {
                BoundAction act = Take(untried, random.Next(untried.Count));
                if (rules.FindForbidding(act, Clique, started) is not null || !sampler.TryApply(act, next)) continue;
                clique.Add(act);
                break;
            }
        }
    }

    static T Take<T>(List<T> items, int index)
    {
        (T item, items[index]) = (items[index], items[^1]);
        items.RemoveAt(items.Count - 1);
        return item;
    }

    /// <summary>
    /// Applies the clique again without the actions that lack a partner, until none does. Says whether anything is left of it.
    /// </summary>
    bool DropUnpartnered(Span<ulong> next, int startChoices)
    {
        while (rules.HasRequired)
        {
            untried.Clear();
            foreach (BoundAction act in clique)
            {
                if (rules.HasPartners(act, Clique, started)) untried.Add(act);
            }

            if (untried.Count == clique.Count) break;
            Restart(next, startChoices);
            foreach (BoundAction act in untried)
            {
                if (sampler.TryApply(act, next)) clique.Add(act);
            }

            if (clique.Count == 0) return false;
        }

        return true;
    }
}
