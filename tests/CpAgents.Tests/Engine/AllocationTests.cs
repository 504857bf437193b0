using CpAgents.Tests.Semantics;

namespace CpAgents.Tests.Engine;

/// <summary>The whole process's allocations are counted, so nothing else may run meanwhile.</summary>
[CollectionDefinition(nameof(AllocationTests), DisableParallelization = true)]
[Collection(nameof(AllocationTests))]
public sealed partial class AllocationTests
{
    const int Lanes = 2048;

    [Theory]
    [InlineData(Strategy.Interleaved, 0, 1, false)]
    [InlineData(Strategy.All, 0, 2, false)]
    [InlineData(Strategy.Maximal, 2, 1, false)]
    [InlineData(Strategy.Largest, 1, 1, true)]
    public void SearchAllocatesNothingForAState(Strategy strategy, int best, int threads, bool recheck)
    {
        CheckOptions options = new() { Strategy = strategy, Best = best, Threads = threads, RecheckEveryStep = recheck };
        (long Bytes, long States) Search(int depth)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true),
                states = Checker.Check(() => new Road(), options with { MaxDepth = depth }).States;
            return (GC.GetTotalAllocatedBytes(precise: true) - before, states);
        }

        Search(1);
        ((long Bytes, long States) near, (long Bytes, long States) far) = (Search(20), Search(70));

        // The smallest object has 24 bytes. What does grow is a note for each chunk of states, by which traces find their way.
        Assert.Equal(50 * Lanes, far.States - near.States);
        Assert.InRange((far.Bytes - near.Bytes) / (double)(far.States - near.States), double.MinValue, 4);
    }

    [Theory]
    [InlineData(SimulationScheduler.Uniform)]
    [InlineData(SimulationScheduler.RandomOrder)]
    public void SimulationAllocatesNothingForATick(SimulationScheduler scheduler)
    {
        SimulationOptions options = new() { Scheduler = scheduler, Runs = 2, Threads = 1, TraceLimit = 10, RecheckEveryStep = true };
        long Simulate(long ticks)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            Simulator.Run(() => new Road(), options with { Ticks = ticks });
            return GC.GetTotalAllocatedBytes(precise: true) - before;
        }

        Simulate(10);
        Assert.InRange((Simulate(30_000) - Simulate(5_000)) / 50_000.0, double.MinValue, 4);
    }

    [Fact]
    public void SteppingASimulationAllocatesNothingOnceWarm()
    {
        Simulation<Examples.Warehouse> run = Simulator.Start(() => new Examples.Warehouse(robots: 2, size: 2, capacity: 3));
        Simulation<Examples.Philosophers> table = Simulator.Start(() => new Examples.Philosophers(3));
        long Step()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int tick = 0; tick < 20_000; tick++) Assert.True(run.Step() && table.Step());
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Step();

        // A table of answers may still grow once or twice.
        Assert.InRange(Step() / 40_000.0, 0, 1);
    }

    readonly record struct Lane(int Number);

    /// <summary>Every level has as many states, so the buffers stop growing. It has outputs, choices, hooks, a queue and a rule.</summary>
    [AgentSystem]
    sealed partial class Road
    {
        readonly Car car = new();
        readonly Verge verge = new();
        readonly Counter counter = new(int.MaxValue);

        public Road() => Connect(car, verge);

        [Always] bool Runs => counter.Value >= 0;

        [Composable] bool Together(Signal a, Signal b) => counter.Value >= 0;
    }

    [Agent]
    sealed partial class Car
    {
        readonly BoundedQueue<Lane> seen = new(3);

        [Proposes] void Decide(Proposals propose) => propose.Add(new Signal(1), 2);

        [Action]
        void Look(Signal signal, Lane lane, Choice choose)
        {
            seen.Enqueue(choose.Flip() ? lane : default);
            seen.Dequeue();
        }

        [TickEnd] void End() => seen.Clear();
    }

    [Agent]
    sealed partial class Verge
    {
        [Bounded(0, Lanes - 1)] int lane;

        [Initial] void Begin(Choice choose) => lane = choose.Below(Lanes);

        [Reacts] void Show(Signal signal, out Lane shown) => shown = new(lane);
    }
}
