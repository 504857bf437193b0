using CpAgents.Examples;
using CpAgents.Tests.Scaling;

namespace CpAgents.Tests.Steps;

public sealed class StepPropertyTests
{
    [Fact]
    public void AStepMayStutter()
    {
        CheckResult result = Checker.Check(() => new FineDial());
        Assert.Equal((Verdict.Holds, PropertyKind.Refinement, 8), (result.Verdict, result["Halves"].Kind, result.States));
        Assert.Empty(result.Assumptions);
    }

    [Fact]
    public void AViolationShowsWhatTheSimplerSystemCouldHaveDone()
    {
        CheckResult result = Checker.Check(() => new FineDial(stride: 3));
        Assert.Equal(2, result["Halves"].Trace!.Steps.Count);
        Assert.Equal(
            "The last tick takes the view from 1 to 3. Dial could only have stayed, or taken one of these steps:\n  Meter Roll, to 2",
            result["Halves"].Explanation);
        Assert.Contains("Meter Roll, to 2", result.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, Verdict.Holds)]
    [InlineData(3, Verdict.Violated)]
    public void ArraysAreComparedByTheirContents(int stride, Verdict expected)
    {
        CheckResult result = Checker.Check(() => new ArrayDial(stride));
        Assert.Equal((expected, expected), (result["ByArray"].Verdict, result["ByTuple"].Verdict));
        Assert.Equal(Verdict.Violated, result["Rises"].Verdict);
        Assert.StartsWith("The last tick takes the view from [3] to [", result["Rises"].Explanation, StringComparison.Ordinal);
        Assert.Empty(result.Assumptions);
    }

    [Fact]
    public void AViewThatIsNoValueIsAFault()
    {
        Assert.Contains("BoundedQueue, which is no plain value", FaultOf(() => new QueueAsView()), StringComparison.Ordinal);
        Assert.Contains("AsImmutableArray in its view", FaultOf(() => new AliasAsView()), StringComparison.Ordinal);
        Assert.Contains("IEnumerable, which is no plain value", FaultOf(() => new QueryAsView()), StringComparison.Ordinal);
    }

    [Fact]
    public void CodeThatTheAnalyzersWouldRefuseIsAFault()
    {
        Assert.Contains("outside its view", FaultOf(() => new TestThatReadsState()), StringComparison.Ordinal);
        Assert.Contains("may only read", FaultOf(() => new ViewThatWrites()), StringComparison.Ordinal);
    }

    [Fact]
    public void ConstraintsTestsAndTheSimplerViewAreInspected()
    {
        CheckResult result = Checker.Check(() => new CodeThatAsksTheClock(), new() { Strict = true });
        Assert.Equal(Verdict.Inconclusive, result["Follows"].Verdict);
        foreach (string call in (string[])["DateTime.UtcNow", "DateTime.Now", "DateTime.Today"])
            Assert.Contains(result.Assumptions, assumption => assumption.Message.Contains(call, StringComparison.Ordinal));
    }

    [Fact]
    public void TheSimplerSystemsFaultsAndLimitsAreNamed()
    {
        Assert.Contains("fault in its simpler system", FaultOf(() => new FineDial(simplerSize: 0)), StringComparison.Ordinal);
        Assert.Contains("breaks one of its constraints", FaultOf(() => new FineDial(simplerBound: 1)), StringComparison.Ordinal);
        CheckResult endless = Checker.Check(() => new FineDial(1, int.MaxValue, int.MaxValue), new() { MemoryLimit = 16 << 20 });
        Assert.Equal((Verdict.Inconclusive, StopReason.MemoryLimit), (endless.Verdict, endless.StopReason));
        Assert.Contains("simpler system of Halves", endless.StopMessage, StringComparison.Ordinal);
    }

    [Fact]
    public void SymmetryIsRefused() =>
        Assert.Contains("Rises", Results.Refusal(() => new SteppingConvoy(), new() { Symmetry = true }), StringComparison.Ordinal);

    [Fact]
    public void SimulationJudgesEachStepOfEachRun()
    {
        SimulationResult result = Simulator.Run(() => new ArrayDial(1), new() { Ticks = 10, Runs = 3 });
        Assert.Equal((Verdict.Violated, 4), (result["Rises"].Verdict, result["Rises"].Trace!.Steps.Count));
        Assert.Equal(3, result["ByArray"].Successes);
        Assert.Equal(2, Simulator.Run(() => new FineDial(stride: 3), new() { Ticks = 10 })["Halves"].Trace!.Steps.Count);
    }

    [Fact]
    public void ASimulationFollowsTheSimplerSystemAsFarAsItsConstraintsAndSaysSo()
    {
        SimulationResult far = Simulator.Run(() => new Caching(), new() { Ticks = 50, Runs = 10 });
        Assert.Equal((null, 10), (far.Fault?.Message, far["IsAMemory"].Successes));
        Assert.Contains("left the constraints of PlainMemory", Assert.Single(far.Assumptions).Message, StringComparison.Ordinal);
        Assert.Empty(Simulator.Run(() => new Caching(), new() { Ticks = 3, Runs = 10 }).Assumptions);
        SimulationResult faulty = Simulator.Run(() => new Caching(writesBack: false), new() { Ticks = 50, Runs = 10 });
        Assert.Equal(Verdict.Violated, faulty["IsAMemory"].Verdict);
        Assert.NotNull(faulty["IsAMemory"].Trace);
    }

    [Fact]
    public void ACacheIsAMemoryOnlyIfItWritesBack()
    {
        Checker.Check(() => new Caching(), new() { Strict = true }).AssertHolds();
        Assert.Equal(4, Checker.Check(() => new Caching(writesBack: false))["IsAMemory"].Trace!.Steps.Count);
    }

    [Fact]
    public void ASavedViolationIsGoneOnceTheSimplerSystemFits()
    {
        using var folder = new Scratch();
        Directory.CreateDirectory(folder.Path);
        string path = Path.Combine(folder.Path, "halves.trace.json");
        Checker.Check(() => new FineDial(simplerSize: 5)).SaveTrace("Halves", path);
        Assert.Contains("Meter Roll, to 4", Checker.Replay(() => new FineDial(simplerSize: 5), path).Message, StringComparison.Ordinal);
        Assert.Equal(ReplayOutcome.Gone, Checker.Replay(() => new FineDial(), path).Outcome);
    }

    [Fact]
    public void ACheckpointIsNotResumedAgainstAnotherSimplerSystem()
    {
        using var folder = new Scratch();
        Checker.Check(() => new DialOfConfiguredSize(), new() { CheckpointDirectory = folder.Path });
        DialOfConfiguredSize.SimplerSize = 5;
        string refusal = Results.Refusal(() => new DialOfConfiguredSize(), new() { CheckpointDirectory = folder.Path, Resume = true });
        Assert.Contains("simpler system", refusal, StringComparison.Ordinal);
    }

    static string? FaultOf(Func<SystemBase> factory) => Checker.Check(factory).Fault?.Message;
}
