using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

// Under maximal, largest and best, the search for cliques is a branch and bound: it leaves out what the selector cannot keep.
sealed partial class Composer
{
    void ComposeSelectively(StateRef root, CliqueSelector selector)
    {
        CodeSites sites = context.System.Sites;
        try
        {
            selector.Begin(Rest(root));
            ExtendSelectively(root, 0, NoGroup, selector);
            selector.Finish(results, taken);
            context.System.Guard(sites.Semiring);
        }
        catch (Exception thrown) when (thrown is not (FaultException or StopException or OutOfMemoryException))
        {
            // Every other piece of the model's code turns its exceptions into faults where it is called.
            throw sites.Threw(sites.Semiring, thrown);
        }
        finally
        {
            sites.Leave();
        }
    }

    /// <summary>As <see cref="Extend"/>, but group by group, and only as far as the selector may keep a clique.</summary>
    [MethodImpl(Hot.Loop)]
    void ExtendSelectively(StateRef frame, int size, int group, CliqueSelector selector)
    {
        context.Stop.ThrowIfRequested();
        Span<ulong> rest = Rest(frame);
        int start = BitSet.Next(rest, 0);
        while (start >= 0 && selector.CanWin(size, Clique(frame), rest))
        {
            int end = graph.Candidates[start].GroupEnd;

            // Whatever later groups add to this clique, they could add to the improved one.
            if (ExtendByGroup(frame, size, group, start, selector)) return;
            BitSet.ClearBelow(rest, end);
            start = BitSet.Next(rest, end);
        }
    }

    /// <summary>
    /// Tries the candidates of one group from <paramref name="start"/> on, the preferred ones first. Says whether one of them improves
    /// the clique and suits all later groups.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    bool ExtendByGroup(StateRef frame, int size, int group, int start, CliqueSelector selector)
    {
        StateRef next = frame.Skip(frameWords);
        Span<ulong> rest = Rest(frame);
        int end = graph.Candidates[start].GroupEnd;
        bool isOneActor = graph.Candidates[start].ActorEnd == end;
        bool isImproved = false;
        bool hasBest = false;
        for (int pass = 0; pass < 2; pass++)
        {
            bool wantsPreferred = pass == 0;
            for (int index = start; index >= 0 && index < end; index = BitSet.Next(rest, index + 1))
            {
                if (selector.IsPreferred(index) != wantsPreferred) continue;

                // Wherever this action could stand, the actor's better one could.
                if (!wantsPreferred && hasBest && graph.SuitsLaterGroups(index)) continue;
                FillSets<ManyWords, ManyWords>(frame, next, index);
                selector.Push(size + 1, index);
                if (!selector.CanWin(size + 1, Clique(next), Rest(next))) continue;
                if (!Attempt<ManyWords, ManyWords>(frame, size + 1, index, group)) continue;

                bool improves = !isImproved && selector.Improves(index);
                bool isBest = wantsPreferred && isOneActor && selector.IsStrict;
                if (!(improves || isBest) || !graph.SuitsLaterGroups(index)) continue;
                isImproved |= improves;
                hasBest |= isBest;
            }
        }

        return isImproved;
    }
}
