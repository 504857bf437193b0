using CpAgents.Tests.Liveness;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Simulation;

/// <summary>Simulation against probabilities that are computed from the naive reference's transitions.</summary>
public class DrawTests
{
    [Fact]
    public void EverySuccessorHasTheProbabilityThatTheReferenceGivesIt()
    {
        foreach (ReferenceGraph graph in Graphs(50_000).Take(40).Concat(Graphs(60_000).Where(graph => graph.Spec.Chooses).Take(40)))
        {
            TableSystem system = graph.Spec.Create();
            var tick = new Tick(new(SystemDescription.Of(() => system)),
                TickSettings.For(SystemDescription.Of(graph.Spec.Create), graph.Options), 1 << 20);
            tick.Initialize();
            List<ulong[]> states = [tick.Successors[0].ToArray()];
            HashSet<World> seen = [];
            var distribution = new SuccessorDistribution(tick);
            for (int i = 0; i < states.Count; i++)
            {
                Dictionary<World, double> exact = Exact(graph, Read(states[i]));
                distribution.List(states[i]);
                Assert.Equal(exact.Count, distribution.Count);
                for (int next = 0; next < distribution.Count; next++)
                {
                    double share = distribution.Totals.IsEmpty
                        ? 1.0 / distribution.Count
                        : (distribution.Totals[next] - (next == 0 ? 0 : distribution.Totals[next - 1])) / distribution.Totals[^1];
                    Assert.Equal(exact[Read(distribution[next])], share, 1e-9);
                    if (seen.Add(Read(distribution[next]))) states.Add(distribution[next].ToArray());
                }
            }

            World Read(ReadOnlySpan<ulong> state)
            {
                tick.System.LoadAll(state);
                return new((int)tick.System.Layout.Phase(new(state)), [.. system.Agents.Select(agent => agent.Value)]);
            }
        }
    }

    [Fact]
    public void EstimatesAgreeWithExactProbabilities()
    {
        const int Ticks = 4, Runs = 3000;
        int uncertain = 0, covered = 0;
        foreach (ReferenceGraph graph in Graphs(70_000).Where(graph => graph.InitialStates.Count() == 1).Take(60))
        {
            SimulationResult result = Simulator.Run(graph.Spec.Create,
                Options(graph) with { Ticks = Ticks, Runs = Runs, Seed = graph.Spec.Agents[0].Seed });
            foreach (PropertyEstimate estimate in result.Properties)
            {
                bool Decides(World state) =>
                    estimate.Name == "Done" ? graph.Spec.Patterns[3].Matches(state.Values) : graph.Decides(estimate.Name, state);
                Dictionary<World, double> open = new() { [graph.States[0]] = 1 };
                for (int tick = 0; tick < Ticks; tick++)
                {
                    open = open.Where(at => !Decides(at.Key))
                        .SelectMany(at => Exact(graph, at.Key).DefaultIfEmpty(new(at.Key, 1)),
                            (at, next) => (next.Key, Share: at.Value * next.Value))
                        .GroupBy(next => next.Key).ToDictionary(ways => ways.Key, ways => ways.Sum(way => way.Share));
                }

                double never = Math.Min(1, open.Where(at => !Decides(at.Key)).Sum(at => at.Value)),
                    exact = estimate.Name is "Goal" or "Done" ? 1 - never : never;
                Assert.Equal(exact, estimate.Probability, 1e-9 + (4.5 * Math.Sqrt(exact * (1 - exact) / Runs)));
                if (exact is <= 0.01 or >= 0.99) continue;
                uncertain++;
                if (estimate.Low <= exact && exact <= estimate.High) covered++;
            }
        }

        Assert.True(uncertain > 30 && covered > 0.85 * uncertain, $"{covered} of {uncertain} intervals hold the exact value.");
    }

    [Theory]
    [InlineData(SimulationScheduler.Uniform)]
    [InlineData(SimulationScheduler.RandomOrder)]
    public void EveryTraceIsARunThatTheSearchHasAndShowsWhatItClaims(SimulationScheduler scheduler)
    {
        foreach (ReferenceGraph graph in Graphs(80_000)
            .Where(graph => scheduler == SimulationScheduler.Uniform || graph.Options.Strategy <= Strategy.Interleaved).Take(120))
        {
            SimulationOptions options = Options(graph) with { Ticks = 25, Scheduler = scheduler };
            SimulationResult result = Simulator.Run(graph.Spec.Create, options);
            World[] states = graph.AssertIsRun(result.Trace!);
            foreach (string name in (string[])["Deadlock", "Safe", "Bad"])
            {
                int first = Array.FindIndex(states, state => graph.Decides(name, state));
                Assert.Equal(first < 0 ? null : first, result[name].Trace?.Steps.Count);
                Assert.Equal(first < 0 ? Verdict.Inconclusive : Verdict.Violated, result[name].Verdict);
            }

            Simulation<TableSystem> stepped = Simulator.Start(graph.Spec.Create, options);
            foreach (TraceStep step in result.Trace!.Steps)
            {
                Assert.True(stepped.Step());
                Assert.Equal(step.ToString(), stepped.LastStep!.ToString());
                Assert.Equal(states[stepped.Ticks].Values, stepped.System.Agents.Select(agent => agent.Value));
            }
        }
    }

    [Fact]
    public void OnARunThatEndsAFormulaHoldsExactlyIfTheReferenceSaysSo()
    {
        var random = new Random(1);
        int ended = 0;
        foreach (ReferenceGraph graph in FormulaSystem.Graphs(90_000, 3, 300)
            .Where(graph => graph.States.Any(state => !graph.Successors(state).Any())).Take(15))
        {
            for (int seed = 0; seed < 12; seed++)
            {
                Ltl ltl = Ltl.Draw(random, graph, 1 + random.Next(3));
                SimulationResult result = Simulator.Run(() => new FormulaSystem(graph.Spec, ltl, [], []),
                    Options(graph) with { Seed = seed });
                if (result.Trace!.LoopStart is null || new NaiveLtl(ltl) is not { Guesses: <= 6 } naive) continue;
                Assert.Equal(naive.IsBroken(graph, [], result.Trace) ? 0 : 1, result["Claim"].Successes);
                ended++;
            }
        }

        Assert.InRange(ended, 30, 180);
    }

    static IEnumerable<ReferenceGraph> Graphs(int seed) => FormulaSystem.Graphs(seed, 2, 600);

    static SimulationOptions Options(ReferenceGraph graph) =>
        new() { Strategy = graph.Options.Strategy, Order = graph.Options.Order, Seed = 7 };

    static Dictionary<World, double> Exact(ReferenceGraph graph, World state)
    {
        static double Weight(Transition way, bool ofStart) =>
            way.Picks.Where(pick => pick.Site == Site.TickStart == ofStart).Aggregate(1.0, (weight, pick) => weight * pick.Probability);

        var starts = graph.Transitions(state).GroupBy(way => string.Join(' ', way.Picks.Where(pick => pick.Site == Site.TickStart)))
            .ToArray();
        Dictionary<World, double> shares = [];
        foreach (IGrouping<string, Transition> start in starts)
        {
            var distributions = start.GroupBy(way => string.Join(' ', way.Deeds))
                .Select(option => option.GroupBy(way => way.Target)
                    .Select(ways => (ways.Key, Share: ways.Sum(way => Weight(way, false)) / option.Sum(way => Weight(way, false))))
                        .ToArray())
                .DistinctBy(distribution =>
                    string.Join(' ', distribution.Select(next => $"{next.Key} {next.Share:F9}").Order(StringComparer.Ordinal))).ToArray();
            double each = Weight(start.First(), true) / starts.Sum(other => Weight(other.First(), true)) / distributions.Length;
            foreach ((World next, double share) in distributions.SelectMany(distribution => distribution))
                shares[next] = shares.GetValueOrDefault(next) + (each * share);
        }

        return shares;
    }
}
