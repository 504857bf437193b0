using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>The transitions that a <see cref="ComponentBuilder{TState}"/> was given.</summary>
sealed class ListedSpace<TState> : StateSpace where TState : notnull
{
    readonly Numbering<TState> states = new();
    readonly ILookup<int, Transition> leaving;

    public ListedSpace(string name, TState initial, List<(TState From, TimedLabel Label, TState To)> transitions, EventSet declared)
    {
        Name = name;
        Initial = [states.Of(initial)];
        Interface = [.. declared, .. transitions.SelectMany(transition => transition.Label.Events)];
        leaving = transitions.ToLookup(
            transition => states.Of(transition.From),
            transition => new Transition(transition.Label.Events, transition.Label.Delay, states.Of(transition.To)));
    }

    public override string Name { get; }

    public override EventSet Interface { get; }

    public override IReadOnlyList<int> Initial { get; }

    public override bool ObservesEveryTick => false;

    public override IReadOnlyList<VerdictAssumption> Assumptions => [];

    public override IReadOnlyList<Transition> From(int state) => [.. leaving[state]];

    public override string Describe(int state) => PrintedValue.Show(states[state]);
}
