using System.Runtime.InteropServices;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Makes a tick without listing cliques, for systems in which those are too many. The agents come in random order, and each takes a
/// random one of its proposals that composes with the actions so far. If tick end or a <c>Required</c> rule rejects the clique, smaller
/// ones are tried. It uses the tick's own steps and <see cref="CompTable"/>, and only strategies that do not compare cliques.
/// </summary>
sealed class RandomOrderScheduler(Tick tick, Sampler sampler, RandomSource random)
{
    // A descent halves the size after each rejection, down to a single action.
    const int MostDescents = 32;

    readonly CompTable rules = tick.Rules;
    readonly ulong[] started = new ulong[tick.System.Words];
    readonly List<int> untriedSets = [];
    readonly List<int> untriedPlaces = [];
    readonly List<BoundAction> partnered = [];
    readonly List<BoundAction> clique = [];
    int startChoices;

    /// <summary>The actions of the last tick, in the order applied.</summary>
    public ReadOnlySpan<BoundAction> Clique => CollectionsMarshal.AsSpan(clique);

    /// <summary>Makes a tick, or returns false if it found none and only a list of all cliques can say what follows.</summary>
    public bool TryTick(ReadOnlySpan<ulong> state, Span<ulong> next, out TickOutcome outcome)
    {
        ReadOnlySpan<int> proposalSets = tick.Propose(state, out bool proposed);
        sampler.Choices.Clear();
        sampler.TryApplyHook(tick.Steps.BeginTick<ManyWords>(new(state), new(started)), started);
        startChoices = sampler.Choices.Count;

        int largest = tick.Settings.LargestClique(proposalSets.Length);
        int size = largest;
        int descents = 0;
        while (descents < MostDescents)
        {
            if (size == 1) descents++;
            Build(proposalSets, size, next);

            // A clique starts with an action that is accepted alone, so if none is, there is no clique and the tick is idle.
            bool isIdle = clique.Count == 0;
            outcome = new(proposed, Moved: !isIdle);
            if (DropUnpartnered(next) && sampler.TryApplyHook(tick.Steps.TickEnd, next)) return true;
            if (isIdle) break;
            size = size > 1 ? size / 2 : 1 + random.Next(largest);
        }

        outcome = default;
        return false;
    }

    /// <summary>Removes an item in constant time, by moving the last one into its place.</summary>
    static int Take(List<int> items, int index)
    {
        int item = items[index];
        items[index] = items[^1];
        items.RemoveAt(items.Count - 1);
        return item;
    }

    void Restart(Span<ulong> next)
    {
        tick.Stop.ThrowIfRequested();
        started.CopyTo(next);
        clique.Clear();
        CollectionsMarshal.SetCount(sampler.Choices, startChoices);
    }

    void Build(ReadOnlySpan<int> proposalSets, int size, Span<ulong> next)
    {
        Restart(next);

        // The list is reversed, so that taking from its end gives the declared order. A single action is in order whoever takes it.
        untriedSets.Clear();
        untriedSets.AddRange(proposalSets);
        untriedSets.Reverse();
        bool keepsOrder = tick.Settings.HasFixedOrder && size > 1;
        while (untriedSets.Count > 0 && clique.Count < size)
        {
            int index = keepsOrder ? untriedSets.Count - 1 : random.Next(untriedSets.Count);
            AddOneOf(tick.Steps.Proposals.Sets[Take(untriedSets, index)], next);
        }
    }

    void AddOneOf(ProposalSet proposals, Span<ulong> next)
    {
        untriedPlaces.Clear();
        for (int place = 0; place < proposals.Actions.Length; place++) untriedPlaces.Add(place);
        while (untriedPlaces.Count > 0)
        {
            BoundAction action = proposals.Actions[Take(untriedPlaces, random.Next(untriedPlaces.Count))];
            if (rules.FindForbidding(action, Clique, started) is not null || !sampler.TryApply(action, next)) continue;
            clique.Add(action);
            return;
        }
    }

    /// <summary>
    /// Applies the clique again without the actions that lack a partner, until none does. Says whether anything is left of it.
    /// </summary>
    bool DropUnpartnered(Span<ulong> next)
    {
        if (!rules.HasRequired) return true;
        while (true)
        {
            partnered.Clear();
            foreach (BoundAction action in clique)
            {
                if (rules.HasPartners(action, Clique, started)) partnered.Add(action);
            }

            if (partnered.Count == clique.Count) return true;
            Restart(next);
            foreach (BoundAction action in partnered)
            {
                if (sampler.TryApply(action, next)) clique.Add(action);
            }

            if (clique.Count == 0) return false;
        }
    }
}
