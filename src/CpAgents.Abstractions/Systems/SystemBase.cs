using CpAgents.Contract;

namespace CpAgents;

/// <summary>The wiring methods of a system. The generator derives every <see cref="AgentSystemAttribute"/> class from this.</summary>
public abstract partial class SystemBase
{
    internal List<(AgentIdentity Actor, AgentIdentity Resource)> Connections { get; } = [];

    internal List<(AgentIdentity Agent, int Period)> Periods { get; } = [];

    /// <summary>Lets each resource react to the actor's actions. Null resources are skipped.</summary>
    protected void Connect(IAgent actor, params ReadOnlySpan<IAgent?> resources)
    {
        if (actor is null) throw new ArgumentNullException(nameof(actor), "Connect was given a null actor. Create the agent first.");
        foreach (IAgent? resource in resources)
        {
            if (resource is not null) Connections.Add((actor.Identity, resource.Identity));
        }
    }

    /// <summary>Makes the agent propose only on ticks 0, <paramref name="period"/>, twice that, and so on.</summary>
    protected void SetPeriod(IAgent agent, int period)
    {
        if (agent is null) throw new ArgumentNullException(nameof(agent), "SetPeriod was given a null agent. Create the agent first.");
        if (period < 1) throw new ArgumentException(FormattableString.Invariant($"A period must be 1 or more, not {period}."));
        Periods.Add((agent.Identity, period));
    }
}
