using CpAgents.Examples;
using CpAgents.Tests.Faults;
using CpAgents.Tests.Reference;
using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Limits;

public sealed class SizeLimitTests
{
    static readonly string[] DecidedByOneState = ["Safe", "Bad", "Goal"];

    public static TheoryData<CheckOptions> WrongOptions { get; } =
    [
        new CheckOptions { MaxStates = 0 }, new CheckOptions { MaxDepth = -1 },
        new CheckOptions { Threads = 0 }, new CheckOptions { Best = -1 },
        new CheckOptions { MemoryLimit = 0 }, new CheckOptions { Timeout = TimeSpan.FromSeconds(-1) },
        new CheckOptions { Strategy = (Strategy)9 }, new CheckOptions { Order = (ActionOrder)9 },
    ];

    [Theory]
    [InlineData(1, StopReason.StateLimit, 1)]
    [InlineData(287, StopReason.StateLimit, 287)]
    [InlineData(288, StopReason.None, 288)]
    [InlineData(289, StopReason.None, 288)]
    public void TheStateLimitIsExact(long limit, StopReason reason, long states)
    {
        CheckResult result = Checker.Check(() => new Commit(3), new() { MaxStates = limit });
        Assert.Equal((reason, states, reason == StopReason.None),
            (result.StopReason, result.States, result["Consistent"].Verdict == Verdict.Holds));
    }

    [Theory]
    [InlineData(0, StopReason.DepthLimit, 0)]
    [InlineData(9, StopReason.DepthLimit, 9)]
    [InlineData(10, StopReason.None, 10)]
    [InlineData(11, StopReason.None, 10)]
    public void TheDepthLimitIsExact(int limit, StopReason reason, int depth)
    {
        CheckResult result = Checker.Check(() => new Commit(3), new() { MaxDepth = limit });
        Assert.Equal((reason, depth), (result.StopReason, result.Depth));
        Assert.Equal(reason == StopReason.None ? Verdict.Holds : Verdict.Inconclusive, result["AllCommitted"].Verdict);
    }

    [Fact]
    public void ALimitedSearchOfARandomSystemSaysAllThatItSawAndNoMore()
    {
        for (int seed = 1000; seed < 1030; seed++)
        {
            var graph = new ReferenceGraph(SystemSpecs.FromSeed(seed), order: ActionOrder.Declared);
            for (int depth = 0; depth <= Math.Min(graph.Depth, 3); depth++)
            {
                CheckResult result = Check(graph, graph.Options with { MaxDepth = depth }, depth == graph.Depth);
                Assert.Equal(graph.States.Count(state => graph.Distance(state) <= depth), result.States);
                Assert.All(DecidedByOneState, name => Assert.Equal(graph.Judge(name).Steps <= depth, result[name].Trace is not null));
            }

            foreach (int limit in new[] { graph.States.Count / 2, graph.States.Count - 1, graph.States.Count }.Where(limit => limit > 0))
                Assert.Equal(limit, Check(graph, graph.Options with { MaxStates = limit }, limit == graph.States.Count).States);
        }

        static CheckResult Check(ReferenceGraph graph, CheckOptions options, bool isComplete)
        {
            CheckResult result = Checker.Check(graph.Spec.Create, options with { Threads = 1 });
            Assert.Equal(isComplete, result.IsComplete);
            foreach (PropertyResult property in result.Properties.Where(property => isComplete || property.Verdict != Verdict.Inconclusive))
            {
                Assert.Equal(graph.Judge(property.Name).Verdict, property.Verdict);
                Assert.True(isComplete || property.Trace is not null, $"{property} needed the rest.");
            }

            return result;
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void AnyMemoryLimitGivesTheRightResultOrNone(int threads)
    {
        HashSet<StopReason> reasons = [];
        for (long limit = 1; limit < 4 << 20; limit += limit < 2000 ? 500 : limit / 3)
        {
            long most = 0;
            CheckResult result = Checker.Check(() => new Commit(5),
                new() { MemoryLimit = limit, Threads = threads, Progress = new Listener(progress => most = progress.Memory) });

            reasons.Add(result.StopReason);
            Assert.InRange(result.States, result.IsComplete ? 8832 : 0, 8832);
            Assert.Equal(result.IsComplete ? Verdict.Holds : Verdict.Inconclusive, result["Consistent"].Verdict);
            Assert.NotEqual(Verdict.Violated, result.Verdict);
            Assert.InRange(most, 0, limit);
        }

        Assert.Equal([StopReason.None, StopReason.MemoryLimit], reasons.Order());
    }

    [Fact]
    public void ASingleTickThatOutgrowsTheMemoryEndsTheSearch()
    {
        CheckResult result =
            Checker.Check(() => new Stage([.. Enumerable.Range(0, 50).Select(_ => new Counter())]), new() { MemoryLimit = 4 << 20 });
        Assert.Equal((StopReason.MemoryLimit, Verdict.Inconclusive), (result.StopReason, result.Verdict));
    }

    [Fact]
    public void AViolationThatWasFoundOutlivesTheMemoryLimit()
    {
        CheckResult result = Strings.Check((name, count) => (name, count) == ("Calm", 3) ? 1 : 0, new() { MemoryLimit = 200_000 }, Endless);
        Assert.Equal((StopReason.MemoryLimit, 3), (result.StopReason, result["Calm"].Trace?.Steps.Count));
    }

    [Fact]
    public void FailFastStopsAtTheSamePlaceOnAnyNumberOfThreads()
    {
        static CheckResult Check(int threads) => Checker.Check(() => new Philosophers(11), new() { FailFast = true, Threads = threads });
        Assert.Equal(11, Check(1)["Deadlock"].Trace!.Steps.Count);
        Assert.Equal(Agreement.Print(Check(1)), Agreement.Print(Check(3)));
    }

    [Fact]
    public void FailFastEndsAnEndlessSearchAndLeavesTheRestOpen()
    {
        CheckResult result = Strings.Check((name, count) => (name, count) == ("Calm", 3) ? 1 : 0, new() { FailFast = true }, Endless);
        Assert.Equal((StopReason.Found, Verdict.Violated, Verdict.Inconclusive),
            (result.StopReason, result.Verdict, result["Drifts"].Verdict));
    }

    [Fact]
    public void ALongWaitIsNotFollowedAnewFromEachOfItsStates()
    {
        const int Wait = 5000;
        long calls = 0;
        CheckResult result = Strings.Check((_, _) => (int)(Interlocked.Increment(ref calls) * 0),
            new() { Threads = 1, RecheckEveryStep = true }, () => new Stage(new Waiter(Wait), new Echo()));

        Assert.Equal((Wait + 1, Verdict.Holds), (result.States, result.Verdict));
        Assert.InRange(calls, Wait, 20 * Wait);
    }

    [Fact]
    public void ALongVainWaitIsADeadlockFromItsStart() =>
        Assert.Empty(Checker.Check(() => new Stage(new Waiter(5000, everActs: false)))["Deadlock"].Trace!.Steps);

    [Theory]
    [InlineData(StopReason.StateLimit)]
    [InlineData(StopReason.DepthLimit)]
    [InlineData(StopReason.MemoryLimit)]
    public void AnEndlessWaitEndsAtTheLimitWithNoVerdict(StopReason reason)
    {
        CheckResult result = Checker.Check(() => new Stage(new Waiter(long.MaxValue)), reason switch
        {
            StopReason.StateLimit => new() { MaxStates = 100 },
            StopReason.DepthLimit => new() { MaxDepth = 100, MemoryLimit = 4 << 20 },
            _ => new() { MemoryLimit = 1 << 20 },
        });
        Assert.Equal((reason, Verdict.Inconclusive), (result.StopReason, result.Verdict));
    }

    [Theory]
    [MemberData(nameof(WrongOptions), DisableDiscoveryEnumeration = true)]
    public void AnOptionOutOfRangeIsRefused(CheckOptions options) =>
        Assert.Throws<ArgumentException>(() => Checker.Check(() => new Stage(), options));

    static PuppetShow Endless() => new(int.MaxValue);
}
