using CpAgents.Examples;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Simulation;

public class SimulatorTests
{
    [Theory]
    [InlineData(SimulationScheduler.Uniform)]
    [InlineData(SimulationScheduler.RandomOrder)]
    public void ChoicesAreDrawnByWeightAmongTheAcceptedBranches(SimulationScheduler scheduler)
    {
        SimulationResult result = Simulator.Run(() => new Casino(), new() { Ticks = 2, Precision = 0.005, Scheduler = scheduler });
        Assert.Equal(38_415, result.Runs);
        Assert.All(result.Properties, estimate => Assert.InRange(estimate.High - estimate.Low, 0, 0.01));

        // The deadline of a 1 in the last state lies past the end of the run, and is not held against it.
        Assert.Equal([1, 4.0 / 9, 7.0 / 9, 1.0 / 3, 1, 5.0 / 9], result.Properties.Select(estimate => estimate.Probability),
            (a, b) => Math.Abs(a - b) < 0.01);
        MeasureEstimate total = Assert.Single(result.Measures);
        Assert.Equal(4, total.Mean, 0.025);
        Assert.Equal(Math.Sqrt(4.0 / 3), total.StandardDeviation, 0.02);
        Assert.Equal((2, 3, 4, 6, 6), (total.Minimum, total.Quantile(0.25), total.Quantile(0.5), total.Quantile(0.95), total.Maximum));
    }

    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(2, 0.04)]
    public void TheBuggyCrashesAsOftenAsAllItsPingsMiss(int pings, double exact)
    {
        PropertyEstimate safe = Simulator.Run(() => new Parking(pings: pings), new() { Runs = 20_000 })["Crash"];
        Assert.Equal(1 - exact, safe.Probability, 0.01);
        Assert.Contains(safe.Trace!.Steps[^1].Changes, change => change.Field == "HasCrashed");
    }

    [Fact]
    public void ASeedGivesTheSameResultOnAnyNumberOfThreadsWithOrWithoutCaches()
    {
        static string Print(SimulationOptions options)
        {
            SimulationResult result = Simulator.Run(() => new Parking(), options with { Runs = 9000, Ticks = 12 });
            return string.Concat(
                result.Properties.Select(estimate => $"{estimate.Successes} {estimate.FailedRun} {Agreement.Print(estimate.Trace)}"))
                + $"{result.Runs} {result.Measures[0].Mean:R} {result.Measures[0].High:R}";
        }

        SimulationOptions[] alike = [new() { Threads = 1 }, new() { Threads = 3 }, new() { RecheckEveryStep = true },
            new() { Threads = 4, MemoryLimit = 600_000 }];
        Assert.Single(alike.Select(Print).Distinct());
        Assert.NotEqual(Print(new()), Print(new() { Seed = 1 }));
    }

    [Fact]
    public void ASeedKeepsItsRun()
    {
        Simulation<Casino> run = Simulator.Start(() => new Casino(), new() { Seed = 42 });
        Assert.Equal("21213232111221212111", string.Concat(Enumerable.Range(0, 20).Select(_ => run.Step() ? run.System.Caster.Last : 0)));
    }

    [Fact]
    public void ASimulationNeverSaysHolds()
    {
        SimulationResult result = Simulator.Run(() => new Crossing(protocol: true), new() { Runs = 50 });
        Assert.All(result.Properties,
            estimate => Assert.Equal((Verdict.Inconclusive, 1, 1), (estimate.Verdict, estimate.Probability, estimate.High)));
        Assert.Equal(0.92865, result["CanSwap"].Low, 1e-5);
    }

    [Theory]
    [InlineData(1, 12.7062)]
    [InlineData(10, 2.2281)]
    [InlineData(30, 2.0423)]
    public void TheIntervalOfAMeanUsesStudentsQuantile(int degrees, double quantile) =>
        Assert.Equal(quantile, Statistics.Student(degrees), 5e-4);

    [Fact]
    public void TheFirstFaultEndsTheSimulationWithItsTraceOnAnyNumberOfThreads()
    {
        SimulationResult[] results = [.. Enumerable.Range(1, 3).Select(threads =>
            Simulator.Run(() => new Casino(Trouble.Overflows), new() { Runs = 5000, Ticks = 5, Threads = threads }))];
        Assert.Single(results.Select(result => (result.Runs, Agreement.Print(result.Fault!.Trace))).Distinct());
        Assert.Equal((StopReason.Fault, "1001", 4), (results[0].StopReason, results[0].Fault!.Value, results[0].Fault!.Trace!.Steps.Count));

        Simulation<Casino> run = Simulator.Start(() => new Casino(Trouble.Overflows), run: results[0].Runs);
        for (int tick = 0; tick < 4; tick++) run.Step();
        Assert.Equal(4, Assert.Throws<ModelException>(() => run.Step()).Fault.Trace!.Steps.Count);
        Assert.Equal(12, run.System.Caster.Total);
    }

    [Fact]
    public void AMeasureThatIsNoNumberIsAFault() =>
        Assert.Equal("Total", Simulator.Run(() => new Casino(Trouble.NotANumber)).Fault!.Member);

    [Fact]
    public void AStopHoldsEvenIfAnAgentNeverReturnsAndNamesIt()
    {
        using var cancel = new CancellationTokenSource();
        var progress = new Watcher(seen => { if (seen.Elapsed > TimeSpan.FromSeconds(1) && seen.Phase == "simulating") cancel.Cancel(); });
        SimulationResult result = Simulator.Run(() => new Casino(Trouble.Hangs),
            new() { Cancellation = cancel.Token, Progress = progress });
        Assert.Equal((StopReason.Cancelled, 0), (result.StopReason, result.Runs));
        Assert.StartsWith("Caster.Add did not return", result.StopMessage, StringComparison.Ordinal);
    }

    [Fact]
    public void TheTimeLimitEndsAnEndlessRun() =>
        Assert.Equal(StopReason.TimeLimit,
            Simulator.Run(() => new Crossing(), new() { Ticks = long.MaxValue, Timeout = TimeSpan.FromMilliseconds(100) }).StopReason);

    [Fact]
    public void ALongTraceIsCutAndSaysSo()
    {
        RunTrace trace = Simulator.Run(() => new Crossing(), new() { Ticks = 100_000, TraceLimit = 30 }).Trace!;
        Assert.Equal((true, 30), (trace.IsCut, trace.Steps.Count));
        Assert.False(Simulator.Run(() => new Crossing(), new() { Ticks = 30, TraceLimit = 30 }).Trace!.IsCut);
    }

    [Fact]
    public void BadOptionsAreRefused()
    {
        SimulationOptions[] bad =
            [new() { Ticks = -1 }, new() { Runs = 0 }, new() { Precision = double.NaN }, new() { Runs = 5, Precision = 0.1 },
                new() { Scheduler = SimulationScheduler.RandomOrder }];
        Assert.All(bad, options => Assert.Throws<ArgumentException>(() => Simulator.Run(() => new Crossing(), options)));
    }

    [Fact]
    public void AThousandRobotsDeliverEverythingInRandomOrder()
    {
        SimulationResult result = Simulator.Run(() => new Depot(1000, 5), new() { Scheduler = SimulationScheduler.RandomOrder });
        Assert.All(result.Properties, estimate => Assert.Equal(1, estimate.Successes));
        Assert.Equal(5000, result.Measures[0].Mean);
    }

    [Theory]
    [InlineData(SimulationScheduler.Uniform, 0)]
    [InlineData(SimulationScheduler.Uniform, 1 << 20)]
    [InlineData(SimulationScheduler.RandomOrder, 0)]
    public void AWarmSimulationAllocatesNothing(SimulationScheduler scheduler, long cacheBytes)
    {
        foreach (Func<SystemBase> factory in (Func<SystemBase>[])[() => new Parking(), () => new Dinner(3),
            () => new Crossing(capacity: 3, distance: 3)])
        {
            var tick = new Tick(new(SystemDescription.Of(factory)), new(Strategy.All, 0, ActionOrder.Any), tableBytes: 16 << 20);
            var judge = new RunJudge(tick, new() { Scheduler = scheduler }, isLabelled: false, cacheBytes, []);
            long least = long.MaxValue;
            for (int pass = 0; pass < 8 && least > 0; pass++)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                for (int run = 0; run < 100; run++)
                {
                    judge.Start(run);
                    judge.Observe();
                    judge.RunTo(30);
                    judge.Finish([]);
                }

                least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
            }

            Assert.Equal(0, least);
        }
    }

    sealed class Watcher(Action<SearchProgress> watch) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => watch(value);
    }
}
