using System.ComponentModel;
using System.Reflection;
using CpAgents.Engine.Exploration;
using CpAgents.Engine.Model;

namespace CpAgents.Generators.Tests.Verdicts;

/// <summary>Runs programs with helper objects, tables and policies. A program names its result in a description.</summary>
public sealed class OwnedObjectTests
{
    static readonly Build Library = Compiler.Default.Compile(Source("Toolbox.cs"));

    static readonly Build Built = new Compiler { Libraries = [Library.AsLibrary()] }
        .Compile(Source("Tables.cs"), Source("Owned.cs"), Source("Borrowed.cs"));

    static readonly Assembly Programs = Built.Load(Library);

    public static TheoryData<string> Names => [.. Programs.GetTypes().Where(type => Expected(type) is not null).Select(type => type.Name)];

    [Fact]
    public Task TheAnalyzersAcceptThePrograms() => Built.VerifyAsync();

    [Theory]
    [MemberData(nameof(Names))]
    public void AProgramGivesItsRightResult(string name)
    {
        string expected = Expected(TypeOf(name))!;
        foreach (int threads in (int[])[1, 2])
        {
            CheckResult result = Checker.Check(() => Create(name), new() { Threads = threads });
            if (expected.StartsWith("fault: ", StringComparison.Ordinal))
            {
                Assert.Contains(expected[7..], result.Fault?.Message, StringComparison.Ordinal);
                Assert.NotEqual(Verdict.Holds, result.Verdict);
                continue;
            }

            Assert.Null(result.Fault?.Message);
            Assert.Empty(result.Assumptions);
            int bits = new SystemInstance(SystemDescription.Of(() => Create(name))).Agents.Sum(agent => agent.Bits);
            Assert.Equal(expected, $"{result.Verdict}, {result.States} states, {bits} bits");
        }
    }

    [Fact]
    public void ATraceNamesTheFieldsOfHelpersByTheirPaths()
    {
        RunTrace trace = Checker.Check(() => Create("NestedInArray"))["ReachesThree"].Trace!;
        Assert.Equal(["loops[0].Recent.samples[0]", "loops[1].Inner.sum"], trace.Steps[0].Changes.Select(change => change.Field));
        Assert.DoesNotContain(trace.InitialState, value => value.Field.Contains("gain", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(2, 1, "integrator.limit")]
    [InlineData(3, 2, "policy")]
    public void SymmetryComparesSettingsByValue(int limit, int step, string differing)
    {
        var options = new CheckOptions { Symmetry = true };
        Assert.Equal(Verdict.Holds, Checker.Check(() => Twins(3, 1), options with { Strict = true }).Verdict);
        ArgumentException refusal = Assert.Throws<ArgumentException>(() => Checker.Check(() => Twins(limit, step), options));
        Assert.Contains(differing, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2, 1, "left.integrator.limit")]
    [InlineData(3, 2, "one.policy")]
    public void ACheckpointComparesSettingsByValue(int limit, int step, string differing)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            var options = new CheckOptions { CheckpointDirectory = folder.FullName, Threads = 1 };
            Assert.False(Checker.Check(() => Twins(3, 1), options with { MaxStates = 2 }).IsComplete);
            Exception refusal = Assert.ThrowsAny<Exception>(() => Checker.Check(() => Twins(limit, step), options with { Resume = true }));
            Assert.Contains(differing, refusal.Message, StringComparison.Ordinal);
            Assert.Equal(Verdict.Holds, Checker.Check(() => Twins(3, 1), options with { Resume = true, Strict = true }).Verdict);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Theory]
    [InlineData("FirstInSharedQueue")]
    [InlineData("WatchersOfOtherCells")]
    public void SymmetryIsNotProvedFromConfigurationThatOnlyLooksAlike(string name) =>
        Assert.Throws<ArgumentException>(() => Checker.Check(() => Create(name), new() { Symmetry = true }));

    [Theory]
    [InlineData("NestedInArray", "ReachesThree")]
    [InlineData("GenericHelperOfLibrary", "ReachesThree")]
    [InlineData("InlineArrayInMessage", "HearsTwo")]
    public void ASavedTraceCanBeReplayed(string name, string property)
    {
        string path = Path.GetTempFileName();
        try
        {
            Checker.Check(() => Create(name)).SaveTrace(property, path);
            Assert.Equal(ReplayOutcome.Reproduced, Checker.Replay(() => Create(name), path).Outcome);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void ACheckLeavesTheObjectFromWhichAHelperStarts()
    {
        for (int run = 0; run < 2; run++)
            Assert.Equal(4, Checker.Check(() => Create("StartsAsStaticAndIsReplaced"), new() { Threads = 1 }).States);
    }

    [Fact]
    public void ATraceShowsTheItemsOfAnInlineArray()
    {
        string trace = Checker.Check(() => Create("InlineArrayInMessage"))["HearsTwo"].Trace!.ToString();
        Assert.Contains("Gossip([0, 2])", trace, StringComparison.Ordinal);
        Assert.Contains("clock[1] 2 -> 3", trace, StringComparison.Ordinal);
    }

    [Fact]
    public void ACheckpointRecordsTheBuildOfALibrarysPolicy()
    {
        var system = new SystemInstance(SystemDescription.Of(() => Create("PolicyOfLibrary")));
        Assert.Contains(Fingerprint.Of(system, new()).Parts, part => part.Name == $"the build of {Library.Compilation.AssemblyName}");
    }

    static (string Path, string Text) Source(string name) => (name, Compiler.Read($"Verdicts/Sources/{name}"));

    static SystemBase Twins(int limit, int step) => (SystemBase)Activator.CreateInstance(TypeOf("Twins"), limit, step)!;

    static Type TypeOf(string name) => Programs.GetType($"Owned.{name}")!;

    static string? Expected(Type type) => type.GetCustomAttribute<DescriptionAttribute>(inherit: false)?.Description;

    static SystemBase Create(string name)
    {
        object made = TypeOf(name).GetMethod("Make")?.Invoke(null, null) ?? Activator.CreateInstance(TypeOf(name))!;
        return made as SystemBase ?? (SystemBase)Activator.CreateInstance(TypeOf("Rig"), made)!;
    }
}
