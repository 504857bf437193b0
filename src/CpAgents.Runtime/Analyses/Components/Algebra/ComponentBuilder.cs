namespace CpAgents.Components;

/// <summary>Describes a <see cref="Component"/> by hand, one transition at a time.</summary>
/// <typeparam name="TState">What names the states.</typeparam>
public sealed class ComponentBuilder<TState> where TState : notnull
{
    readonly string name;
    readonly TState initial;
    readonly List<(TState From, TimedLabel Label, TState To)> transitions = [];
    EventSet declared = [];

    /// <summary>Starts a component, with the name by which results call it and its first state.</summary>
    public ComponentBuilder(string name, TState initial)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        this.name = name;
        this.initial = initial;
    }

    /// <summary>
    /// Adds a transition that observes <paramref name="events"/>, <paramref name="delay"/> ticks after the last observation.
    /// </summary>
    public ComponentBuilder<TState> On(TState from, TState to, EventSet events, int delay = 1)
    {
        ArgumentNullException.ThrowIfNull(events);
        if (delay < 1) throw new ArgumentException("A delay must be 1 or more, since time stamps increase.", nameof(delay));
        transitions.Add((from, new(events, delay), to));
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
    public Component Build(ComponentLimits? limits = null) =>
        new(new ListedSpace<TState>(name, initial, transitions, declared), limits ?? ComponentLimits.Default);
}
