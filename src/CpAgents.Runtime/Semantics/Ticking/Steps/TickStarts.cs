using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>The joint step of tick start for each combination of periods that fall due together.</summary>
sealed class TickStarts
{
    readonly AgentSlot[] agents;
    readonly List<int> periods = [];
    readonly WordMap<JointStep?> steps = new();
    readonly ulong[] due;

    public TickStarts(SystemInstance system)
    {
        agents = Array.FindAll(system.Agents, agent => agent.Find(HandlerRole.TickStart) is not null);
        foreach (AgentSlot agent in agents)
        {
            if (!periods.Contains(agent.Period)) periods.Add(agent.Period);
        }

        due = new ulong[BitWriter.WordsFor(periods.Count)];
        All = Create(0);
    }

    /// <summary>The step for a tick in which everyone is due.</summary>
    public JointStep? All { get; private set; }

    public JointStep? At(ulong phase)
    {
        if (phase == 0 || All is null) return All;
        Array.Clear(due);
        for (int i = 0; i < periods.Count; i++)
        {
            if (LocalSteps.IsDue((ulong)periods[i], phase)) BitSet.Set(due, i);
        }

        return steps.TryGet(due, out JointStep? known) ? known : steps.Add(due, Create(phase));
    }

    public void Forget()
    {
        steps.Clear();
        All = Create(0);
    }

    JointStep? Create(ulong phase) =>
        JointStep.OfHook(HandlerRole.TickStart, Array.FindAll(agents, agent => LocalSteps.IsDue((ulong)agent.Period, phase)));
}
