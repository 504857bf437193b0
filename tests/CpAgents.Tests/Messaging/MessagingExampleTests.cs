using CpAgents.Examples.BitProtocol;
using CpAgents.Examples.Consensus;
using CpAgents.Examples.TaskSharing;

namespace CpAgents.Tests.Messaging;

public sealed class MessagingExampleTests
{
    [Fact]
    public void PaxosHasThePublishedCount() => AssertProved(() => new Paxos(), states: 16_668);

    [Fact]
    public void TheAlternatingBitHasThePublishedCountAndRefinesTheHandover() => AssertProved(() => new AlternatingBit(), states: 240);

    [Fact]
    public void UnderWeakFairnessEveryMessageMayBeLost()
    {
        CheckResult result = Checker.Check(() => new AlternatingBit(strong: false));
        Assert.Equal(Verdict.Violated, result["WhatIsSentArrives"].Verdict);
        Assert.Equal(Verdict.Holds, result["RefinesTheHandover"].Verdict);
    }

    [Fact]
    public void TheFleetDoesEachTaskOnce() => AssertProved(() => new Errands(), states: 23_230);

    [Fact]
    public void AnImpatientDispatcherHasATaskDoneTwice() =>
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Errands(tasks: 1, impatient: true))["ATaskIsDoneTwice"].Verdict);

    static void AssertProved(Func<SystemBase> factory, long states)
    {
        CheckResult result = Checker.Check(factory, new() { Strict = true });
        result.AssertHolds();
        Assert.Equal(states, result.States);
    }
}
