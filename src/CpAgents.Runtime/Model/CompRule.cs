using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>A row of the comp table: a <see cref="ComposableAttribute"/> method and the two action types that it is over.</summary>
abstract class CompRule(string name, bool required, bool readsState, Type first, Type second)
{
    public string Name { get; } = name;

    public bool Required { get; } = required;

    public bool ReadsState { get; } = readsState;

    public Type First { get; } = first;

    public Type Second { get; } = second;

    public abstract bool Holds(ActionValue first, Actor firstActor, ActionValue second, Actor secondActor);
}

sealed class CompRule<TFirst, TSecond>(string name, bool required, bool readsState, Func<TFirst, Actor, TSecond, Actor, bool> holds)
    : CompRule(name, required, readsState, typeof(TFirst), typeof(TSecond))
{
    public override bool Holds(ActionValue first, Actor firstActor, ActionValue second, Actor secondActor) =>
        holds(((ActionValue<TFirst>)first).Value, firstActor, ((ActionValue<TSecond>)second).Value, secondActor);
}
