using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// A shortcut for the <see cref="Composer"/>'s commonest case, which it walks in registers: a state and a set of candidates are one
/// word each, nobody chooses, and every clique that goes through is a result. It reads the same graph, so it knows no rules of its own.
/// </summary>
sealed class WordComposer(TickContext context, CompatibilityGraph graph, WordSet seen)
{
    const int MostCandidates = 64;
    const int NoGroup = -1;

    readonly SuccessorBuffer results = context.Results;
    readonly MemoTables tables = context.Tables;
    readonly ulong[] key = new ulong[2];

    // For each size of the clique, the state after each candidate.
    ulong[] children = [];

    /// <summary>Adds the results of the cliques of some candidates, and returns those that are in any.</summary>
    public ulong Compose(ulong state, ulong candidates)
    {
        context.Budget.Ensure(ref children, (graph.Actors + 1L) * MostCandidates);
        return candidates == 0 ? 0 : Extend(state, 0, candidates, 0, NoGroup);
    }

    [MethodImpl(Hot.Loop)]
    ulong Extend(ulong state, ulong clique, ulong rest, nint size, int groupBefore)
    {
        context.Stop.ThrowIfRequested();
        Candidate[] candidates = graph.Candidates;
        var child = new StateRef(children, size * MostCandidates);
        var followers = new StateRef(graph.Followers, 0);

        // All children are worked out first, so that the table rows which they need next can be fetched side by side.
        ulong accepted = 0;
        for (ulong untried = rest; untried != 0; untried &= untried - 1)
        {
            int index = BitOperations.TrailingZeroCount(untried);
            accepted |= Apply(ref candidates[index], ref state, child.Skip(index)) << index;
            ulong next = rest & followers[index];
            if (next != 0) candidates[BitOperations.TrailingZeroCount(next)].Start.Prefetch(child[index]);
        }

        ulong taken = accepted;
        for (; accepted != 0; accepted &= accepted - 1)
        {
            int index = BitOperations.TrailingZeroCount(accepted);
            int group = candidates[index].GroupStart;
            ulong next = rest & followers[index];
            ulong grown = clique | (1UL << index);
            if (next != 0 && group == groupBefore && !IsNew(child[index], grown)) continue;
            results.Reserve<OneWord>(1 + MostCandidates);
            results.At<OneWord>(results.Count++)[0] = child[index];
            if (next == 0) continue;
            bool isOneActor = candidates[BitOperations.TrailingZeroCount(next)].ActorEnd > BitOperations.Log2(next);
            taken |= isOneActor ? AddLastActions(child[index], next) : Extend(child[index], grown, next, size + 1, group);
        }

        return taken;
    }

    /// <summary>Adds the result of each of one actor's candidates, which nothing can follow, and returns the accepted ones.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    ulong AddLastActions(ulong state, ulong last)
    {
        StateRef output = results.At<OneWord>(results.Count);
        Candidate[] candidates = graph.Candidates;
        ulong accepted = 0;
        for (; last != 0; last &= last - 1)
        {
            // The answer is hard to predict, so there is no branch on it: the result is written, and counted if it was accepted.
            int index = BitOperations.TrailingZeroCount(last);
            StateRef result = output.Skip(BitOperations.PopCount(accepted));
            accepted |= Apply(ref candidates[index], ref state, result) << index;
        }

        results.Count += BitOperations.PopCount(accepted);
        return accepted;
    }

    /// <summary>Writes the state after a candidate, and returns 1 if it was accepted or else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ulong Apply(ref Candidate candidate, ref ulong state, StateRef result) =>
        candidate.Start.Apply<OneWord>(new(ref state), result, tables, candidate.SkippedChange) ? 1UL : 0;

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    bool IsNew(ulong state, ulong clique)
    {
        var pair = new StateRef(key, 0);
        pair[0] = state;
        pair[1] = clique;
        return seen.Add<TwoWords>(pair, pair.Hash<TwoWords>(2));
    }
}
