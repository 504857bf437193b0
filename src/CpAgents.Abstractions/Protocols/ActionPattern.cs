using CpAgents.Contract;

namespace CpAgents;

/// <summary>One member of a protocol's label: an action, or a wildcard for its value or its actor.</summary>
public sealed class ActionPattern
{
    ActionPattern(Type type, Func<bool, object[], ActionKind> createKind, AgentRef actor, object? value, Action<ProposalSink, int>? propose)
    {
        Type = type;
        CreateKind = createKind;
        Actor = actor;
        Value = value;
        Propose = propose;
    }

    internal Type Type { get; }

    internal Func<bool, object[], ActionKind> CreateKind { get; }

    /// <summary>Nobody stands for any other agent.</summary>
    internal AgentRef Actor { get; }

    /// <summary>Null stands for any value.</summary>
    internal object? Value { get; }

    /// <summary>For the protocol's own action: proposes it under a handler's number.</summary>
    internal Action<ProposalSink, int>? Propose { get; }

    /// <summary>The preference with which the protocol proposes its own action, if it has one.</summary>
    internal object? Preference { get; private init; }

    internal bool IsOwn => Propose is not null;

    internal bool Repeats { get; private init; }

    /// <summary>This action by this agent.</summary>
    public static ActionPattern By<TAction>(AgentRef actor, TAction action) where TAction : struct => Of<TAction>(Named(actor), action);

    /// <summary>Any action of the type by this agent.</summary>
    public static ActionPattern By<TAction>(AgentRef actor) where TAction : struct => Of<TAction>(Named(actor), null);

    /// <summary>This action by any other agent.</summary>
    public static ActionPattern Any<TAction>(TAction action) where TAction : struct => Of<TAction>(default, action);

    /// <summary>Any action of the type by any other agent.</summary>
    public static ActionPattern Any<TAction>() where TAction : struct => Of<TAction>(default, null);

    /// <summary>An action that the protocol itself proposes in the state that the transition leaves.</summary>
    public static ActionPattern Own<TAction>(TAction action, int? preference = null) where TAction : struct =>
        Proposing(action, preference, (sink, handler) => sink.Add(handler, in action, preference, ReadOnlySpan<AgentRef>.Empty));

    /// <summary>An action that the protocol itself proposes, with a preference of the system's semiring.</summary>
    public static ActionPattern Own<TAction, TPreference>(TAction action, TPreference preference)
        where TAction : struct where TPreference : struct, ISemiring<TPreference> =>
        Proposing(action, preference, (sink, handler) => sink.AddValued(handler, in action, preference, ReadOnlySpan<AgentRef>.Empty));

    /// <summary>Any number of such actions in the tick, none included.</summary>
    public ActionPattern ZeroOrMore() => new(Type, CreateKind, Actor, Value, Propose) { Preference = Preference, Repeats = true };

    /// <summary>A short form such as <c>first: Move(North)</c> or <c>anyone: Move(_)*</c>.</summary>
    public override string ToString() => Show(Value is null ? null : PrintedValue.Describe(Value));

    /// <summary>The short form as checkpoints of format 1 hold it.</summary>
    internal string ToBareString() => Show(Value is null ? null : PrintedValue.Parse(Value), ValueStyle.Bare);

    /// <summary>Whether the actions of a letter match this.</summary>
    internal bool Covers(Letter other) =>
        Type == other.Type && IsOwn == other.IsOwn && (Actor.IsNone || Actor == other.Actor) && (Value is null || HasValue(other.Value));

    internal bool IsSameAs(ActionPattern other) =>
        Type == other.Type && IsOwn == other.IsOwn && Actor == other.Actor && HasValue(other.Value);

    /// <summary>
    /// The actions of others match as their type's <c>Equals</c> says. The protocol's own are handed to its resources, which see every
    /// field, so two of them are one only if their contents are.
    /// </summary>
    internal bool HasValue(object? other) => Equals(Value, other) && (!IsOwn || ValueSnapshot.AreEqual(Value, other));

    static ActionPattern Of<TAction>(AgentRef actor, object? value) where TAction : struct =>
        new(typeof(TAction), KindOf<TAction>, actor, value, propose: null);

    static ActionPattern Proposing<TAction>(TAction action, object? preference, Action<ProposalSink, int> propose) where TAction : struct =>
        new(typeof(TAction), KindOf<TAction>, default, action, propose) { Preference = preference };

    static ActionKind<TAction> KindOf<TAction>(bool isOwn, object[] values) where TAction : struct => new(isOwn, values);

    string Show(StateValue? action, ValueStyle style = ValueStyle.Short)
    {
        string who = Actor.IsNone ? "anyone" : Actor.ToString();
        string what = action?.ToActionString(style) ?? $"{Type.Name}(_)";
        return (IsOwn ? what : $"{who}: {what}") + (Repeats ? "*" : "");
    }

    static AgentRef Named(AgentRef actor) =>
        actor.IsNone ? throw new ArgumentException("A pattern names an agent that is null. Create the agent first, or use Any.") : actor;
}
