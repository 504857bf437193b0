namespace CpAgents.Components;

/// <summary>A system as a component, its agents as components, and the signature that joins them. It belongs to one thread.</summary>
public sealed class SystemComponents
{
    readonly SystemInstance instance;
    readonly SystemSpace space;
    readonly TickSettings settings;
    readonly EventTable table = new();
    readonly WiringSignature wiring;
    readonly Dictionary<int, Component> agents = [];

    SystemComponents(Func<SystemBase> factory, ComponentOptions options)
    {
        var run = new CheckOptions { Strategy = options.Strategy, Best = options.Best, Order = options.Order };
        run.Validate();
        try
        {
            instance = new(SystemDescription.Of(factory));
        }
        catch (FaultException fault)
        {
            throw new ModelException(fault.ToFault(null));
        }

        settings = TickSettings.For(instance.Description, run);
        space = new(instance, factory, settings, table, options.Limits);
        System = new(space, options.Limits);
        wiring = new(instance, table);
        AgentNames = [.. instance.Agents.Select(agent => agent.Name)];
        UnmetConditions = [.. FindUnmetConditions()];
    }

    /// <summary>
    /// The whole system: a transition for each result of a tick, which observes its actions and the outputs that they take.
    /// </summary>
    public Component System { get; }

    /// <summary>The agents' names, in declared order.</summary>
    public IReadOnlyList<string> AgentNames { get; }

    /// <summary>
    /// How the agents' components interact: they agree on the actions and outputs that they share, every pair of actions passes the
    /// rules, and some order of the actions suits them all.
    /// </summary>
    public InteractionSignature Signature => wiring.Signature;

    /// <summary>A sentence for each reason why the compositionality theorem need not hold of this system. Empty if it applies.</summary>
    public IReadOnlyList<string> UnmetConditions { get; }

    Decomposition Parts => field ??= new(instance, table, space, settings.Order, System.Limits);

    /// <summary>Explores a system.</summary>
    /// <exception cref="ModelException">The model has a fault.</exception>
    /// <exception cref="ComponentTooLargeException">The system passes a limit.</exception>
    public static SystemComponents Of(Func<SystemBase> factory, ComponentOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(factory);
        return new(factory, options ?? new());
    }

    /// <summary>
    /// One agent, from its own methods alone. In every tick the others may offer it any action or output that they have for it in some
    /// reachable state of the system.
    /// </summary>
    /// <exception cref="ComponentTooLargeException">Alone, the agent passes a limit.</exception>
    public Component Agent(string name)
    {
        int index = Array.FindIndex(instance.Agents, agent => agent.Name == name);
        if (index < 0) throw new ArgumentException($"{System.Name} has no agent {name}. It has: {string.Join(", ", AgentNames)}.");
        if (!agents.ContainsKey(index)) agents.Add(index, new(Parts.Space(index, UnknownEvents.Show), System.Limits));
        return agents[index];
    }

    /// <summary>
    /// The paper's Theorem 1: whether the system is bisimilar to the product of its agents' components, once that idles only where no
    /// clique composes and meets the <c>Required</c> rules. Both behaviours are then the same.
    /// </summary>
    public ComponentVerdict CheckCompositional()
    {
        while (true)
        {
            (StateSpace product, AgentSpace[] parts) = Parts.Multiply(wiring);

            // Outside the theorem the product can be far larger than the system, and they tend to differ early.
            if (UnmetConditions.Count > 0 && FindExcess(product) is { } excess) return excess;

            ComponentVerdict verdict = System.CheckBisimilar(new(product, System.Limits));
            if (!Parts.LearnFrom(parts) || !verdict.Holds) return verdict;
        }
    }

    /// <summary>
    /// Whether another system, most often this one with an agent replaced, can stand in for it: both have the same infinite and finite
    /// behaviour, and the replacement is productive if this one is. The agents must have the same names.
    /// </summary>
    /// <param name="replacement">The other system.</param>
    /// <param name="hidden">The events that are not to count.</param>
    public ComponentVerdict CheckReplaceableBy(SystemComponents replacement, Func<Event, bool>? hidden = null)
    {
        ArgumentNullException.ThrowIfNull(replacement);
        Component first = Prepare(System, "the original");
        Component second = Prepare(replacement.System, "the replacement");
        ComponentVerdict finite = first.FiniteBehavior.CheckEquivalent(second.FiniteBehavior);
        if (ComponentVerdict.Shorter(first.CheckEquivalent(second), finite) is { } difference) return difference;
        if (first.CheckProductive().Holds && second.CheckProductive() is { Holds: false } stuck) return stuck.Assuming(finite.Assumptions);

        ComponentVerdict verdict = new ComponentVerdict("The replacement behaves as the original.").Assuming(finite.Assumptions);
        return first.Interface.IsEmpty && second.Interface.IsEmpty ? verdict.Noting("But neither has any event to compare.") : verdict;

        Component Prepare(Component component, string name) => (hidden is null ? component : component.Hide(hidden)).Named(name);
    }

    ComponentVerdict? FindExcess(StateSpace product)
    {
        var runs = new ComponentPaths(System, allowed: null);
        if (TraceInclusion.FindUnmatched(product.Initial, product.From, System.Limits, runs, endsInEvent: false) is not { } path)
            return null;
        string reason = $"The product of its agents can do this, and {System.Name} cannot. {string.Join(' ', UnmetConditions)}";
        return new ComponentVerdict(null, path, reason).Assuming(System.Assumptions);
    }

    IEnumerable<string> FindUnmetConditions()
    {
        if (settings.Strategy != Strategy.All) yield return $"The strategy is {settings.Strategy}, and the theorem needs All.";
        if (settings.Best > 0) yield return $"Best is {settings.Best}, and the theorem needs every clique kept.";
        foreach (CompRule rule in instance.Description.Rules.Where(rule => rule.ReadsState))
            yield return $"The rule {rule.Name} may read agents' state, which no observation shows.";
    }
}
