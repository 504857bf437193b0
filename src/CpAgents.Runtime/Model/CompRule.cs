using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>The two actions that a rule is asked about, with their actors, in the order of its parameters.</summary>
readonly record struct RuleArguments(ActionValue First, Actor FirstActor, ActionValue Second, Actor SecondActor);

/// <summary>A row of the comp table: a <see cref="ComposableAttribute"/> method and the two action types that it is over.</summary>
abstract class CompRule(string name, bool required, bool readsState, Type first, Type second)
{
    public string Name { get; } = name;

    public bool Required { get; } = required;

    public bool ReadsState { get; set; } = readsState;

    public Type First { get; } = first;

    public Type Second { get; } = second;

    public abstract bool Holds(in RuleArguments pair);
}

sealed class CompRule<TFirst, TSecond>(string name, bool required, bool readsState, Func<TFirst, Actor, TSecond, Actor, bool> holds)
    : CompRule(name, required, readsState, typeof(TFirst), typeof(TSecond))
{
    public override bool Holds(in RuleArguments pair) =>
        holds(((ActionValue<TFirst>)pair.First).Value, pair.FirstActor, ((ActionValue<TSecond>)pair.Second).Value, pair.SecondActor);
}
