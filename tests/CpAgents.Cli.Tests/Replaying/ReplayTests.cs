using CpAgents.Cli.Tests.Specimens;
using CpAgents.Examples;

namespace CpAgents.Cli.Tests;

public sealed class ReplayTests : ShellTests
{
    [Theory]
    [InlineData("dials bad=2", "Bad", "", 1, "Bad is still violated: true after 2 ticks.")]
    [InlineData("dials bad=2", "Good", "bad=1", 1, "Good is still violated: false after 1 tick.")]
    [InlineData("dials bad=2", "Bad", "bad=3", 0, "The run can still happen, but Bad is false in every state of it.")]
    [InlineData("dials bad=2", "Bad", "jamAt=1", 0, "At tick 1: dial Turn is refused by dial: it is jammed (Dials.cs:")]
    [InlineData("dials bad=2", "Bad", "quitAt=1", 0, "At tick 1: dial does not propose Turn; it proposes nothing.")]
    [InlineData("dials bad=2", "Bad", "stride=4", 0, "first differs at tick 0, after which dial.Value is 0, and was 1.")]
    [InlineData("dials jamAt=2", "Deadlock", "", 1, "refused by dial: it is jammed")]
    [InlineData("dials jamAt=2", "Deadlock", "jamAt=1", 1, "nothing can happen after 1 tick")]
    [InlineData("dials jamAt=2", "Deadlock", "mayRest=true", 0, "after it, dial Rest can happen")]
    [InlineData("dials jamAt=2", "Deadlock", "quitAt=2", 0, "nobody proposes")]
    [InlineData("dials jamAt=2", "Home", "", 1, "out of reach after 1 tick")]
    [InlineData("dials jamAt=2 stride=2 size=6", "Home", "jamAt=4", 1, "out of reach")]
    [InlineData("dials jamAt=2", "Home", "jamAt=-1", 0, "Home can still be reached")]
    [InlineData("dials goal=7", "Goal", "", 1, "loops from tick 0")]
    [InlineData("dials goal=7", "Goal", "size=5", 1, "tick 19 dial Turn")]
    [InlineData("dials goal=7", "Goal", "size=9", 0, "Goal is now true after 7 ticks.")]
    [InlineData("dials goal=7", "Goal", "jamAt=2 hatesIdling=true", 1, "in a run that ends after 2 ticks")]
    [InlineData("dials mayRest=true", "Goal", "fair=true", 0, "it is not a fair run")]
    [InlineData("dials quitAt=0 hatesIdling=true", "Goal", "hatesIdling=false", 1, "loops from tick 0")]
    [InlineData("dials quitAt=0 hatesIdling=true", "Goal", "quitAt=-1", 0, "The run no longer ends after 0 ticks: dial Turn can happen.")]
    [InlineData("dials within=2", "Returns", "", 1, "Returns is still violated")]
    [InlineData("dials within=1", "Returns", "jamAt=3", 1, "false for a run of 3 ticks")]
    [InlineData("dials within=2", "Returns", "within=3", 0, "Returns is true of it")]
    [InlineData("dials mayRest=true", "KeepsTurning", "", 1, "KeepsTurning is still violated")]
    [InlineData("dials", "Two", "", 0, "still reaches Two")]
    [InlineData("dials", "Two", "stride=4", 1, "no longer reaches Two")]
    [InlineData("dials size=20", "fault", "", 2, "Fault: dial.Value")]
    [InlineData("dials size=20", "fault", "size=10", 0, "The fault is gone.")]
    [InlineData("coins startsAnyhow=true", "Streak", "", 1, "coins[0].Place chose 1")]
    [InlineData("coins", "Streak", "bias=1", 1, "still violated")]
    [InlineData("coins", "Streak", "startsAnyhow=true", 1, "still violated")]
    [InlineData("coins", "Streak", "bias=0", 0, "first differs at tick 0")]
    [InlineData("crossing", "BothEmpty", "protocol=true", 0, "The violation of BothEmpty is gone. At tick")]
    [InlineData("crossing", "BothEmpty", "period=2", 0, "At tick 1: robots[1] is not due")]
    [InlineData("philosophers n=3", "Deadlock", "n=4", 0, "philosophers[2] Take to forks[3] can happen")]
    public void ASavedTraceIsJudgedOnTodaysCode(string then, string property, string now, int code, string expected)
    {
        Shell.Run($"check {then.Replace(" ", " --set ", StringComparison.Ordinal)} --out @");
        string changes = string.Concat(now.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(set => " --set " + set));
        Printed replay = Shell.Run($"replay @{property}.trace.json{changes}");
        Assert.Contains(expected, replay.Flat);
        Assert.Equal(code, replay.Code);
    }

    [Fact]
    public void ReplayAgreesWithTheCheckOfTheChangedModel()
    {
        var random = new Random(7);
        int reproduced = 0, gone = 0;
        for (int round = 0; round < 60; round++)
        {
            Func<SystemBase> then = RandomDials(random), now = RandomDials(random);
            CheckResult before = Checker.Check(then, new() { Threads = 1 }), after = Checker.Check(now, new() { Threads = 1 });
            foreach (PropertyResult property in before.Properties.Where(property =>
                property is { Verdict: Verdict.Violated, Trace: not null }))
            {
                string path = Shell.PathOf("trace.json");
                before.SaveTrace(property.Name, path);
                ReplayResult same = Checker.Replay(then, path), changed = Checker.Replay(now, path);
                Assert.Equal((ReplayOutcome.Reproduced, null), (same.Outcome, same.DiffersAt));
                Assert.Contains(changed.Outcome, after[property.Name].Verdict == Verdict.Holds ? [ReplayOutcome.Gone]
                    : (ReplayOutcome[])[ReplayOutcome.Gone, ReplayOutcome.Reproduced]);
                if (changed.Outcome == ReplayOutcome.Gone) gone++;
                else reproduced++;
            }
        }

        Assert.True(reproduced > 20 && gone > 20, $"{reproduced} reproduced, {gone} gone");
    }

    [Theory]
    [InlineData("simulate coins --set count=40 --set startsAnyhow=true --scheduler random-order --ticks 5", "run", 0)]
    [InlineData("simulate crossing --ticks 40 --seed 3", "run", 0)]
    [InlineData("simulate warehouse --runs 50 --strategy maximal --order declared", "Deadlock", 1)]
    [InlineData("simulate coins --runs 50", "Streak", 1)]
    public void ASimulatedRunReplays(string line, string name, int code)
    {
        Shell.Run(line + " --out @");
        Printed replay = Shell.Run($"replay @{name}.trace.json --json");
        Assert.Equal((code, "null"), (replay.Code, replay.Json.GetProperty("differsAt").GetRawText()));
    }

    [Fact]
    public void ATraceThatCannotBeJudgedIsNotCalledGone()
    {
        Shell.Run("check dials --set jamAt=2 --out @");
        string path = Shell.PathOf("Home.trace.json");
        Assert.Equal(ReplayOutcome.Inconclusive, Checker.Replay(() => new Dials(), path, new() { MaxStates = 1 }).Outcome);
        Assert.Equal(3, Shell.Run("replay @Home.trace.json", cancellation: new(canceled: true)).Code);
        Assert.Contains("not of Commit", Assert.Throws<InvalidDataException>(() => Checker.Replay(() => new Commit(), path)).Message);
    }

    [Fact]
    public void ALogThatCanGoTooManyWaysIsAllowedOrUndecided()
    {
        string all = $"[{string.Join(',', Enumerable.Range(0, 20).Select(coin => $"\"coins[{coin}] Toss\""))}]\n";
        Shell.Write("log", all);
        Assert.Equal(0, Shell.Run("replay @log --model coins --set count=20").Code);
        Shell.Write("log", all + "[\"coins[0] Toss\", \"coins[0] Toss\"]");
        Assert.Equal(3, Shell.Run("replay @log --model coins --set count=20").Code);
    }

    [Fact]
    public void OneLineFailsATestWithTheTrace()
    {
        Assert.Equal(288, Checker.Check(() => new Commit()).AssertHolds().States);
        string message = Assert.Throws<CheckFailedException>(() => Checker.Check(() => new Philosophers(2)).AssertHolds()).Message;
        Assert.Contains("forks[0]: taken false -> true", message);
        Assert.Contains("the fork is taken", message);
        Assert.Contains("Inconclusive",
            Assert.Throws<CheckFailedException>(() => Checker.Check(() => new Commit(), new() { MaxStates = 5 }).AssertHolds()).Message);
        Assert.Contains("Fault:",
            Assert.Throws<CheckFailedException>(() => Checker.Check(() => new Dials(size: 20)).AssertHolds()).Message);
    }

    [Fact]
    public void OneLineMakesATraceARegressionTest()
    {
        string path = Shell.PathOf("livelock.trace.json");
        Checker.Check(() => new Crossing()).SaveTrace("BothEmpty", path);
        Assert.Equal(ReplayOutcome.Gone, Checker.Replay(() => new Crossing(protocol: true), path).AssertPasses().Outcome);
        Assert.Contains("Level 1 -> 0",
            Assert.Throws<CheckFailedException>(() => Checker.Replay(() => new Crossing(), path).AssertPasses()).Message);
        Assert.Contains("does not say which parameters", Shell.Run("replay @livelock.trace.json").Refusal());
        Assert.Equal(1, Shell.Run("replay @livelock.trace.json --model crossing").Code);
    }

    /// <summary>The real tick is the reference for trying one clique on its own, and for what an explanation calls kept.</summary>
    [Theory]
    [InlineData("warehouse robots=3 size=3")]
    [InlineData("crossing protocol=true distance=2")]
    [InlineData("crossing period=2 distance=1")]
    [InlineData("coins count=2")]
    [InlineData("team strength=2")]
    public void FollowingACliqueGivesWhatTheTickGives(string model)
    {
        var random = new Random(11);
        ModelBinding binding = ModelBinding.Bind(Shell.Models, model.Split(' ')[0], [.. model.Split(' ')[1..].Select(ModelBinding.Split)]);
        foreach (TickSettings settings in from strategy in Enum.GetValues<Strategy>()
                                          from best in (int[])[0, 1]
                                          from order in Enum.GetValues<ActionOrder>()
                                          select new TickSettings(strategy, best, order))
        {
            var stepper = new Stepper(new(SystemDescription.Of(binding.Factory)), settings, 64 << 20);
            ulong[] state = stepper.Initial()[0].State;
            for (int step = 0; step < 10; step++)
            {
                List<TickResult> results = stepper.ResultsFrom(state);
                Assert.Equal(results.SelectMany(result => result.Actions).Select(Stepper.Text).ToHashSet(),
                    new Explainer(stepper).Explain(state).Proposals.Where(proposal => proposal.Fate == ProposalFate.Kept)
                        .Select(proposal => proposal.Action.ToString()).ToHashSet());
                if (results.Count == 0) break;
                TickResult taken = results[random.Next(results.Count)];
                AssertFollows(stepper, state, taken.Actions, results);
                IEnumerable<BoundAction> offered = stepper.ProposalsIn(state).Select(proposal => proposal.Action);
                AssertFollows(stepper, state, [.. offered.OrderBy(_ => random.Next()).Take(random.Next(4))], results);
                state = taken.State;
            }
        }
    }

    static void AssertFollows(Stepper stepper, ulong[] state, BoundAction[] clique, List<TickResult> results)
    {
        SavedAction[] actions = [.. clique.Select(TraceBuilder.Describe).Select(action =>
            new SavedAction(action.Actor, new(action.ToStringWithoutActor().Split(" to ")[0]), [.. action.Targets]))];
        var tick = new SavedTick("", actions, []);
        var follower = new RunFollower(stepper, "", isLog: true);
        follower.Names.RequireKnown(tick);
        Followed followed = follower.Follow(tick, state);
        Assert.Equal(results.Where(result => result.Actions.ToHashSet().SetEquals(clique)).Select(result => string.Join(' ', result.State))
            .ToHashSet(),
            followed.Results.Select(result => string.Join(' ', result.State)).ToHashSet());
        if (followed.Results.Count == 0) Assert.DoesNotContain("keeps it", followed.Why());
    }

    static Func<SystemBase> RandomDials(Random random)
    {
        int[] numbers = [random.Next(2, 6), random.Next(1, 3), random.Next(-4, 4), random.Next(-6, 4), random.Next(-3, 4), random.Next(5),
            random.Next(1, 5)];
        bool[] flags = [random.Next(2) == 0, random.Next(2) == 0, random.Next(2) == 0];
        return () => new Dials(numbers[0], numbers[1], numbers[2], numbers[3], flags[0], flags[1], flags[2], numbers[4], numbers[5],
            numbers[6]);
    }
}
