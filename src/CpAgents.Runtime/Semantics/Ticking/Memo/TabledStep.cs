using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>A step of a <see cref="JointStep"/> as its agent's <see cref="AgentMemo"/> knows it.</summary>
/// <param name="Memo">The agent's table.</param>
/// <param name="Call">Tells this step from the agent's others.</param>
/// <param name="Takes">Whether its method takes outputs.</param>
/// <param name="Gives">Whether a later step may take outputs of this one.</param>
readonly record struct TabledStep(AgentMemo Memo, ulong Call, bool Takes, bool Gives)
{
    /// <summary>Enters some consecutive steps in the tables.</summary>
    public static TabledStep[] Of(ReadOnlySpan<Step> steps, MemoTables tables)
    {
        var tabled = new TabledStep[steps.Length];
        bool laterTakes = false;
        for (int i = steps.Length - 1; i >= 0; i--)
        {
            Handler handler = steps[i].Handler;
            AgentMemo memo = tables.MemoOf(steps[i].Agent);
            bool gives = laterTakes && handler is { Role: HandlerRole.Reacts, Outputs: not [] };
            tabled[i] = new(memo, memo.NewCall(), handler.TakesOutputs, gives);
            laterTakes |= tabled[i].Takes;
        }

        return tabled;
    }

    /// <summary>The key of the step, given the number of the outputs so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong CallWith(int outputs) => Takes ? Call | (uint)outputs : Call;

    /// <summary>The outputs after the step. Its answer includes those that it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OutputsAfter(int before, int answered, MemoTables tables)
    {
        if (!Gives) return before;
        return Takes ? answered : tables.Outputs.Join(before, answered);
    }
}
