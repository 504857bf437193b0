using CpAgents.Tests.Limits;
using static CpAgents.Formula;

namespace CpAgents.Tests.Liveness;

enum Large { Phases, SomeRecurs, SomeLeadsTo, Chain, BrokenChain, AlwaysAssumed, Parity, Doubled, Explosive }

[AgentSystem]
sealed partial class LargeClaim(Large which)
{
    readonly RingWalker walker = new();

    [Temporal]
    Formula Claim => which switch
    {
        Large.Phases => At(0).LeadsTo(Range(26).Reverse().Aggregate(Phase(26), (rest, i) => Phase(i).WeakUntil(rest))),
        Large.SomeRecurs => Exists(Range(40), i => Always(Eventually(At(i)))),
        Large.SomeLeadsTo => Exists(Range(30), i => At(i).LeadsTo(At(32 + i))),
        Large.Chain => Relay(30).Implies(At(0).LeadsTo(At(60))),
        Large.BrokenChain => Relay(29).Implies(At(0).LeadsTo(At(60))),
        Large.AlwaysAssumed => Always(Relay(30).Implies(At(0).LeadsTo(At(60)))),
        Large.Parity => Always(Eventually(Range(64).Aggregate(False, (odd, i) => (odd & !At(i)) | (!odd & At(i))))),
        Large.Doubled => Range(64).Aggregate(Always(Eventually(Phase(0))), (claim, _) => claim & claim),

        // The automaton must choose for each part which side it will make true, and nothing holds in the long run that would help.
        _ => !(ForAll(Range(40), i => Next(!At(i)) | Next(Next(!At(i)))) & Next(Next(Next(False)))) & Eventually(At(1)),
    };

    [Eventually] bool Passes => walker.At == (which == Large.Explosive ? 3 : 0);

    static IEnumerable<int> Range(int count) => Enumerable.Range(0, count);

    Formula Relay(int count) => ForAll(Range(count), i => At(2 * i).LeadsTo(At((2 * i) + 2)));

    Formula At(int place) => State(() => walker.At == place);

    Formula Phase(int phase) => State(() => walker.At / 2 == phase);
}

/// <summary>The memory limit is far too small for an automaton or a product that is exponential in the formula.</summary>
public class LargeFormulaTests
{
    static readonly CheckOptions Small = new() { MemoryLimit = 32 << 20, Threads = 1 };

    public static TheoryData<string> Forms => [.. Enum.GetNames<Premise>()];

    [Theory]
    [MemberData(nameof(Forms))]
    public void ManyAssumptionsOfOneFormDoNotExplode(string form)
    {
        foreach (Consequence then in Enum.GetValues<Consequence>())
        {
            CheckResult result = Checker.Check(() => new Premises(Enum.Parse<Premise>(form), 16, then), Small);
            Verdict expected = then == Consequence.Absurd ? Verdict.Violated : Verdict.Holds;
            Assert.Equal((then, StopReason.None, expected), (then, result.StopReason, result.Verdict));
        }
    }

    [Theory]
    [InlineData(nameof(Large.Phases), Verdict.Holds)]
    [InlineData(nameof(Large.SomeRecurs), Verdict.Holds)]
    [InlineData(nameof(Large.SomeLeadsTo), Verdict.Holds)]
    [InlineData(nameof(Large.Chain), Verdict.Holds)]
    [InlineData(nameof(Large.BrokenChain), Verdict.Violated)]
    [InlineData(nameof(Large.AlwaysAssumed), Verdict.Holds)]
    [InlineData(nameof(Large.Parity), Verdict.Holds)]
    [InlineData(nameof(Large.Doubled), Verdict.Holds)]
    public void ALargeFormulaDoesNotExplode(string which, Verdict verdict)
    {
        CheckResult result = Checker.Check(() => new LargeClaim(Enum.Parse<Large>(which)), Small);
        Assert.Equal((StopReason.None, verdict), (result.StopReason, result.Verdict));
    }

    [Fact]
    public void TheTextOfAFormulaIsWholeUnlessItIsVeryLong()
    {
        Formula p = State(() => true, "p"), q = State(() => true, "q");
        Assert.Equal("((p) leads to (next (q)) within 2) or ((p) until (eventually (q) within 1))",
            (p.LeadsTo(Next(q), within: 2) | p.Until(Eventually(q, within: 1))).ToString());
        string text = p.LeadsTo(Enumerable.Range(0, 100).Aggregate(q, (rest, _) => p.WeakUntil(rest))).ToString();
        Assert.Equal((10_004, true), (text.Length, text.EndsWith(" ...", StringComparison.Ordinal)));
    }

    [Fact]
    public void AnAutomatonThatExplodesShowsProgressCanBeCancelledAndHidesNoOtherViolation()
    {
        using var cancel = new CancellationTokenSource();
        HashSet<long> counts = [];
        var listener = new Listener(progress =>
        {
            if (progress.Phase == "building the automaton" && counts.Add(progress.States) && counts.Count == 2) cancel.Cancel();
        });
        var options = new CheckOptions { Cancellation = cancel.Token, Progress = listener, Threads = 1 };
        Assert.Equal(Verdict.Violated, Checker.Check(() => new LargeClaim(Large.BrokenChain), Small).Verdict);
        CheckResult result = Checker.Check(() => new LargeClaim(Large.Explosive), options);
        Assert.Equal((StopReason.Cancelled, Verdict.Violated, Verdict.Violated),
            (result.StopReason, result["Claim"].Verdict, result["Passes"].Verdict));
    }

    [Fact]
    public void AFormulaThatRunsOutOfMemoryHidesNoOtherViolation()
    {
        CheckResult result = Checker.Check(() => new Deadlines(), new() { MemoryLimit = 4 << 20, Threads = 1 });
        Assert.Equal((StopReason.MemoryLimit, Verdict.Inconclusive, Verdict.Violated),
            (result.StopReason, result["Far"].Verdict, result["Passes"].Verdict));
    }
}

[AgentSystem]
sealed partial class Deadlines
{
    readonly RingWalker walker = new();

    [Temporal] Formula Far => Always(() => walker.At < 64, within: 1_000_000);

    [Eventually] bool Passes => walker.At == 3;
}
