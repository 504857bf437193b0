using static CpAgents.Formula;

namespace CpAgents.Tests.Liveness;

/// <summary>The form of each of many assumptions. See <see cref="Premises"/>.</summary>
enum Premise
{
    Recurs, Settles, Streett, RecursOrSettles, LeadsTo, LeadsToStrictly, LeadsToUnderOneAlways, ActionLeadsTo, Comes, Until, WeakUntil,
    ComesThenRecurs, LeadsToSettling, SettlesOnSteps, Starves, Mixed,
}

/// <summary>What follows from the assumptions, or does not.</summary>
enum Consequence
{
    /// <summary>The walker comes to the first two places again and again, which is true of every run.</summary>
    Laps,

    /// <summary>The first assumption.</summary>
    First,

    /// <summary>All assumptions, as one claim.</summary>
    All,

    /// <summary>Nothing does, so any run that meets the assumptions is a counterexample.</summary>
    Absurd,
}

readonly record struct Stride(int By);

/// <summary>Goes round a ring of 64 places, by one or two at a time.</summary>
[Agent]
sealed partial class RingWalker
{
    [Bounded(0, 63)] public int At { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(new Stride(1));
        propose.Add(new Stride(2));
    }

    [Action] void Go(Stride stride) => At = (At + stride.By) % 64;
}

/// <summary>A formula with many assumptions of one form. A plain automaton for it is exponential in their number.</summary>
[AgentSystem]
sealed partial class Premises(Premise form = Premise.Streett, int n = 10, Consequence then = Consequence.Laps)
{
    readonly RingWalker walker = new();

    [Temporal]
    Formula Claim => Assumed.Implies(then switch
    {
        Consequence.Laps => Always(Eventually(() => walker.At < 2)),
        Consequence.First => One(form, 0),
        Consequence.All => Assumed,
        _ => False,
    });

    Formula Assumed => form == Premise.LeadsToUnderOneAlways
        ? Always(ForAll(Enumerable.Range(0, n), i => P(i).Implies(Eventually(Q(i)))))
        : ForAll(Enumerable.Range(0, n), i => One(form, i));

    // A run may pass each of these places or skip it. There are 30 pairs, and further ones repeat them.
    Formula P(int i) => State(() => walker.At == 2 + (i % 30));

    Formula Q(int i) => State(() => walker.At == 33 + (i % 30));

    Formula One(Premise premise, int i) => premise switch
    {
        Premise.Recurs => Always(Eventually(P(i))),
        Premise.Settles => Eventually(Always(!P(2 * i))),
        Premise.Streett => Always(Eventually(P(i))).Implies(Always(Eventually(Q(i)))),
        Premise.RecursOrSettles => Always(Eventually(P(i))).Implies(Eventually(Always(!Q(i) | Taken<Stride>(stride => stride.By == 1)))),
        Premise.LeadsTo or Premise.LeadsToUnderOneAlways => P(i).LeadsTo(Q(i)),
        Premise.LeadsToStrictly => P(i).LeadsTo(Next(Q(i))),
        Premise.ActionLeadsTo => (P(i) & Taken<Stride>(stride => stride.By == 1)).LeadsTo(Q(i) & Taken(walker)),
        Premise.Comes => Eventually(P(i)),
        Premise.Until => (!Q(i)).Until(P(i)),
        Premise.WeakUntil => (!Q(i)).WeakUntil(P(i)),
        Premise.ComesThenRecurs => Eventually(P(i)).Implies(Always(Eventually(Q(i)))),
        Premise.LeadsToSettling => P(i).LeadsTo(Always(!Q(2 * i))),
        Premise.SettlesOnSteps => Eventually(Always(P(i).Implies(Next(!P(i + 1))))),
        Premise.Starves => !P(i).LeadsTo(Q(2 * i)),
        _ => One((i % 3) switch { 0 => Premise.Streett, 1 => Premise.Settles, _ => Premise.LeadsTo }, i),
    };
}
