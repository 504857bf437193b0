using CpAgents.Contract;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Scaling;

/// <summary>A directory that is not there at first, and is gone afterwards.</summary>
sealed class Scratch : IDisposable
{
    public string Path { get; } = System.IO.Path.Combine(System.IO.Path.GetTempPath(), $"cpagents-test-{Guid.NewGuid():N}");

    public string Head => System.IO.Path.Combine(Path, Checkpointer.HeadName);

    public string States => System.IO.Path.Combine(Path, Checkpointer.StatesName);

    public string Contents() =>
        string.Join('\n', Directory.GetFiles(Path).Order().Select(file => $"{file} {Convert.ToHexString(File.ReadAllBytes(file))}"));

    public void Dispose()
    {
        if (Directory.Exists(Path)) Directory.Delete(Path, recursive: true);
    }
}

/// <summary>Interchangeable copies of a random system, with its properties of states asked of any copy.</summary>
sealed class RandomCopies : SystemBase, IGeneratedSystem
{
    readonly SystemSpec spec;
    readonly TableSystem[] copies;

    public RandomCopies(int seed, int count = 1)
    {
        spec = SystemSpecs.FromSeed(seed) with { Ranking = Ranking.Natural, ReadingRules = null };
        if (count > 1) spec = spec with { FixedRules = null, RequiredRules = null };
        copies = [.. Enumerable.Range(0, count).Select(_ => spec.Create())];
        IAgent[][] roles = [.. spec.Agents.Select((_, role) => copies.Select(copy => (IAgent)copy.Agents[role]).ToArray())];
        Interchangeable(roles[0], [.. roles.Skip(1)]);
    }

    public void Describe(SystemBuilder builder)
    {
        builder.Begin(nameof(RandomCopies), 1, Strategy.All, best: 0, checkDeadlock: true);
        builder.Hold(nameof(copies), copies);
        ((SystemDescription)builder).Properties.Clear();
        builder.Property("Safe", PropertyKind.Always, () => !Any(0));
        builder.Property("Bad", PropertyKind.Never, () => Any(1));
        builder.Property("Goal", PropertyKind.Reachable, () => Any(2));
    }

    bool Any(int pattern) => Array.Exists(copies, copy => copy.Matches(spec.Patterns[pattern]));
}

static class Results
{
    /// <summary>What symmetry must leave as it is.</summary>
    public static string Verdicts(CheckResult result) =>
        $"{result.StopReason} {string.Join(", ", result.Properties.Select(property => $"{property} in {property.Trace?.Steps.Count}"))}";

    public static string Refusal(Func<SystemBase> factory, CheckOptions options)
    {
        string message = Assert.Throws<ArgumentException>(() => Checker.Check(factory, options)).Message;
        Assert.DoesNotContain('\n', message);
        return message;
    }
}

/// <summary>Counts up to a limit, and may start again or jump back, so that a deep search keeps meeting old states.</summary>
[Agent]
sealed partial class Climber(int top, int faultsAt)
{
    public readonly record struct Climb;

    public readonly record struct Slide;

    public int Height { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Height < top) propose.Add(new Climb());
        if (Height % 7 == 3) propose.Add(new Slide());
    }

    [Action] void Up(Climb climb) => Height = Height == faultsAt ? throw new InvalidOperationException("The rope broke.") : Height + 1;

    [Action] void Down(Slide slide) => Height /= 2;
}

[AgentSystem]
sealed partial class Ladder(int top, int faultsAt = -1, int goal = 90)
{
    public Climber Climber { get; } = new(top, faultsAt);

    [Reachable] bool AtGoal => Climber.Height == goal;

    [Never] bool AtTop => Climber.Height == top;
}
