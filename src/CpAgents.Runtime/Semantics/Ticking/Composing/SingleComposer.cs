using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// A shortcut past the <see cref="Composer"/> for cliques of one action, where nothing but the agents' answers decides which are
/// kept. It saves building a <see cref="CompatibilityGraph"/> in every state, and lists the results in the same order.
/// </summary>
sealed class SingleComposer(TickContext context)
{
    readonly SuccessorBuffer results = context.Results;
    readonly LocalSteps steps = context.Steps;
    readonly MemoTables tables = context.Tables;
    readonly bool[] taken = context.System.Sites.Taken;

    /// <summary>A lone action meets no rule that forbids a pair, but it does fail one that requires a partner.</summary>
    public static bool Suits(TickContext context) =>
        context.Settings is { AllowsCompany: false, ComparesCliques: false }
        && !context.Rules.HasRequired
        && !context.Steps.Chooses(HandlerRole.Action)
        && !context.Steps.Chooses(HandlerRole.Reacts)
        && !context.Steps.Chooses(HandlerRole.TickEnd);

    /// <summary>Adds the result of each proposal that goes through, from the state after tick start.</summary>
    [MethodImpl(Hot.Loop)]
    public void Compose<TWidth>(StateRef started, int[] proposalSets) where TWidth : struct, IWidth
    {
        SuccessorBuffer output = results;
        ProposalSet[] sets = steps.Proposals.Sets;
        bool[] takenSites = taken;
        LocalTransition? tickEnd = steps.TickEnd?.First;
        bool isLabelled = output.IsLabelled;
        foreach (int set in proposalSets)
        {
            LocalTransition[] transitions = sets[set].Transitions;
            output.Reserve<TWidth>(transitions.Length);
            int count = output.Count;
            foreach (LocalTransition transition in transitions)
            {
                // The answer is hard to predict, so there is no branch on it: the result is written, and counted if it was accepted.
                StateRef result = output.At<TWidth>(count);
                bool accepted = transition.Apply<TWidth>(started, result, tables);
                if (tickEnd is not null) accepted = accepted && tickEnd.Apply(result, tables);
                if (isLabelled && accepted) Label(count, transition);
                takenSites[transition.Site] |= accepted;
                count += accepted ? 1 : 0;
            }

            output.Count = count;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Label(int result, LocalTransition transition) => results.SetLabel(result, [(BoundAction)transition.Owner]);
}
