namespace CpAgents.Components;

/// <summary>Describes a <see cref="Component"/> by hand, one transition at a time.</summary>
/// <typeparam name="TState">What names the states.</typeparam>
public sealed class ComponentBuilder<TState> where TState : notnull
{
    readonly string name;
    readonly TState initial;
    readonly List<(TState From, EventSet Events, int Delay, TState To)> transitions = [];
    EventSet declared = [];

    /// <summary>Starts a component, with the name by which results call it and its first state.</summary>
    public ComponentBuilder(string name, TState initial)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        (this.name, this.initial) = (name, initial);
    }

    /// <summary>
    /// Adds a transition that observes <paramref name="events"/>, <paramref name="delay"/> ticks after the last observation.
    /// </summary>
    public ComponentBuilder<TState> On(TState from, TState to, EventSet events, int delay = 1)
    {
        ArgumentNullException.ThrowIfNull(events);
        if (delay < 1) throw new ArgumentException("A delay must be 1 or more, since time stamps increase.", nameof(delay));
        transitions.Add((from, events, delay, to));
        return this;
    }

    /// <summary>
    /// Adds events to the interface that no transition has. Under a synchronous signature the component then blocks them.
    /// </summary>
    public ComponentBuilder<TState> Declare(EventSet events)
    {
        declared = declared.Union(events);
        return this;
    }

    /// <summary>The component of the states that can be reached. Its interface has the events of all transitions.</summary>
    public Component Build(ComponentLimits? limits = null) => new(new Listed(this), limits ?? ComponentLimits.Default);

    sealed class Listed : StateSpace
    {
        readonly Numbering<TState> states = new();
        readonly ILookup<int, Transition> leaving;

        public Listed(ComponentBuilder<TState> builder)
        {
            Name = builder.name;
            Initial = [states.Of(builder.initial)];
            Interface = builder.declared.Union([.. builder.transitions.SelectMany(transition => transition.Events).Distinct()]);
            leaving = builder.transitions.ToLookup(t => states.Of(t.From), t => new Transition(t.Events, t.Delay, states.Of(t.To)));
        }

        public override string Name { get; }

        public override EventSet Interface { get; }

        public override IReadOnlyList<int> Initial { get; }

        public override bool ObservesEveryTick => false;

        public override IReadOnlyList<Transition> From(int state) => [.. leaving[state]];

        public override string Describe(int state) => PrintedValue.Print(states[state]);
    }
}
