namespace CpAgents.Components;

/// <summary>A step of a <see cref="Component"/>.</summary>
/// <param name="Events">What is observed.</param>
/// <param name="Delay">The ticks since the previous observation, 1 or more.</param>
/// <param name="Target">The state that it leads to.</param>
public readonly record struct Transition(EventSet Events, int Delay, int Target)
{
    internal Label Label => new(Events, Delay);
}

/// <summary>An observation with its time counted from the one before.</summary>
readonly record struct Label(EventSet Events, int Delay)
{
    public static Observation[] Stamp(IEnumerable<Label> labels)
    {
        long time = 0;
        return [.. labels.Select(label => new Observation(label.Events, time += label.Delay))];
    }
}

/// <summary>
/// A transition system that is worked out on demand, so that a product visits only the states of its parts that it reaches.
/// </summary>
abstract class StateSpace
{
    public abstract string Name { get; }

    public abstract EventSet Interface { get; }

    public abstract IReadOnlyList<int> Initial { get; }

    /// <summary>Whether every delay is 1.</summary>
    public abstract bool ObservesEveryTick { get; }

    public abstract IReadOnlyList<Transition> From(int state);

    public abstract string Describe(int state);
}

/// <summary>Another state space with its transitions rewritten.</summary>
sealed class MappedSpace(
    StateSpace inner, string name, EventSet events, Func<IReadOnlyList<Transition>, IEnumerable<Transition>> map) : StateSpace
{
    public override string Name => name;

    public override EventSet Interface => events;

    public override IReadOnlyList<int> Initial => inner.Initial;

    public override bool ObservesEveryTick => inner.ObservesEveryTick;

    public override IReadOnlyList<Transition> From(int state) => [.. map(inner.From(state))];

    public override string Describe(int state) => inner.Describe(state);
}
