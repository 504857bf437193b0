namespace CpAgents;

/// <summary>
/// Rules out the runs that neglect some actions forever. Actions are <em>enabled</em> in a state if one of them is in a clique that
/// the strategy keeps there. Weak fairness: if from some point on they are enabled in every state, one is taken again and again.
/// Strong fairness: if they are enabled again and again, one is taken again and again.
/// </summary>
public sealed class Fairness
{
    Fairness(ActionTest test, bool isStrong)
    {
        Test = test;
        IsStrong = isStrong;
    }

    internal ActionTest Test { get; }

    internal bool IsStrong { get; }

    /// <summary>Weak fairness for the actions of an agent, taken together.</summary>
    public static Fairness Weak(AgentRef actor) => new(ActionTest.By(actor), isStrong: false);

    /// <summary>Weak fairness for an agent's actions of a type, or for those of them that <paramref name="where"/> picks.</summary>
    public static Fairness Weak<TAction>(AgentRef actor, Func<TAction, bool>? where = null) where TAction : struct =>
        new(ActionTest.By(actor, where), isStrong: false);

    /// <summary>
    /// Weak fairness for all agents' actions of a type, taken together, or for those that <paramref name="where"/> picks.
    /// </summary>
    public static Fairness Weak<TAction>(Func<TAction, bool>? where = null) where TAction : struct =>
        new(ActionTest.ByAnyone(where), isStrong: false);

    /// <summary>Strong fairness for the actions of an agent, taken together.</summary>
    public static Fairness Strong(AgentRef actor) => new(ActionTest.By(actor), isStrong: true);

    /// <summary>Strong fairness for an agent's actions of a type, or for those of them that <paramref name="where"/> picks.</summary>
    public static Fairness Strong<TAction>(AgentRef actor, Func<TAction, bool>? where = null) where TAction : struct =>
        new(ActionTest.By(actor, where), isStrong: true);

    /// <summary>
    /// Strong fairness for all agents' actions of a type, taken together, or for those that <paramref name="where"/> picks.
    /// </summary>
    public static Fairness Strong<TAction>(Func<TAction, bool>? where = null) where TAction : struct =>
        new(ActionTest.ByAnyone(where), isStrong: true);

    /// <summary>A form such as <c>weak fairness for Take by philosophers[0]</c>.</summary>
    public override string ToString() => $"{(IsStrong ? "strong" : "weak")} fairness for {Test}";

    internal static Fairness[] Given(IEnumerable<Fairness> fairness)
    {
        ArgumentNullException.ThrowIfNull(fairness);
        return [.. fairness.Select(one => one ?? throw new ArgumentNullException(nameof(fairness), "A fairness is null."))];
    }
}
