using System.Collections.Immutable;

namespace CpAgents.Messaging;

/// <summary>
/// Carries messages between agents, its nodes. Each of its actions is one event: a delivery, a loss, a timeout, a crash, a restart, a
/// partition or its end. A node reacts to an <see cref="Envelope{TMessage}"/>, and gives an <see cref="Outbox{TMessage}"/>.
/// An agent that the network is connected to is a monitor, and may react to any of these events.
/// </summary>
/// <typeparam name="TMessage">A plain value, or a union of records.</typeparam>
[Agent]
public partial class Network<TMessage> : IOptionalActions, IMayWait
{
    private protected readonly NetworkOptions options;

    /// <summary>Null if the network knows no time.</summary>
    private protected readonly NetworkTiming? timing;

    private protected readonly ImmutableArray<AgentRef> nodes;

    /// <summary>Each node, once with the full name of its class and once with that of each base class.</summary>
    private protected readonly ImmutableArray<(string Name, AgentRef Node)> classes;

    private protected bool mayWait;

    /// <summary>A network that delivers each message exactly once, in any order.</summary>
    /// <param name="nodes">The agents that send and receive.</param>
    /// <param name="capacity">How many messages can be in flight. One more is a fault.</param>
    public Network(IEnumerable<IAgent> nodes, int capacity) : this(nodes, new NetworkOptions { Capacity = capacity }) { }

    /// <summary>A network on which a message may take any time.</summary>
    /// <param name="nodes">The agents that send and receive.</param>
    /// <param name="options">What may go wrong, and how much the network holds.</param>
    public Network(IEnumerable<IAgent> nodes, NetworkOptions options) : this(nodes, options, timing: null) { }

    private protected Network(IEnumerable<IAgent> nodes, NetworkOptions options, NetworkTiming? timing)
    {
        ArgumentNullException.ThrowIfNull(nodes);
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        timing?.Validate(options);
        IAgent[] agents = [.. nodes];
        if (agents.Length == 0) throw new ArgumentException("A network was given no nodes. List the agents that send and receive.");
        if (Array.Exists(agents, agent => agent is null))
            throw new ArgumentException("A network was given a null node. Create the nodes first.");
        this.nodes = [.. agents.Select(agent => new AgentRef(agent))];
        if (this.nodes.Distinct().Count() < agents.Length) throw new ArgumentException("A network was given a node twice. List each once.");
        this.options = options;
        this.timing = timing;
        classes = [.. agents.SelectMany(ClassesOf)];
        mayWait = options.MayWait;

        oldestAge = timing is null ? 0 : timing.MaxDelay ?? timing.MinDelay;
        inFlight = new(!options.Ordered && timing is null ? options.Capacity : 0);
        inTransit = new(!options.Ordered && timing is not null ? options.Capacity : 0);
        queued = new(options.Ordered ? options.Capacity : 0);
        ages = new int[timing is null ? 0 : queued.Capacity];
        fates = new Fate[options.Duplicating || timing?.LossProbability > 0 ? queued.Capacity : 0];

        longestCountdown = RunOut + (timing?.LongestTimer ?? 0);
        timers = [.. Enumerable.Range(0, options.Timers).Select(_ => new PerAgent<int>(this.nodes))];
        down = new(options.MaxCrashed > 0 ? this.nodes : []);
        cutOff = new(options.MaxPartitioned > 0 ? this.nodes : []);
        switching = new(timing?.CrashProbability > 0 || timing?.RestartProbability > 0 ? this.nodes : []);
    }

    void IMayWait.AllowWaiting() => mayWait = true;

    bool IOptionalActions.IsInUse(Type action)
    {
        if (action == typeof(Lose<TMessage>)) return options.Lossy || timing?.LossProbability > 0;
        if (action == typeof(Timeout<TMessage>)) return options.Timers > 0;
        if (action == typeof(Crash)) return options.MaxCrashed > 0;
        if (action == typeof(Restart<TMessage>)) return options.MaxCrashed > 0 && options.Restarts;
        if (action == typeof(Partition) || action == typeof(Heal)) return options.MaxPartitioned > 0;
        return action == typeof(Envelope<TMessage>);
    }

    /// <summary>Hears of each event that may take the turn of one that is due. Only finitely many can follow each other.</summary>
    private protected virtual void NoteProgress() { }

    static IEnumerable<(string Name, AgentRef Node)> ClassesOf(IAgent node)
    {
        for (Type? type = node.GetType(); type is not null; type = type.BaseType) yield return (type.FullName!, new(node));
    }

    [Proposes]
    void Decide(Proposals propose)
    {
        bool isBusy = ProposeMessages(propose);
        if (options.Timers > 0) isBusy |= ProposeTimeouts(propose);
        if (options.MaxCrashed > 0) isBusy |= ProposeCrashes(propose);
        if (options.MaxPartitioned > 0) isBusy |= ProposePartitions(propose);

        // A network that waited with nothing to do would never terminate, and would hide the deadlocks of all other agents.
        bool canWait = timing is null ? mayWait && isBusy : (isBusy || IsAnyClockRunning()) && !IsAnythingDue();
        if (canWait) propose.Add(new Wait());
    }

    [Action]
    void LetTimePass(Wait wait) { }
}
