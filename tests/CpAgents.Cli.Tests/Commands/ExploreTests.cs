using CpAgents.Cli.Tests.Specimens;

namespace CpAgents.Cli.Tests;

public sealed class ExploreTests : ShellTests
{
    [Fact]
    public void AWalkReachesADeadlockAndGoesBack()
    {
        string[] replies = Replies("philosophers --set n=2", "1", "2", "back", "trace");
        Assert.Contains("Tick 0 can be: 1 philosophers[0] Take to forks[0] 2 philosophers[1] Take to forks[1]", replies[0]);
        Assert.Contains("This is a deadlock.", replies[2]);
        Assert.Contains("refused by forks[1]: the fork is taken", replies[2]);
        Assert.Contains("Tick 1 can be:", replies[3]);
        Assert.DoesNotContain("tick 1", replies[4]);
    }

    [Fact]
    public void WhyNotAnswersForASetOfProposals()
    {
        string[] replies = Replies("warehouse", "why", "why not p5 p10", "why p1 p2", "why p2 p6", "why p3");
        Assert.Contains("p5 rovers[0] Charge(2): refused by", replies[1]);
        Assert.Contains("rule ShareTheCircuit forbids rovers[0] Charge(2) beside rovers[1] Charge(2)", replies[2]);
        Assert.Contains("at most one action of each agent", replies[3]);
        Assert.Contains("it composes, and the strategy keeps it", replies[4]);
        Assert.Contains("rovers[0] Move(South) is refused by floor", replies[5]);
    }

    [Fact]
    public void MistakesEndNothing()
    {
        string[] replies = Replies("dials", "bakc", "7", "back", "why p9", "save", "1");
        Assert.Contains("Did you mean back?", replies[1]);
        Assert.Contains("a number from 1 to 1", replies[2]);
        Assert.Contains("This is the start.", replies[3]);
        Assert.Contains("is no proposal", replies[4]);
        Assert.Contains("Name the file", replies[5]);
        Assert.Contains("Goal is reached here.", replies[6]);
    }

    [Fact]
    public void AFaultIsShownAndCanBeLeft()
    {
        string[] replies = Replies("dials --set size=20 --set stride=6", "1", "back");
        Assert.Contains("Fault: dial.Value", replies[1]);
        Assert.Contains("Tick 0 can be:", replies[2]);
    }

    [Fact]
    public void AWalkWithChoicesIsSavedAndReplays()
    {
        string[] replies = Replies("coins --set startsAnyhow=true", "2", "2", "2", "save " + Shell.PathOf("walk.json"));
        Assert.Contains("The first state can be: 1 coins[0].Place chose 0 2 coins[0].Place chose 1", replies[0]);
        Assert.Contains("Streak is violated here.", replies[3]);
        Assert.Contains("Heads 2 -> 3", Shell.Run("replay @walk.json --traces all").Flat);
    }

    string[] Replies(string model, params string[] lines)
    {
        Printed printed = Shell.Run("explore " + model, string.Join('\n', lines));
        Assert.Equal(0, printed.Code);
        return [.. printed.Output.Split("\n> ").Select(Shell.Flatten)];
    }
}
