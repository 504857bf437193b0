using System.Runtime.CompilerServices;

namespace CpAgents;

// The operators that look ahead.
public sealed partial class Formula
{
    /// <summary>Holds where <paramref name="formula"/> holds one tick later.</summary>
    public static Formula Next(Formula formula) => new(Connective.Next, Given(formula));

    /// <summary>Holds where <paramref name="formula"/> holds from now on.</summary>
    /// <param name="formula">What must last.</param>
    /// <param name="within">If given, it need last only through this many ticks.</param>
    public static Formula Always(Formula formula, int? within = null) => !Eventually(!formula, within);

    /// <summary>Holds where a predicate is true in every state from now on, or for <paramref name="within"/> ticks.</summary>
    public static Formula Always(Func<bool> predicate, int? within = null,
        [CallerArgumentExpression(nameof(predicate))] string? text = null) =>
        Always(State(predicate, text), within);

    /// <summary>Holds where <paramref name="formula"/> holds now or later.</summary>
    /// <param name="formula">What must come.</param>
    /// <param name="within">If given, it must come after at most this many ticks.</param>
    public static Formula Eventually(Formula formula, int? within = null) => True.Until(formula, within);

    /// <summary>Holds where a predicate is true now or later, after at most <paramref name="within"/> ticks if that is given.</summary>
    public static Formula Eventually(Func<bool> predicate, int? within = null,
        [CallerArgumentExpression(nameof(predicate))] string? text = null) =>
        Eventually(State(predicate, text), within);

    /// <summary>Holds where <paramref name="goal"/> holds now or later, and this holds at every point before that.</summary>
    /// <param name="goal">What must come.</param>
    /// <param name="within">If given, it must come after at most this many ticks.</param>
    public Formula Until(Formula goal, int? within = null)
    {
        if (within < 0) throw new ArgumentException(FormattableString.Invariant($"A bound must be 0 or more ticks, not {within}."));
        return new(Connective.Until, this, Given(goal), within);
    }

    /// <summary>As <see cref="Until"/>, but <paramref name="goal"/> need never come if this holds forever.</summary>
    public Formula WeakUntil(Formula goal) => Given(goal).Releases(this | goal);

    /// <summary>Holds where <paramref name="held"/> holds up to and including the first point at which this does, or forever.</summary>
    public Formula Releases(Formula held) => !(!this).Until(!held);

    /// <summary>Whenever this holds, <paramref name="response"/> holds then or later. A check reports it if this never holds.</summary>
    /// <param name="response">What must follow.</param>
    /// <param name="within">If given, it must follow after at most this many ticks.</param>
    public Formula LeadsTo(Formula response, int? within = null) => new(Connective.Not, Eventually(this & !Eventually(response, within)))
    {
        Trigger = this,
        Response = response,
        ResponseBound = within,
    };

    /// <summary>
    /// Whenever this holds, a predicate is true then or later, after at most <paramref name="within"/> ticks if that is given.
    /// </summary>
    public Formula LeadsTo(Func<bool> response, int? within = null, [CallerArgumentExpression(nameof(response))] string? text = null) =>
        LeadsTo(State(response, text), within);
}
