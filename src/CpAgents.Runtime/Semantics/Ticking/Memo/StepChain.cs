using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Applies steps whose agents are too wide for one key, by looking each up in its own agent's table. Outputs pass from step to step as
/// a number. So a refusal costs one look-up, and the actor is not unpacked unless all its resources accept.
/// </summary>
sealed class StepChain(JointStep owner, int start, int end, MemoTables tables)
{
    readonly TabledStep[] steps = TabledStep.Of(owner.Steps.AsSpan(start..end), tables);

    /// <summary>Applies the steps in place. After a refusal the state is garbage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepResult Apply(StateRef state)
    {
        TabledStep[] all = steps;
        int outputs = OutputNumbers.None;
        if (all.Length > 1) tables.BeginSteps(state);
        for (int i = 0; i < all.Length; i++)
        {
            ref readonly TabledStep step = ref all[i];
            if (!step.Memo.TryFindLocal(state, out ulong local)) return RunFrom(i, outputs, state);
            if (step.Memo.TryGet(local, step.CallWith(outputs), out StepAnswer answer))
            {
                if (answer.Results == 0) return Refuse(i, local);
                step.Memo.Place(answer.Local, state);
                outputs = step.OutputsAfter(outputs, answer.Outputs, tables);
                continue;
            }

            StepResult result = Learn(i, local, outputs, state, out int given);
            if (result == StepResult.Refused) return Refuse(i, local);

            // A later step may still excuse the value, so that answer is not this step's alone.
            if (result == StepResult.Unpackable) return RunFrom(i, outputs, state);
            outputs = step.OutputsAfter(outputs, given, tables);
        }

        return StepResult.Accepted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    StepResult Refuse(int index, ulong local)
    {
        if (start + index == 0) tables.NoteRefusal(owner, steps[0].Memo, local);
        return StepResult.Refused;
    }

    /// <summary>Runs one step's real code, and remembers its answer.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    StepResult Learn(int index, ulong local, int outputs, StateRef state, out int given)
    {
        ref readonly TabledStep step = ref steps[index];
        ref readonly Step real = ref owner.Steps[start + index];
        if (step.Takes) tables.Recall(owner, start, start + index);
        tables.Outputs.Give(step.Takes ? outputs : OutputNumbers.None);
        StepResult result = tables.Executor.RunAlone(real, owner, state.AsSpan(tables.Words));
        bool isAccepted = result == StepResult.Accepted;
        given = isAccepted && step.Gives ? tables.Outputs.NumberGiven() : OutputNumbers.None;
        ulong after = 0;
        if (result == StepResult.Unpackable || (isAccepted && !step.Memo.TryFindResult(state, out after))) return result;
        if (step.Memo.Put(local, step.CallWith(outputs), new StepAnswer(after, given, isAccepted ? 1 : 0))) return result;
        throw FaultException.NotDeterministic(real.Agent.Name, real.Handler.Member);
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    StepResult RunFrom(int index, int outputs, StateRef state)
    {
        tables.Recall(owner, start, start + index);
        tables.Outputs.Give(outputs);
        return tables.Executor.Continue(owner, start + index, end, state.AsSpan(tables.Words));
    }
}
