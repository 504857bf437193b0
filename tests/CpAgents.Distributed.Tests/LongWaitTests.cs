namespace CpAgents.Distributed.Tests;

readonly record struct Pass;

/// <summary>Starts in any lane. In one it waits without end, in one it waits long in vain, and in the others it is served.</summary>
[Agent]
sealed partial class Queuer(int endlessLane, int vainLane)
{
    public const int Lanes = 200;

    int lane;
    int waited;

    [Initial] void Enter(Choice choose) => lane = choose.Below(Lanes);

    [Proposes] void Decide(Proposals propose) => propose.Add(new Pass());

    [TickStart]
    void Wait()
    {
        if (lane == endlessLane || (lane == vainLane && waited < 40)) waited++;
    }

    [Action] Reaction Go(Pass pass) => lane == endlessLane || lane == vainLane ? Reaction.Refuse("it must wait") : Reaction.Accept;
}

[AgentSystem]
sealed partial class Tollgate(int endless = 0, int vain = 1)
{
    readonly Queuer queuer = new(endless, vain);
}

public sealed class LongWaitTests
{
    [Theory]
    [InlineData("tollgate endless=3 vain=150", Verdict.Inconclusive)]
    [InlineData("tollgate endless=150 vain=3", Verdict.Violated)]
    public void OnlyTheFirstLongWaitCountsOnAnyNumberOfWorkers(string model, Verdict expected)
    {
        var options = new CheckOptions { MaxStates = Queuer.Lanes };
        Assert.Equal(expected, Samples.Plain(model, options)["Deadlock"].Verdict);
        Assert.All([1, 2, 3, 5], workers => Assert.Equal(expected, MockCluster.Check(workers, model, options)["Deadlock"].Verdict));
    }
}
