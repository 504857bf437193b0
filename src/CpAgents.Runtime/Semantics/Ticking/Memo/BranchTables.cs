using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Lists the results of a joint step that chooses, for a caller that does not ask which choices lead to them. It takes the steps one
/// after another through all <em>branches</em> so far, and looks each up in its agent's table. Results keep the choices' order.
/// </summary>
sealed class BranchTables(MemoTables tables, MemoryBudget budget, StopSignal stop)
{
    /// <summary>A later step may refuse most branches, and running the code branch by branch needs no room for those.</summary>
    const int MostBranches = 1 << 12;

    readonly int words = tables.Words;
    readonly List<StepAnswer> answers = [];

    // A branch is a state and then the number of its outputs. The list after a step follows the list before it.
    ulong[] branches = [];
    int first, firstNext, nextCount;

    public int Count { get; private set; }

    public StateRef this[int index] => new(branches, (nint)(first + index) * (words + 1));

    /// <summary>Lists the results that everyone accepts, or returns false if only the executor can tell them.</summary>
    public bool TryList(JointStep joint, ReadOnlySpan<ulong> state)
    {
        TabledStep[] steps = joint.Tabled ??= TabledStep.Of(joint.Steps, tables);
        tables.BeginSteps(new(state));
        budget.Ensure(ref branches, words + 1);
        first = 0;
        new StateRef(state).CopyTo<ManyWords>(this[0], words);
        branches[words] = OutputNumbers.None;
        Count = 1;
        for (int index = 0; index < steps.Length && Count > 0; index++)
        {
            firstNext = first + Count;
            nextCount = 0;
            for (int branch = 0; branch < Count; branch++)
            {
                if (!TryContinue(joint, index, this[branch]) || nextCount > MostBranches) return false;
            }

            first = firstNext;
            Count = nextCount;
        }

        return true;
    }

    bool TryContinue(JointStep joint, int index, StateRef branch)
    {
        ref readonly TabledStep step = ref joint.Tabled![index];
        int outputs = (int)branch[words];
        bool isTabled = step.Memo.TryFindLocal(branch, out ulong local);
        if (!isTabled || !step.Memo.TryGet(local, step.CallWith(outputs), out StepAnswer known))
            return TryRun(joint, index, branch, isTabled ? local : null);

        if (index == 0 && known.Results == 0) tables.NoteRefusal(joint, step.Memo, local);
        foreach (StepAnswer answer in step.Memo.BranchesOf(known))
        {
            StateRef result = CopyOf(branch);
            step.Memo.Place(answer.Local, result);
            result[words] = (ulong)step.OutputsAfter(outputs, answer.Outputs, tables);
            nextCount++;
        }

        return true;
    }

    /// <summary>Runs a step's real code for each of its choices, and remembers the results if it is given a local state.</summary>
    bool TryRun(JointStep joint, int index, StateRef branch, ulong? local)
    {
        ref readonly TabledStep step = ref joint.Tabled![index];
        ref readonly Step real = ref joint.Steps[index];
        StepExecutor executor = tables.Executor;
        int outputs = (int)branch[words];
        if (step.Takes) tables.Recall(joint, 0, index);
        answers.Clear();
        executor.FirstBranch();
        do
        {
            stop.ThrowIfRequested();
            StateRef result = CopyOf(branch);
            tables.Outputs.Give(step.Takes ? outputs : OutputNumbers.None);
            StepResult outcome = executor.RunAlone(real, joint, result.AsSpan(words));
            if (outcome == StepResult.Unpackable || nextCount > MostBranches) return false;
            if (outcome == StepResult.Refused) continue;
            int given = step.Gives ? tables.Outputs.NumberGiven() : OutputNumbers.None;
            result[words] = (ulong)step.OutputsAfter(outputs, given, tables);
            nextCount++;
            if (local is not null && step.Memo.TryFindResult(result, out ulong after)) answers.Add(new(after, given, 1));
            else local = null;
        }
        while (executor.NextBranch());

        if (local is null || step.Memo.Put(local.Value, step.CallWith(outputs), CollectionsMarshal.AsSpan(answers))) return true;
        throw FaultException.NotDeterministic(real.Agent.Name, real.Handler.Member);
    }

    /// <summary>Copies a branch to the end of the next list, without counting it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    StateRef CopyOf(StateRef branch)
    {
        budget.Ensure(ref branches, (firstNext + nextCount + 1L) * (words + 1));
        var copy = new StateRef(branches, (nint)(firstNext + nextCount) * (words + 1));
        branch.CopyTo<ManyWords>(copy, words);
        return copy;
    }
}
