namespace CpAgents.Components;

/// <summary>
/// A component given as a finite TES transition system: an interface, and transitions that each observe a set of events some ticks
/// after the last. A <see cref="ComponentBuilder{TState}"/> makes one by hand, and <see cref="SystemComponents"/> from agents.
/// </summary>
public sealed class Component
{
    internal Component(StateSpace space, ComponentLimits limits)
    {
        Space = new(space, limits);
        Limits = limits;
    }

    /// <summary>What results call it.</summary>
    public string Name => Space.Name;

    /// <summary>The events that it takes part in.</summary>
    public EventSet Interface => Space.Interface;

    /// <summary>How many states can be reached. They are numbered from 0, breadth first.</summary>
    public int StateCount => Space.Count;

    /// <summary>How many transitions there are.</summary>
    public long TransitionCount => Space.TransitionCount;

    /// <summary>The states in which it may start, at time 0.</summary>
    public IReadOnlyList<int> InitialStates => Space.Initial;

    /// <summary>The streams that label its infinite paths. This is the component's behaviour unless the other is named.</summary>
    public Behavior InfiniteBehavior => field ??= new(this, Space.FindEndless(), fallsSilent: false, Name);

    /// <summary>The streams that follow a finite path and then have only empty observations.</summary>
    public Behavior FiniteBehavior => field ??= new(this, null, fallsSilent: true, $"the finite behaviour of {Name}");

    /// <summary>What is assumed of the systems that it was made from. Every verdict on it lists these too.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions => Space.Assumptions;

    internal ExploredSpace Space { get; }

    internal ComponentLimits Limits { get; }

    /// <summary>The product of all the components, from the left. No partial product is built in full.</summary>
    public static Component Product(InteractionSignature signature, params IReadOnlyList<Component> components)
    {
        ArgumentNullException.ThrowIfNull(signature);
        if (components is not [_, ..]) throw new ArgumentException("A product needs at least one component.", nameof(components));
        ComponentLimits limits = components.Select(component => component.Limits).Aggregate((a, b) => a.Widest(b));
        StateSpace product = components[0].Space;
        foreach (Component next in components.Skip(1)) product = new ProductSpace(product, next.Space, signature, limits);
        return new(product, limits);
    }

    /// <summary>The transitions that leave a state.</summary>
    public IReadOnlyList<Transition> TransitionsFrom(int state) => Space.From(state);

    /// <summary>A state in words: the name that it was given, or the agents' fields.</summary>
    public string DescribeState(int state) => Space.Describe(state);

    /// <summary>This and the other, run together under a signature.</summary>
    public Component Product(Component other, InteractionSignature signature)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Product(signature, this, other);
    }

    /// <summary>The component without some events. An observation that loses all its events stays, as an empty one.</summary>
    public Component Hide(Func<Event, bool> hidden)
    {
        ArgumentNullException.ThrowIfNull(hidden);
        return Relabel(events => events.Keep(member => !hidden(member)));
    }

    /// <summary>The component without these events.</summary>
    public Component Hide(EventSet hidden)
    {
        ArgumentNullException.ThrowIfNull(hidden);
        return Hide(hidden.Contains);
    }

    /// <summary>The component with each event replaced by another.</summary>
    public Component Rename(Func<Event, Event> rename)
    {
        ArgumentNullException.ThrowIfNull(rename);
        return Relabel(events => [.. events.Select(rename)]);
    }

    /// <summary>The same component under another name.</summary>
    public Component Named(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(new MappedSpace(Space, name, Interface, transitions => transitions), Limits);
    }

    /// <summary>Whether every state has a transition. If not, the trace is a shortest way to one that has none.</summary>
    public ComponentVerdict CheckProductive()
    {
        int deadEnd = Space.FirstDeadEnd;
        ComponentVerdict verdict = deadEnd < 0
            ? new($"{Name} is productive.")
            : new(this, Space.PathTo(deadEnd), $"{Name} is not productive: it has no transition from {DescribeState(deadEnd)}.");
        return verdict.Assuming(Assumptions);
    }

    /// <summary>Whether every stream of this component is one of the other's.</summary>
    public ComponentVerdict CheckIncludedIn(Component other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return InfiniteBehavior.CheckIncludedIn(other.InfiniteBehavior);
    }

    /// <summary>Whether both have the same streams. Events of an interface that never occur make no difference.</summary>
    public ComponentVerdict CheckEquivalent(Component other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return InfiniteBehavior.CheckEquivalent(other.InfiniteBehavior);
    }

    /// <summary>Whether each can answer every transition of the other, and go on doing so.</summary>
    public ComponentVerdict CheckBisimilar(Component other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Bisimulation.Check(this, other);
    }

    /// <summary>
    /// Whether the replacement behaves as this component does, in a product with <paramref name="context"/>. If neither product has a
    /// stream, their finite behaviours are compared instead.
    /// </summary>
    public ComponentVerdict CheckReplaceableBy(Component replacement, Component context, InteractionSignature signature)
    {
        ArgumentNullException.ThrowIfNull(replacement);
        return Product(context, signature).CheckBehavesAs(replacement.Product(context, signature));
    }

    /// <summary>
    /// The candidates C for which <paramref name="divisor"/> × C behaves as this component does. If this has no stream, the finite
    /// behaviours must be the same too.
    /// </summary>
    public IReadOnlyList<TCandidate> Quotients<TCandidate>(
        Component divisor, InteractionSignature signature, IEnumerable<TCandidate> candidates, Func<TCandidate, Component> toComponent)
    {
        ArgumentNullException.ThrowIfNull(divisor);
        ArgumentNullException.ThrowIfNull(toComponent);
        return [.. candidates.Where(candidate => divisor.Product(toComponent(candidate), signature).CheckBehavesAs(this).Holds)];
    }

    /// <summary>The one of the <see cref="Quotients"/> that <paramref name="choose"/> picks.</summary>
    /// <exception cref="InvalidOperationException">No candidate is a quotient, or the choice is none of the quotients.</exception>
    public TCandidate Divide<TCandidate>(
        Component divisor,
        InteractionSignature signature,
        IEnumerable<TCandidate> candidates,
        Func<TCandidate, Component> toComponent,
        Func<IReadOnlyList<TCandidate>, TCandidate> choose)
    {
        ArgumentNullException.ThrowIfNull(choose);
        IReadOnlyList<TCandidate> quotients = Quotients(divisor, signature, candidates, toComponent);
        if (quotients.Count == 0)
        {
            throw new InvalidOperationException(
                $"{Name} is not divisible by {divisor.Name} among these candidates. Ask for the Quotients to test that.");
        }

        TCandidate chosen = choose(quotients);
        return quotients.Contains(chosen)
            ? chosen
            : throw new InvalidOperationException("The choice function must return one of the quotients.");
    }

    /// <summary>The name and the size.</summary>
    public override string ToString() => $"{Name} ({Words.Count(StateCount, "state")}, {Words.Count(TransitionCount, "transition")})";

    /// <summary>Any two components that always come to a dead end have the same streams, so their finite runs must decide.</summary>
    ComponentVerdict CheckBehavesAs(Component other)
    {
        ComponentVerdict streams = CheckEquivalent(other);
        if (!streams.IsVacuous) return streams;
        return FiniteBehavior.CheckEquivalent(other.FiniteBehavior)
            .Noting("Neither product has any infinite stream, since every run comes to a dead end.");
    }

    Component Relabel(Func<EventSet, EventSet> relabel)
    {
        Dictionary<EventSet, EventSet> done = [];
        return new(new MappedSpace(Space, Name, relabel(Interface), transitions => transitions.Select(Map)), Limits);

        Transition Map(Transition old)
        {
            if (!done.TryGetValue(old.Events, out EventSet? events)) done[old.Events] = events = relabel(old.Events);
            return old with { Events = events };
        }
    }
}
