namespace CpAgents.Engine.Semantics;

/// <summary>
/// Hears of each call that a tick is about to make to the model's own code. An answer that comes from a table is not heard of again.
/// The listener may load other states into the agents meanwhile.
/// </summary>
interface ICallListener
{
    void Proposing(AgentSlot agent, ReadOnlySpan<ulong> state);

    /// <summary>Comes before each step of an action or a hook, and before each branch of one that chooses.</summary>
    void Stepping(JointStep? joint, in Step step, ReadOnlySpan<ulong> state);

    void Asking(int rule, BoundAction first, BoundAction second, ReadOnlySpan<ulong> state);
}
