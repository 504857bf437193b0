using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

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

    /// <summary>What is assumed of the systems whose code gives the transitions.</summary>
    public abstract IReadOnlyList<VerdictAssumption> Assumptions { get; }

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

    public override IReadOnlyList<VerdictAssumption> Assumptions => inner.Assumptions;

    public override IReadOnlyList<Transition> From(int state) => [.. map(inner.From(state))];

    public override string Describe(int state) => inner.Describe(state);
}
