using System.Text.Json;
using CpAgents.Tests.Reference;
using CpAgents.Tests.Scaling;

namespace CpAgents.Tests.Values;

/// <summary>Unions of records and generic agents in searches, traces and logs.</summary>
public sealed class UnionTests : IDisposable
{
    readonly Scratch scratch = new();

    public UnionTests() => Directory.CreateDirectory(scratch.Path);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AUnionGivesTheStatesOfItsFlatTwin(bool symmetry)
    {
        var random = new Random(7);
        for (int round = 0; round < 10; round++)
        {
            int kinds = random.Next(1, 32) | (round % 2 == 0 ? 2 : 4);
            int count = (kinds & 16) == 0 ? 3 : 2;
            int capacity = random.Next(1, 3);
            CheckOptions options = new() { Symmetry = symmetry, Strict = true, Threads = 2, RecheckEveryStep = round < 2 };
            CheckResult union = Checker.Check(() => new Noticeboard(kinds, count, capacity), options);
            CheckResult flat = Checker.Check(() => new Noticeboard(kinds, count, capacity, isFlat: true), options);
            Assert.Empty(union.Assumptions);
            Assert.True(union.IsComplete, union.ToString());
            Assert.Equal((kinds, flat.States, Results.Verdicts(flat)), (kinds, union.States, Results.Verdicts(union)));
        }
    }

    [Fact]
    public void ASearchResumesFromACheckpointOnDisk()
    {
        static SystemBase Make() => new Noticeboard(kinds: 15, count: 2, capacity: 2);
        CheckOptions options = new() { CheckpointDirectory = scratch.Path, SpillDirectory = scratch.Path, Resume = true, Threads = 2 };
        Assert.False(Checker.Check(Make, options with { MaxDepth = 2 }).IsComplete);
        Assert.Equal(Agreement.Print(Checker.Check(Make)), Agreement.Print(Checker.Check(Make, options)));
    }

    [Fact]
    public void ATraceShowsOnlyTheCaseAndCanBeReplayed()
    {
        CheckResult result = Checker.Check(() => new Marketplace());
        RunTrace trace = result["Claims"].Trace!;
        Assert.Equal(["crier Hello", "crier Tally(2)", "crier Claim(Term(1, false), none)"], trace.Steps.Select(step => step.ToString()));
        Assert.Contains("Tally(2) -> Claim(Term(1, false), none)", trace.ToString(), StringComparison.Ordinal);

        string path = Path.Combine(scratch.Path, "trace.json");
        result.SaveTrace("Claims", path);
        Assert.Equal(ReplayOutcome.Reproduced, Checker.Replay(() => new Marketplace(), path).Outcome);
    }

    [Fact]
    public void TheInformalTraceFormatHasAVariant()
    {
        using var file = new MemoryStream();
        ItfFile.Write(file, NamedTrace.Of(Checker.Check(() => new Marketplace())["Claims"].Trace!, "Claims", PropertyKind.Never));
        using var json = JsonDocument.Parse(file.ToArray());
        JsonElement said = json.RootElement.GetProperty("states")[2].GetProperty("crier.Said");
        Assert.Equal("""{"tag":"Tally","value":{"Count":{"#bigint":"2"}}}""", JsonSerializer.Serialize(said));
    }

    [Fact]
    public void CoverageNamesAGenericActionWithItsArgument() => Assert.Contains(
        Checker.Check(() => new Noticeboard(kinds: 1, count: 1, capacity: 1)).Coverage.ActionsNeverTaken,
        gap => gap.Action == "Pin<FlatNotice>");

    [Theory]
    [InlineData("\"Pin(Tally(7))\"", true)]
    [InlineData("\"Pin(Tally)\"", true)]
    [InlineData("\"Pin { Item = Tally { Count = 7 } }\"", true)]
    [InlineData("""{"$type": "Pin", "Item": {"$type": "Tally", "Count": 7}}""", true)]
    [InlineData("""{"$type": "Pin", "Item": {"Count": 7}}""", true)]
    [InlineData("\"Pin(Tally(6))\"", false)]
    [InlineData("\"Pin(Claim(7))\"", false)]
    [InlineData("\"Pin { Item = Introduce { } }\"", false)]
    [InlineData("""{"$type": "Pin", "Item": {"$type": "Claim", "Count": 7}}""", false)]
    [InlineData("""{"$type": "Pin", "Item": {"Count": 6}}""", false)]
    [InlineData("""{"$type": "Pin", "Item": null}""", false)]
    public void ALogMustNameTheCaseThatIsOnOffer(string action, bool isAllowed) => Assert.Equal(
        isAllowed ? ReplayOutcome.Allowed : ReplayOutcome.NotAllowed,
        Replay(() => new Noticeboard(kinds: 9, count: 1, capacity: 1), $$"""{"actor": "posters[0]", "action": {{action}} }"""));

    [Fact]
    public void ALogNamesAUnionThatIsAnActionByItsCase()
    {
        const string Hello = """{"actor": "crier", "action": "Hello { }"}""";
        const string Tally = """{"actor": "crier", "action": {"$type": "Tally", "Count": 2}}""";
        Assert.Equal(ReplayOutcome.Allowed, Replay(() => new Marketplace(), Hello, Tally));
        Assert.Equal(ReplayOutcome.NotAllowed, Replay(() => new Marketplace(), Tally));
    }

    ReplayOutcome Replay(Func<SystemBase> factory, params string[] lines)
    {
        string path = Path.Combine(scratch.Path, "log");
        File.WriteAllLines(path, lines);
        return Checker.Replay(factory, path).Outcome;
    }
}
