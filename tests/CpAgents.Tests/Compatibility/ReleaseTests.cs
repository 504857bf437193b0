using CpAgents.Tests.Scaling;
using ReleasedAgents;

namespace CpAgents.Tests.Compatibility;

/// <summary>A library that release 0.1.0 compiled, and the files that it wrote, work as they did.</summary>
public sealed class ReleaseTests : IDisposable
{
    static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Compatibility", "Release-0.1.0");

    readonly Scratch checkpoint = new();
    readonly Scratch spill = new();

    CheckOptions Resuming => new() { CheckpointDirectory = checkpoint.Path, Resume = true };

    public void Dispose()
    {
        checkpoint.Dispose();
        spill.Dispose();
    }

    [Fact]
    public void TheLibraryGivesTheReleasesFigures() => Assert.Equal(File.ReadAllLines(Path.Combine(Folder, "figures.txt")), Figures.All());

    [Fact]
    public void TheLibraryNeedsNoAssumptions()
    {
        Assert.Empty(Checker.Check(() => new Canteen(), new() { Symmetry = true }).Assumptions);
        Assert.Empty(Checker.Check(() => new Curiosities()).Assumptions);
    }

    [Fact]
    public void ItsAgentsWorkInASystemThatIsCompiledToday()
    {
        CheckResult result = Checker.Check(() => new Kiosk());
        Assert.Equal(Verdict.Holds, result["Deadlock"].Verdict);
        Assert.Equal("auditor.Orders: 1 -> 2", result["OrdersTwice"].Trace!.Steps[2].Changes[^1].ToString());
    }

    [Theory]
    [InlineData("Canteen.Overheats")]
    [InlineData("Canteen.SomeoneServed")]
    [InlineData("Curiosities.Agrees")]
    [InlineData("Curiosities.Refuses")]
    public void ItsTracesReplayWithNoDifference(string name)
    {
        Func<SystemBase> factory = name.StartsWith("Canteen", StringComparison.Ordinal) ? () => new Canteen() : () => new Curiosities();
        ReplayResult replay = Checker.Replay(factory, Path.Combine(Folder, "traces", $"{name}.trace.json"));
        ReplayOutcome expected = name == "Canteen.SomeoneServed" ? ReplayOutcome.Allowed : ReplayOutcome.Reproduced;
        Assert.True(replay.Outcome == expected && replay.DiffersAt is null, replay.ToString());
    }

    [Theory]
    [InlineData("memory", false, false)]
    [InlineData("memory", false, true)]
    [InlineData("spilled", false, false)]
    [InlineData("spilled", false, true)]
    [InlineData("memory-symmetry", true, false)]
    [InlineData("memory-symmetry", true, true)]
    [InlineData("spilled-symmetry", true, false)]
    [InlineData("spilled-symmetry", true, true)]
    public void ItsCheckpointsResume(string name, bool symmetry, bool spills)
    {
        Unpack(name);
        CheckOptions options = Resuming with { Symmetry = symmetry, SpillDirectory = spills ? spill.Path : null };
        Assert.Contains("3 ticks deep already", Results.Refusal(() => new Canteen(), options with { MaxDepth = 2 }));
        Assert.Contains("is of other parameters", Results.Refusal(() => new Canteen(count: 2), options));

        CheckResult resumed = Checker.Check(() => new Canteen(), options);
        Assert.Equal(Figures.Of(Checker.Check(() => new Canteen(), new() { Symmetry = symmetry })), Figures.Of(resumed));
        Assert.DoesNotContain(resumed.Assumptions, assumption => assumption.Kind == AssumptionKind.UncomparedValue);
    }

    [Fact]
    public void WhatItsCheckpointCannotShowIsAssumedFromThenOn()
    {
        Unpack("curiosities");
        CheckResult resumed = Checker.Check(() => new Curiosities(), Resuming);
        Assert.Equal(Figures.Of(Checker.Check(() => new Curiosities())), Figures.Of(resumed));
        VerdictAssumption assumption = Assert.Single(resumed.Assumptions);
        Assert.Equal((AssumptionKind.UncomparedValue, "oddity.map"), (assumption.Kind, assumption.Subject));

        // The checkpoint has the present format by now, but its first states are still those of the release.
        CheckResult strict = Checker.Check(() => new Curiosities(), Resuming with { Strict = true });
        Assert.Equal([assumption], strict.Assumptions);
        Assert.Equal(Verdict.Inconclusive, strict["Falls"].Verdict);
        Assert.Contains("Pits: [20]", Results.Refusal(() => new Curiosities(pit: 1), Resuming));
    }

    void Unpack(string name)
    {
        Directory.CreateDirectory(checkpoint.Path);
        foreach (string file in Directory.GetFiles(Path.Combine(Folder, "checkpoints", name)))
            File.Copy(file, Path.Combine(checkpoint.Path, Path.GetFileName(file)));
    }
}

[Agent]
sealed partial class Auditor
{
    [Bounded(0, 2)] public int Orders { get; private set; }

    [Reacts] void Count(Order order) => Orders++;
}

[AgentSystem]
sealed partial class Kiosk
{
    readonly Customer customer = new(wanted: 2);
    readonly Counter counter;
    readonly Auditor auditor = new();

    public Kiosk()
    {
        counter = new([customer]);
        Connect(customer, counter, auditor);
    }

    [Reachable] bool OrdersTwice => auditor.Orders == 2;
}
