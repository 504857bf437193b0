using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>A stack of the results of routines that choose. Each routine's are listed in full before any is followed further.</summary>
sealed class Branches(Runner runner, Successors successors, int words, MemoryBudget budget, StopSignal stop)
{
    readonly List<ChoicePoint> choices = [];
    readonly List<int> choiceStarts = [0];
    ulong[] states = [];

    public int Count => choiceStarts.Count - 1;

    /// <summary>Pushes every result of a routine that everyone accepts, and returns the position of the first.</summary>
    public int Push(Routine routine, ReadOnlySpan<ulong> state)
    {
        int first = Count;
        runner.Script.Reset();
        do
        {
            stop.ThrowIfRequested();
            budget.Ensure(ref states, (Count + 1L) * words);
            Span<ulong> result = states.AsSpan(Count * words, words);
            state.CopyTo(result);
            if (!runner.Run(routine, result)) continue;
            if (successors.IsLabelled) choices.AddRange(runner.Script.Made);
            choiceStarts.Add(choices.Count);
        }
        while (runner.Script.Advance());
        return first;
    }

    /// <summary>Copies a result out and puts its choices on the way. Returns the mark for <see cref="Leave"/>.</summary>
    public int Enter(int branch, Span<ulong> state)
    {
        states.AsSpan(branch * words, words).CopyTo(state);
        int mark = successors.ChoicesOnTheWay.Count;
        successors.ChoicesOnTheWay.AddRange(CollectionsMarshal.AsSpan(choices)[choiceStarts[branch]..choiceStarts[branch + 1]]);
        return mark;
    }

    public void Leave(int mark) => CollectionsMarshal.SetCount(successors.ChoicesOnTheWay, mark);

    /// <summary>Drops the results from a position on.</summary>
    public void Pop(int first)
    {
        CollectionsMarshal.SetCount(choices, choiceStarts[first]);
        CollectionsMarshal.SetCount(choiceStarts, first + 1);
    }
}
