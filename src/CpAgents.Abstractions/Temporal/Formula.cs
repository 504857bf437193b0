using System.Runtime.CompilerServices;

namespace CpAgents;

/// <summary>
/// A formula of linear temporal logic over a system's states and actions. It is judged at a point of a run: a state, with the tick
/// that leaves it. A property's formula must hold at the first point of every fair run.
/// </summary>
public sealed partial class Formula
{
    Formula(Connective connective, Formula? left = null, Formula? right = null, int? bound = null)
    {
        Connective = connective;
        Left = left;
        Right = right;
        Bound = bound;
    }

    /// <summary>Holds everywhere.</summary>
    public static Formula True { get; } = new(Connective.True);

    /// <summary>Holds nowhere.</summary>
    public static Formula False { get; } = new(Connective.Not, True);

    internal Connective Connective { get; }

    internal Formula? Left { get; }

    internal Formula? Right { get; }

    /// <summary>For <see cref="Connective.Until"/>: the most ticks to wait, if there is a limit.</summary>
    internal int? Bound { get; }

    internal Func<bool>? Predicate { get; private init; }

    internal string? Text { get; private init; }

    internal ActionTest? Test { get; private init; }

    /// <summary>If this is a leads-to: its left side.</summary>
    internal Formula? Trigger { get; private init; }

    /// <summary>If this is a leads-to: its right side.</summary>
    internal Formula? Response { get; private init; }

    /// <summary>If this is a leads-to: the most ticks to wait, if there is a limit.</summary>
    int? ResponseBound { get; init; }

    internal Fairness[] Assumptions { get; private init; } = [];

    /// <summary>Holds where <paramref name="formula"/> does not.</summary>
    public static Formula operator !(Formula formula) => new(Connective.Not, Given(formula));

    /// <summary>Holds where both do.</summary>
    public static Formula operator &(Formula left, Formula right) => new(Connective.And, Given(left), Given(right));

    /// <summary>Holds where either does.</summary>
    public static Formula operator |(Formula left, Formula right) => new(Connective.Or, Given(left), Given(right));

    /// <summary>Holds in the states in which a predicate is true.</summary>
    /// <param name="predicate">Reads the system's agents, and changes nothing.</param>
    /// <param name="text">What reports call it. The default is its source.</param>
    public static Formula State(Func<bool> predicate, [CallerArgumentExpression(nameof(predicate))] string? text = null)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        text = string.Join(' ', (text ?? "a predicate").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (text.StartsWith("() => ", StringComparison.Ordinal)) text = text[6..];
        return new(Connective.State) { Predicate = predicate, Text = text };
    }

    /// <summary>Holds where the coming tick takes any action of an agent.</summary>
    public static Formula Taken(AgentRef actor) => new(Connective.Action) { Test = ActionTest.By(actor) };

    /// <summary>Holds where the coming tick takes an action of a type by an agent.</summary>
    /// <param name="actor">The agent.</param>
    /// <param name="where">Narrows the actions. It must depend on nothing but the action.</param>
    public static Formula Taken<TAction>(AgentRef actor, Func<TAction, bool>? where = null) where TAction : struct =>
        new(Connective.Action) { Test = ActionTest.By(actor, where) };

    /// <summary>Holds where the coming tick takes an action of a type by any agent.</summary>
    /// <param name="where">Narrows the actions. It must depend on nothing but the action.</param>
    public static Formula Taken<TAction>(Func<TAction, bool>? where = null) where TAction : struct =>
        new(Connective.Action) { Test = ActionTest.ByAnyone(where) };

    /// <summary>Holds where the formula of every item does.</summary>
    public static Formula ForAll<T>(IEnumerable<T> items, Func<T, Formula> formula) => Join(Connective.And, items, formula) ?? True;

    /// <summary>Holds where the formula of some item does.</summary>
    public static Formula Exists<T>(IEnumerable<T> items, Func<T, Formula> formula) => Join(Connective.Or, items, formula) ?? False;

    /// <summary>Holds where this does not, or <paramref name="consequence"/> does. A check reports it if this never holds.</summary>
    public Formula Implies(Formula consequence) => !this | consequence;

    /// <summary>Judges this formula only on the runs that are fair in these ways, besides those that the system assumes.</summary>
    /// <remarks>
    /// It applies to a property's whole formula, or to a part that is joined to the rest by <c>&amp;</c> or <see cref="ForAll"/>.
    /// </remarks>
    public Formula Assuming(params IEnumerable<Fairness> fairness) =>
        new(Connective.Assuming, this) { Assumptions = Fairness.Given(fairness) };

    static Formula Given(Formula formula, [CallerArgumentExpression(nameof(formula))] string? name = null) =>
        formula ?? throw new ArgumentNullException(name, "A part of a formula is null.");

    static Formula? Join<T>(Connective connective, IEnumerable<T> items, Func<T, Formula> formula)
    {
        ArgumentNullException.ThrowIfNull(items);
        ArgumentNullException.ThrowIfNull(formula);
        Formula[] parts = [.. items.Select(item => Given(formula(item), nameof(formula)))];
        return parts.Length == 0 ? null : Balanced(parts);

        Formula Balanced(ReadOnlySpan<Formula> some) =>
            some.Length == 1 ? some[0] : new(connective, Balanced(some[..(some.Length / 2)]), Balanced(some[(some.Length / 2)..]));
    }
}

/// <summary>The operators in which every formula is kept.</summary>
enum Connective
{
    True,
    State,
    Action,
    Not,
    And,
    Or,
    Next,
    Until,
    Assuming,
}
