using CpAgents.Tests.Reference;
using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Engine;

public sealed class FindTests
{
    [Fact]
    public void FindGivesTheNearestMatchesOfRandomSystemsAlikeOnAnyNumberOfThreads()
    {
        for (int seed = 2000; seed < 2030; seed++)
        {
            var graph = new ReferenceGraph(SystemSpecs.FromSeed(seed), order: ActionOrder.Declared);
            var pattern = new Pattern([graph.Spec.Patterns[0].Terms[0]]);
            FindResult Find(int threads) =>
                Checker.Find(graph.Spec.Create, system => system.Matches(pattern), 7, graph.Options with { Threads = threads });

            FindResult found = Find(1);

            World[] ends = [.. found.Matches.Select(trace => graph.AssertIsRun(trace)[^1]).Distinct()];
            Assert.All(ends, end => Assert.True(pattern.Matches(end.Values)));
            Assert.Equal(graph.States.Where(state => pattern.Matches(state.Values)).Take(7).Select(graph.Distance),
                ends.Select(graph.Distance));
            Assert.Equal(ends.Select(graph.Distance), found.Matches.Select(trace => trace.Steps.Count));
            Assert.True(ends.Length == 7 || found.IsComplete);
            Assert.Equal(found.Matches.Select(Agreement.Print), Find(3).Matches.Select(Agreement.Print));
        }
    }

    [Fact]
    public void FindStopsInAnEndlessSystemOnceItHasEnough()
    {
        FindResult found = Checker.Find(() => new Stage(new Counter(int.MaxValue)), stage => ((Counter)stage.Agents[0]).Value % 10 == 3, 3);

        Assert.Equal(["3", "13", "23"], found.Matches.Select(Runs.Last));
        Assert.Equal((StopReason.Found, false), (found.StopReason, found.IsComplete));
    }

    [Fact]
    public void NoMatchWithinALimitIsNotComplete()
    {
        FindResult found = Checker.Find(() => new Stage(new Counter(9)), _ => false, 1, new() { MaxDepth = 8 });
        Assert.Equal((0, false, StopReason.DepthLimit), (found.Matches.Count, found.IsComplete, found.StopReason));
    }

    [Fact]
    public void APredicateThatThrowsIsAFault()
    {
        ModelFault fault = Checker.Find(() => new Stage(new Counter(9)), stage => 1 / (((Counter)stage.Agents[0]).Value - 4) > 1).Fault!;
        Assert.Equal(("The predicate", "4"), (fault.Member, Runs.Last(fault.Trace!)));
    }

    [Fact]
    public void ATraceListsTheFieldsThatEachTickChanged()
    {
        RunTrace run = Runs.All(() => new Stage(new Counter(2), new Tally(), new Tally()).Wire(0, 2))[2];

        Assert.Equal(["Agents[0].Value = 0", "Agents[1].count = 0", "Agents[2].count = 0"],
            run.InitialState.Select(field => field.ToString()));
        Assert.Equal(["Agents[0].Value: 1 -> 2", "Agents[2].count: 1 -> 2"], run.Steps[1].Changes.Select(change => change.ToString()));
        Assert.Equal((1, new Signal(0)), (run.Steps[1].Tick, (Signal)run.Steps[1].Actions[0].Value!));
    }
}
