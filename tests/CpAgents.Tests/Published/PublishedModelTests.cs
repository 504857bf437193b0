using CpAgents.Tests.Published.Abp;
using CpAgents.Tests.Published.Chameneoses;
using CpAgents.Tests.Published.SingleDecree;

namespace CpAgents.Tests.Published;

/// <summary>Models that are written in ordinary C# must be proved outright, or users would learn to overlook assumptions.</summary>
public sealed class PublishedModelTests
{
    static readonly ModelInfo[] Examples = [.. ModelCatalog.All.Where(model => model.Type.Namespace == "CpAgents.Examples")];

    public static TheoryData<string> ExampleNames => [.. Examples.Select(model => model.Name)];

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void AnExampleHasNoAssumptions(string name)
    {
        CheckResult result = Checker.Check(ModelBinding.Bind(Examples, name, []).Factory, new() { MaxStates = 1, Threads = 1 });
        Assert.Null(result.Fault);
        Assert.Empty(result.Assumptions);
    }

    [Fact]
    public void PaxosIsProvedWithThePublishedCount() => AssertProved(() => new Paxos(), states: 16_668);

    [Fact]
    public void TheAlternatingBitIsProvedWithThePublishedCount() => AssertProved(() => new AlternatingBit(), states: 240);

    [Fact]
    public void ChameneosIsProvedWithThePublishedCount() => AssertProved(() => new Chameneos(), states: 34_534);

    static void AssertProved(Func<SystemBase> factory, long states)
    {
        CheckResult result = Checker.Check(factory, new() { Strict = true });
        Assert.Empty(result.Assumptions);
        Assert.Equal((Verdict.Holds, states), (result.Verdict, result.States));
    }
}
