using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>A stack of the results of joint steps that choose. Those of one step are listed in full before any is followed.</summary>
sealed class BranchStack(MemoTables tables, SuccessorBuffer results, int words, MemoryBudget budget, StopSignal stop)
{
    readonly List<ChoicePoint> choices = [];
    readonly List<int> choiceStarts = [0];
    readonly StepExecutor executor = tables.Executor;
    BranchTables? tabled;
    ulong[] states = [];

    public int Count => choiceStarts.Count - 1;

    /// <summary>Pushes every result of a joint step that everyone accepts, and returns the position of the first.</summary>
    public int Push(JointStep step, ReadOnlySpan<ulong> state)
    {
        int first = Count;
        if (tables.AreWanted && !results.IsLabelled && TryPushTabled(step, state)) return first;
        executor.FirstBranch();
        do
        {
            stop.ThrowIfRequested();
            budget.Ensure(ref states, (Count + 1L) * words);
            Span<ulong> result = states.AsSpan(Count * words, words);
            state.CopyTo(result);
            if (!executor.Run(step, result)) continue;
            if (results.IsLabelled) choices.AddRange(executor.Choices);
            choiceStarts.Add(choices.Count);
        }
        while (executor.NextBranch());
        return first;
    }

    /// <summary>Copies a result out and adds its choices to the pending ones. Returns the mark for <see cref="Leave"/>.</summary>
    public int Enter(int branch, Span<ulong> state)
    {
        new StateRef(states, (nint)branch * words).CopyTo<ManyWords>(new(state[..words]), words);
        int mark = results.PendingChoices.Count;
        if (choices.Count == 0) return mark;
        results.PendingChoices.AddRange(CollectionsMarshal.AsSpan(choices)[choiceStarts[branch]..choiceStarts[branch + 1]]);
        return mark;
    }

    public void Leave(int mark)
    {
        if (results.PendingChoices.Count != mark) CollectionsMarshal.SetCount(results.PendingChoices, mark);
    }

    /// <summary>Drops the results from a position on.</summary>
    public void Pop(int first)
    {
        CollectionsMarshal.SetCount(choices, choiceStarts[first]);
        CollectionsMarshal.SetCount(choiceStarts, first + 1);
    }

    /// <summary>Drops what a tick that ended in an exception left behind.</summary>
    public void Clear()
    {
        if (Count > 0) Pop(0);
    }

    bool TryPushTabled(JointStep step, ReadOnlySpan<ulong> state)
    {
        // The start comes only once, so a table is of no use there.
        if (step.Steps[0].Handler.Role == HandlerRole.Initial) return false;
        tabled ??= new(tables, budget, stop);
        if (!tabled.TryList(step, state)) return false;
        budget.Ensure(ref states, ((long)Count + tabled.Count) * words);
        for (int result = 0; result < tabled.Count; result++)
        {
            tabled[result].CopyTo<ManyWords>(new(states, (nint)Count * words), words);
            choiceStarts.Add(choices.Count);
        }

        return true;
    }
}
