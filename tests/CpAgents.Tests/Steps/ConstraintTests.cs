using CpAgents.Tests.Scaling;

namespace CpAgents.Tests.Steps;

public sealed class ConstraintTests
{
    [Fact]
    public void AStateBeyondIsJudgedButNotCounted()
    {
        CheckResult result = Checker.Check(() => new EndlessTrip());
        Assert.Equal((5, 4, true), (result.States, result.Depth, result.IsComplete));
        Assert.Equal(["IsShort: cut the search", "IsSane: cut nothing"], result.Constraints.Select(constraint => constraint.ToString()));
        Assert.Equal((Verdict.Holds, Verdict.Holds), (result["Deadlock"].Verdict, result["StaysSmall"].Verdict));
        Assert.Equal(5, result["AtFive"].Trace!.Steps.Count);
        Assert.Empty(result.Assumptions);
    }

    [Fact]
    public void WhatLiesBeyondLeavesAVerdictOpenAndSaysWhy()
    {
        CheckResult result = Checker.Check(() => new EndlessTrip());
        Assert.Equal(Verdict.Holds, result["Near"].Verdict);
        Assert.All((string[])["Far", "Impossible", "CanGoFar"], name =>
        {
            Assert.Equal(Verdict.Inconclusive, result[name].Verdict);
            Assert.Contains("constraint", result[name].Explanation, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void TheVerdictNamesTheConstraintsThatCut()
    {
        Assert.Contains("All properties hold within IsLow.", Checker.Check(() => new Dial(9, 3)).ToString(), StringComparison.Ordinal);
        string uncut = Checker.Check(() => new Dial(9)).ToString();
        Assert.Contains("IsLow: cut nothing", uncut, StringComparison.Ordinal);
        Assert.Contains("All properties hold.", uncut, StringComparison.Ordinal);
    }

    [Fact]
    public void AnActionThatLeadsToACutStateIsStillEnabled()
    {
        CheckResult result = Checker.Check(() => new IdleTrip());
        Assert.Equal((Verdict.Violated, Verdict.Inconclusive), (result["Unfair"].Verdict, result["Fair"].Verdict));
    }

    [Fact]
    public void AWaitIsNotFollowedPastAConstraint()
    {
        CheckResult result = Checker.Check(() => new Night(40));
        Assert.Equal((40, Verdict.Holds), (result.States, result.Verdict));
    }

    [Fact]
    public void AConstraintThatLeavesNothingIsAFault() => Assert.Equal("IsDark", Checker.Check(() => new Night(0)).Fault?.Member);

    [Fact]
    public void FindStaysWithinTheConstraintsAndIsThenIncomplete()
    {
        FindResult found = Checker.Find(() => new EndlessTrip(), trip => trip.Meter.Count > 2, count: 9);
        Assert.Equal((2, false), (found.Matches.Count, found.IsComplete));
    }

    [Fact]
    public void SimulationIgnoresConstraints()
    {
        SimulationResult result = Simulator.Run(() => new EndlessTrip(), new() { Ticks = 10 });
        Assert.Equal(1, result["Far"].Successes);
        Assert.DoesNotContain(result.Properties, property => property.Kind == PropertyKind.Constraint);
    }

    [Fact]
    public void SymmetryKeepsTheVerdictsOfASymmetricConstraint()
    {
        CheckResult plain = Checker.Check(() => new Convoy());
        CheckResult reduced = Checker.Check(() => new Convoy(), new() { Symmetry = true });
        Assert.Equal((27, 10), (plain.States, reduced.States));
        Assert.Equal(Results.Verdicts(plain), Results.Verdicts(reduced));
        Assert.Equal(4, reduced["Spread"].Trace!.Steps.Count);
        Assert.Empty(reduced.Assumptions);
    }

    [Fact]
    public void SymmetryRefusesAConstraintThatTellsAgentsApart() =>
        Assert.Contains("IsNear", Results.Refusal(() => new Convoy(isFair: false), new() { Symmetry = true }), StringComparison.Ordinal);
}
