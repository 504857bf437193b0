using static CpAgents.Formula;

namespace CpAgents.Tests.Liveness;

enum Spelling
{
    LeadsTo, Implies, Or, OrReversed, NotEventually, Next, Until, Bounded, Invariant, InForAll, Nested, Unless, Both, Temporal, AtStart,
}

/// <summary>Says in many ways that a position leads to position 0, on a wheel of three.</summary>
[AgentSystem]
sealed partial class Spelt(Spelling spelling, int position)
{
    readonly Wheel wheel = new(3);

    [Temporal]
    Formula Claim => spelling switch
    {
        Spelling.LeadsTo => P.LeadsTo(Q),
        Spelling.Implies => Always(P.Implies(Eventually(Q))),
        Spelling.Or => Always(!P | Eventually(Q)),
        Spelling.OrReversed => Always(Eventually(Q) | !P),
        Spelling.NotEventually => !Eventually(P & Always(!Q)),
        Spelling.Next => Always(P.Implies(Next(Q))),
        Spelling.Until => Always(P.Implies(P.Until(Q))),
        Spelling.Bounded => Always(P.Implies(Eventually(Q, within: 1)), within: 9),
        Spelling.Invariant => Always(P.Implies(!Q)),
        Spelling.InForAll => Always(ForAll([1, 2], ticks => P.Implies(Eventually(Q, ticks)))),
        Spelling.Nested => Always(Taken(wheel).Implies(P.Implies(Eventually(Q)))),
        Spelling.Unless => Always(State(() => wheel.Position != position, "elsewhere") | Next(Q)),
        Spelling.Both => Always(Next(Q) | !P | !Taken(wheel)),
        Spelling.Temporal => Always(Eventually(P)).Implies(Always(Eventually(Q))),
        _ => Next(Next(P)).Implies(Eventually(Q)) & P.Implies(Eventually(Q)),
    };

    Formula P => State(() => wheel.Position == position, "p");

    Formula Q => State(() => wheel.Position == 0, "q");
}

public class VacuityTests
{
    [Theory]
    [InlineData(nameof(Spelling.LeadsTo), "p")]
    [InlineData(nameof(Spelling.Implies), "p")]
    [InlineData(nameof(Spelling.Or), "p")]
    [InlineData(nameof(Spelling.OrReversed), "p")]
    [InlineData(nameof(Spelling.NotEventually), "p")]
    [InlineData(nameof(Spelling.Next), "p")]
    [InlineData(nameof(Spelling.Until), "p")]
    [InlineData(nameof(Spelling.Bounded), "p")]
    [InlineData(nameof(Spelling.Invariant), "p")]
    [InlineData(nameof(Spelling.InForAll), "p")]
    [InlineData(nameof(Spelling.Nested), "p")]
    [InlineData(nameof(Spelling.Unless), "not (elsewhere)")]
    [InlineData(nameof(Spelling.Both), "(p) and (any action by wheel)")]
    [InlineData(nameof(Spelling.Temporal), "not (eventually (not (eventually (p)))), at the start")]
    public void ATriggerIsReportedHoweverItIsSpeltAndOnlyIfItIsNeverTrue(string spelling, string trigger)
    {
        Assert.Equal([trigger], TriggersNeverTrue(Enum.Parse<Spelling>(spelling), position: 3));
        Assert.Empty(TriggersNeverTrue(Enum.Parse<Spelling>(spelling), position: 2));
    }

    [Theory]
    [InlineData(0, "next (next (p)), at the start")]
    [InlineData(2, "p, at the start")]
    public void ATriggerUnderNoTemporalOperatorCountsOnlyAtTheStart(int position, string trigger) =>
        Assert.Equal([trigger], TriggersNeverTrue(Spelling.AtStart, position));

    static IEnumerable<string> TriggersNeverTrue(Spelling spelling, int position)
    {
        CheckResult result = Checker.Check(() => new Spelt(spelling, position), new() { Threads = 1 });
        Assert.Equal(Verdict.Holds, result.Verdict);
        return result.Coverage.TriggersNeverTrue.Select(found => found.Trigger);
    }
}
