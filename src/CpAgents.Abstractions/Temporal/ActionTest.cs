using CpAgents.Contract;

namespace CpAgents;

/// <summary>Picks out actions for a formula or for fairness. No actor stands for any agent, and no type for any action.</summary>
sealed class ActionTest(AgentRef actor, Type? action, Func<ActionValue, bool>? where)
{
    public AgentRef Actor { get; } = actor;

    public Type? Action { get; } = action;

    public Func<ActionValue, bool>? Where { get; } = where;

    /// <summary>The user's own delegate, which <see cref="Where"/> calls.</summary>
    public Delegate? Filter { get; private init; }

    public static ActionTest By(AgentRef actor) => new(Named(actor), null, null);

    public static ActionTest By<TAction>(AgentRef actor, Func<TAction, bool>? where) =>
        new(Named(actor), typeof(TAction), Untyped(where)) { Filter = where };

    public static ActionTest ByAnyone<TAction>(Func<TAction, bool>? where) =>
        new(default, typeof(TAction), Untyped(where)) { Filter = where };

    public override string ToString()
    {
        string what = Action is null ? "any action" : TypeFields.DisplayName(Action);
        return $"{(Where is null ? "" : "a certain ")}{what} by {(Actor.IsNone ? "any agent" : Actor.ToString())}";
    }

    static Func<ActionValue, bool>? Untyped<TAction>(Func<TAction, bool>? where) =>
        where is null ? null : value => where(((ActionValue<TAction>)value).Value);

    static AgentRef Named(AgentRef actor) =>
        actor.IsNone ? throw new ArgumentException("A formula or a fairness names an agent that is null. Create the agent first.") : actor;
}
