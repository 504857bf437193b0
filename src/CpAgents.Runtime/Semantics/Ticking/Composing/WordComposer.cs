using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// The <see cref="Composer"/>'s search for the commonest case, in registers: a state and a set of candidates are one word each,
/// nobody chooses, and every clique that goes through is a result. It lists the results in the same order.
/// </summary>
sealed class WordComposer(TickContext context, MemoTables tables, CompatibilityGraph graph, WordSet seen)
{
    const int MostCandidates = 64;

    readonly SuccessorBuffer results = context.Results;
    readonly ulong[] key = new ulong[2];
    ulong[] children = [];

    /// <summary>Adds the results of the cliques of some candidates, and returns those that are in any.</summary>
    public ulong Compose(ulong state, ulong candidates)
    {
        context.Budget.Ensure(ref children, (graph.Actors + 1L) * MostCandidates);
        return candidates == 0 ? 0 : Extend(state, 0, candidates, 0, -1);
    }

    [MethodImpl(Hot.Loop)]
    ulong Extend(ulong state, ulong clique, ulong rest, nint size, int group)
    {
        context.Stop.ThrowIfRequested();
        Candidate[] candidates = graph.Candidates;
        StateRef child = new(children, size * MostCandidates), followers = new(graph.Followers, 0);

        // All children are worked out first, so that the table rows which they need next can be fetched side by side.
        ulong accepted = 0;
        for (ulong bits = rest; bits != 0; bits &= bits - 1)
        {
            int index = BitOperations.TrailingZeroCount(bits);
            ref Candidate candidate = ref candidates[index];
            accepted |= (candidate.Start.Apply<OneWord>(new(ref state), child.Skip(index), tables, candidate.Earlier) ? 1UL : 0) << index;
            ulong next = rest & followers[index];
            if (next != 0) candidates[BitOperations.TrailingZeroCount(next)].Start.Prefetch(child[index]);
        }

        ulong taken = accepted;
        for (; accepted != 0; accepted &= accepted - 1)
        {
            int index = BitOperations.TrailingZeroCount(accepted), itsGroup = candidates[index].GroupStart;
            ulong next = rest & followers[index], grown = clique | (1UL << index);
            if (next != 0 && itsGroup == group && !IsNew(child[index], grown)) continue;
            results.Reserve<OneWord>(1 + MostCandidates);
            results.At<OneWord>(results.Count++)[0] = child[index];
            if (next == 0) continue;
            bool isOneActor = candidates[BitOperations.TrailingZeroCount(next)].ActorEnd > BitOperations.Log2(next);
            taken |= isOneActor ? Conclude(child[index], next) : Extend(child[index], grown, next, size + 1, itsGroup);
        }

        return taken;
    }

    /// <summary>Adds the result of each of one actor's candidates, which nothing can follow, and returns the accepted ones.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    ulong Conclude(ulong state, ulong last)
    {
        StateRef output = results.At<OneWord>(results.Count);
        Candidate[] candidates = graph.Candidates;
        ulong accepted = 0;
        for (; last != 0; last &= last - 1)
        {
            // No branch on the answer, which is hard to predict: write the result, and count it if it was accepted.
            int index = BitOperations.TrailingZeroCount(last);
            ref Candidate candidate = ref candidates[index];
            StateRef result = output.Skip(BitOperations.PopCount(accepted));
            accepted |= (candidate.Start.Apply<OneWord>(new(ref state), result, tables, candidate.Earlier) ? 1UL : 0) << index;
        }

        results.Count += BitOperations.PopCount(accepted);
        return accepted;
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    bool IsNew(ulong state, ulong clique)
    {
        var pair = new StateRef(key, 0);
        (pair[0], pair[1]) = (state, clique);
        return seen.Add<TwoWords>(pair, pair.Hash<TwoWords>(2));
    }
}
