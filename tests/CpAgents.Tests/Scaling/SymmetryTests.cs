using CpAgents.Examples;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Scaling;

public sealed class SymmetryTests
{
    static readonly CheckOptions Symmetric = new() { Symmetry = true, Threads = 2 };

    [Theory]
    [InlineData(1, 12)]
    [InlineData(3, 80)]
    [InlineData(5, 314)]
    public void CommitIsReducedInFull(int n, int states)
    {
        (CheckResult reduced, CheckResult plain) = (Checker.Check(() => new Commit(n), Symmetric), Checker.Check(() => new Commit(n)));
        Assert.Equal((states, plain.Depth, Results.Verdicts(plain)), (reduced.States, reduced.Depth, Results.Verdicts(reduced)));
        Assert.Empty(reduced.Coverage.ActionsNeverTaken);
    }

    [Fact]
    public void TwentyParticipantsCommit()
    {
        CheckResult result = Checker.Check(() => new Commit(20), Symmetric);
        Assert.Equal((Verdict.Holds, 61), (result.Verdict, result["AllCommitted"].Trace!.Steps.Count));
    }

    [Fact]
    public void CopiesOfRandomSystemsAgreeWithThePlainSearchAndWithNaiveOrbits()
    {
        int compared = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            Strategy strategy = seed % 2 == 0 ? Strategy.Interleaved : (Strategy)(seed / 2 % 4);
            int copies = strategy == Strategy.Interleaved && seed % 3 == 0 ? 3 : 2;
            if (strategy != Strategy.Interleaved && SystemSpecs.FromSeed(seed).Agents.Length > 2) continue;
            if (Checker.Check(() =>
                new RandomCopies(seed), new() { Strategy = strategy, MaxStates = copies == 3 ? 9 : 16, Threads = 1 }).IsComplete)
                compared += AssertAgrees(() => new RandomCopies(seed, copies), strategy);
        }

        Assert.InRange(compared, 15, 120);
    }

    [Theory]
    [InlineData(Strategy.Interleaved)]
    [InlineData(Strategy.All)]
    [InlineData(Strategy.Maximal)]
    public void HandlesAndCompanionsMoveWithTheirAgents(Strategy strategy) =>
        Assert.Equal(2, AssertAgrees(() => new Queueing(3), strategy) + AssertAgrees(() => new Fleet(2, 2, 2), strategy));

    [Fact]
    public void ResultsDoNotDependOnThreadsOrOnHowMuchIsRechecked() => Assert.Equal(
        Agreement.Print(Checker.Check(() => new Queueing(4), Symmetric)),
        Agreement.Print(Checker.Check(() => new Queueing(4), Symmetric with { Threads = 1, RecheckEveryStep = true })));

    [Fact]
    public void AFaultNamesTheAgentThatHasItInTheTrace()
    {
        ModelFault fault = Checker.Check(() => new Queueing(4, Flaw.Overflow), Symmetric).Fault!;
        Assert.Equal(Checker.Check(() => new Queueing(4, Flaw.Overflow)).Fault!.Trace!.Steps.Count, fault.Trace!.Steps.Count);
        Assert.Equal("clients[3]", fault.Agent);
    }

    [Theory]
    [InlineData(nameof(Flaw.Rounds), "clients[0].rounds is 2, but clients[1].rounds is 1")]
    [InlineData(nameof(Flaw.Period), "clients[0] has the period 1, but clients[2] has 2")]
    [InlineData(nameof(Flaw.Wiring), "clients[1] is connected to turnstile, but clients[0] is not")]
    [InlineData(nameof(Flaw.Favourite), "turnstile.favourite is clients[1]")]
    [InlineData(nameof(Flaw.Unknown), "turnstile.known is [clients[1], ")]
    [InlineData(nameof(Flaw.Index), "actor.Index")]
    [InlineData(nameof(Flaw.Property), "Greedy changes its value")]
    [InlineData(nameof(Flaw.Twice), "clients[0] twice")]
    [InlineData(nameof(Flaw.Stranger), "does not hold")]
    public void AFalseClaimIsRefusedByName(string flaw, string expected)
    {
        foreach (int n in (int[])[3, 6])
            Assert.Contains(expected, Results.Refusal(() => new Queueing(n, Enum.Parse<Flaw>(flaw)), Symmetric));
    }

    [Fact]
    public void StateThatCannotMoveWithItsAgentIsPointedOut()
    {
        Assert.Contains("If floor.tiles is indexed by actor.Index, make it a PerAgent",
            Results.Refusal(() => new IndexedWarehouse(), Symmetric));
        Assert.Contains("rovers[1] is not connected to batteries[0]",
            Results.Refusal(() => new IndexedWarehouse(withBatteries: false), Symmetric));
        Assert.Contains("hub.Partners[spiders[0]] has no counterpart", Results.Refusal(() => new PartlyCovered(), Symmetric));
    }

    [Fact]
    public void UnsoundMixesAreRefused()
    {
        Assert.Contains("declares no interchangeable agents", Results.Refusal(() => new Philosophers(), Symmetric));
        Assert.Contains("cannot judge Ends", Results.Refusal(() => new LiveLock(), Symmetric));
        Assert.Contains("declared order", Results.Refusal(() => new Queueing(2), Symmetric with { Order = ActionOrder.Declared }));
        Assert.Equal(80, Checker.Check(() => new Commit(), Symmetric with { Order = ActionOrder.Declared }).States);
    }

    /// <summary>
    /// Gives 1 if the system is small enough to compare. Each trace is replayed on the unreduced system before it is handed out.
    /// </summary>
    static int AssertAgrees(Func<SystemBase> factory, Strategy strategy)
    {
        CheckResult plain = Checker.Check(factory, new() { Strategy = strategy, MaxStates = 800, Threads = 1 });
        if (!plain.IsComplete) return 0;
        CheckResult reduced = Checker.Check(factory, Symmetric with { Strategy = strategy });
        Assert.Equal((new Orbits(factory()).Count(strategy), Results.Verdicts(plain)), (reduced.States, Results.Verdicts(reduced)));
        Assert.Equal(plain.Coverage.ActionsNeverTaken, reduced.Coverage.ActionsNeverTaken);
        return 1;
    }
}
