using CpAgents.Contract;

namespace CpAgents;

/// <summary>The wiring methods of a system. The generator derives every <see cref="AgentSystemAttribute"/> class from this.</summary>
public abstract partial class SystemBase
{
    // Numbers the calls of all systems, so that those of nested ones can be put in the order in which they were made.
    static long calls;

    internal List<Link> Links { get; } = [];

    /// <summary>Lets each resource react to the actor's actions. Null resources are skipped.</summary>
    protected void Connect(IAgent actor, params ReadOnlySpan<IAgent?> resources)
    {
        if (actor is null) throw new ArgumentNullException(nameof(actor), "Connect was given a null actor. Create the agent first.");
        foreach (IAgent? resource in resources)
        {
            if (resource is not null) Links.Add(new(Interlocked.Increment(ref calls), actor.Identity, resource.Identity, 0));
        }
    }

    /// <summary>Makes the agent propose only on ticks 0, <paramref name="period"/>, twice that, and so on.</summary>
    protected void SetPeriod(IAgent agent, int period)
    {
        if (agent is null) throw new ArgumentNullException(nameof(agent), "SetPeriod was given a null agent. Create the agent first.");
        if (period < 1) throw new ArgumentException(FormattableString.Invariant($"A period must be 1 or more, not {period}."));
        Links.Add(new(Interlocked.Increment(ref calls), agent.Identity, null, period));
    }

    /// <summary>A connection to a resource or, with none, a period.</summary>
    internal sealed record Link(long Call, AgentIdentity Agent, AgentIdentity? Resource, int Period);
}
