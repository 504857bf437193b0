using System.Collections.Immutable;

namespace CpAgents.Tests.Faults;

/// <summary>Prints alike whatever it holds.</summary>
sealed class Terrain(int pit)
{
    public int Pit { get; } = pit;
}

[Agent]
sealed partial class Hiker(Terrain terrain, ImmutableArray<int> stops, double slope)
{
    public bool IsStuck { get; private set; }

    [TickEnd] void Walk() => IsStuck = terrain.Pit == stops[0] && slope >= 0;
}

[AgentSystem]
sealed partial class Hike(int pit = 0, int stop = 0, double slope = 0, int goal = 0)
{
    readonly Hiker hiker = new(new(pit), [stop], slope);
    readonly Terrain summit = new(goal);

    [Reachable] bool Stuck => hiker.IsStuck && summit.Pit == 0;
}

public class FactoryTests
{
    static readonly CheckOptions TwoThreads = new() { Threads = 2 };

    [Theory]
    [InlineData("hiker.terrain")]
    [InlineData("hiker.slope")]
    [InlineData("summit")]
    public void ASettingThatChangesFromCallToCallIsNamed(string setting)
    {
        int calls = 0;
        CheckResult result = Checker.Check(() => Build(calls++), TwoThreads);
        Assert.Contains($"built a different system when it was called again: {setting} differs", result.Fault?.Message);

        Hike Build(int call) => setting switch
        {
            "hiker.terrain" => new(pit: call),
            "hiker.slope" => new(slope: call == 0 ? 0.0 : -0.0),
            _ => new(goal: call),
        };
    }

    [Fact]
    public void ATableThatChangesFromCallToCallIsAFault()
    {
        int calls = 0;
        Assert.Contains("built a different system", Checker.Check(() => new Hike(stop: calls++), TwoThreads).Fault?.Message);
    }

    [Fact]
    public void EqualSettingsInOtherObjectsAreAlike() => Assert.Equal(Verdict.Holds, Checker.Check(() => new Hike(), TwoThreads).Verdict);
}
