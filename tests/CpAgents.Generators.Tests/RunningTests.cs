using System.Reflection;

namespace CpAgents.Generators.Tests;

/// <summary>Searches models whose generated code takes the rarer ways: inherited private members, overrides and an open union.</summary>
public sealed class RunningTests
{
    static readonly Lazy<Build> Family = new(() => Compiler.Default.Compile(Compiler.Read("Models/Family.cs")));

    [Fact]
    public Task InheritanceRaisesNoAlarm() => Family.Value.VerifyAsync();

    [Theory]
    [InlineData("Track", "Arrives Holds 3, OnOddCell Holds")]
    [InlineData(
        "Clinic", "Arrives Holds 3, OnOddCell Holds, WeighsBoth Holds 1, FirstStepsWhileWeighed Holds 1, SecondStepsWhileWeighed Holds 2")]
    public void InheritedStateHandlersAndPropertiesAllTakePart(string system, string expected)
    {
        Assembly assembly = Family.Value.Load();
        CheckResult result = Checker.Check(() => (SystemBase)assembly.CreateInstance(system)!);
        IEnumerable<string> verdicts = result.Properties.Select(found => $"{found.Name} {found.Verdict} {found.Trace?.Steps.Count}".Trim());
        Assert.Equal(expected, string.Join(", ", verdicts));
    }

    // Four cells, and a parity that keeps flipping on the last.
    [Fact]
    public void AnInheritedPrivateFieldIsPartOfTheState()
    {
        Assembly assembly = Family.Value.Load();
        Assert.Equal(5, Checker.Check(() => (SystemBase)assembly.CreateInstance("Track")!).States);
    }
}
