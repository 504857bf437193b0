using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Liveness;

public class RandomFormulaTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(10_000)]
    public void RandomFormulasUnderRandomFairnessAgreeWithAnIndependentEvaluator(int seed)
    {
        var random = new Random(seed);
        int broken = 0, kept = 0, savedByFairness = 0;
        foreach (ReferenceGraph graph in FormulaSystem.Graphs(seed, 3, 150).Take(60))
        {
            for (int round = 0; round < 6; round++)
            {
                Ltl ltl = Ltl.Draw(random, graph, 1 + (round % 3));
                if (round == 0) ltl = new(Op.Always, new(Op.Eventually, ltl));
                var naive = new NaiveLtl(ltl);
                if (naive.Guesses > 5) continue;
                Fair[] fairness = [.. Enumerable.Range(0, random.Next(5))
                    .Select(_ => new Fair(Ltl.DrawDeeds(random, graph.Spec), random.Next(2) == 0))];
                int split = random.Next(fairness.Length + 1);
                CheckResult result = Checker.Check(() => new FormulaSystem(graph.Spec, ltl, [.. fairness[..split]], [.. fairness[split..]]),
                    graph.Options with { Threads = 1 });

                string context = $"{ltl} under {string.Join<Fair>(", ", fairness)}: {result.Fault}\n{graph.Spec}";
                bool isBroken = naive.IsBroken(graph, fairness);
                Assert.True(result["Claim"].Verdict == (isBroken ? Verdict.Violated : Verdict.Holds), context);
                Assert.True(!isBroken || naive.IsBroken(graph, fairness, result["Claim"].Trace!), context);
                Assert.True(result["Done"].Verdict == (new NaiveLtl(Done(graph)).IsBroken(graph, fairness[..split])
                    ? Verdict.Violated : Verdict.Holds), context);
                (broken, kept) = isBroken ? (broken + 1, kept) : (broken, kept + 1);
                if (!isBroken && naive.IsBroken(graph, [])) savedByFairness++;
            }
        }

        Assert.True(broken > 50 && kept > 50 && savedByFairness > 2, $"The cases are lopsided: {broken}, {kept}, {savedByFairness}.");
    }

    [Fact]
    public void TheLassoOfEventuallyIsAsShortAsAnyAndATrapAsNearAsAny()
    {
        foreach (ReferenceGraph graph in FormulaSystem.Graphs(20_000, 4, 2000).Take(120))
        {
            CheckResult result = Checker.Check(() => new FormulaSystem(graph.Spec, new(Op.Is), [], []), graph.Options with { Threads = 1 });
            bool Avoids(World state) => !graph.Spec.Patterns[3].Matches(state.Values);
            int? shortest = Distances(graph, graph.InitialStates, Avoids).Min(stem => !graph.Successors(stem.Key).Any() ? stem.Value
                : Distances(graph, graph.Successors(stem.Key), Avoids).TryGetValue(stem.Key, out int back)
                    ? stem.Value + 1 + back
                    : (int?)null);
            Assert.Equal(shortest, result["Done"].Trace?.Steps.Count);

            World? trap = graph.States.FirstOrDefault(state => !graph.Closure([state], _ => true)
                .Any(later => graph.Decides("Goal", later)));
            Assert.Equal(trap is null ? Verdict.Holds : Verdict.Violated, result["Home"].Verdict);
            if (trap is null) continue;
            World last = graph.AssertIsRun(result["Home"].Trace!)[^1];
            Assert.Equal(graph.Distance(trap), result["Home"].Trace!.Steps.Count);
            Assert.DoesNotContain(graph.Closure([last], _ => true), later => graph.Decides("Goal", later));
        }
    }

    [Fact]
    public void ACutSearchFindsOnlyRealCounterexamplesAndNeverSaysHolds()
    {
        var random = new Random(3);
        int found = 0;
        foreach (ReferenceGraph graph in FormulaSystem.Graphs(30_000, 6, 150).Take(60))
        {
            Ltl ltl = Ltl.Draw(random, graph, 1);
            Fair[] fairness = [new(Ltl.DrawDeeds(random, graph.Spec), random.Next(2) == 0)];
            CheckResult result = Checker.Check(() => new FormulaSystem(graph.Spec, ltl, [.. fairness], []),
                graph.Options with { MaxStates = graph.States.Count - 2 });
            Assert.Equal(StopReason.StateLimit, result.StopReason);
            Assert.DoesNotContain(Verdict.Holds, new[] { result["Claim"].Verdict, result["Done"].Verdict, result["Home"].Verdict });
            Assert.True(result["Claim"].Trace is not { } lasso || new NaiveLtl(ltl).IsBroken(graph, fairness, lasso));
            if (result["Home"].Trace is { } trap)
                Assert.DoesNotContain(graph.Closure([graph.AssertIsRun(trap)[^1]], _ => true), later => graph.Decides("Goal", later));
            if (result["Claim"].Verdict == Verdict.Violated) found++;
        }

        Assert.InRange(found, 5, 60);
    }

    static Ltl Done(ReferenceGraph graph) => new(Op.Eventually, graph.Spec.Patterns[3].Terms.Aggregate(
        new Ltl(Op.Not, new(Op.Is, Value: -1)), (all, term) => new(Op.And, all, new(Op.Is, Agent: term.Agent, Value: term.Value))));

    static Dictionary<World, int> Distances(ReferenceGraph graph, IEnumerable<World> from, Func<World, bool> passes)
    {
        Dictionary<World, int> distances = from.Where(passes).ToDictionary(state => state, _ => 0);
        for (Queue<World> open = new(distances.Keys); open.TryDequeue(out World? state);)
        {
            foreach (World next in graph.Successors(state).Where(next => passes(next) && distances.TryAdd(next, distances[state] + 1)))
                open.Enqueue(next);
        }

        return distances;
    }
}
