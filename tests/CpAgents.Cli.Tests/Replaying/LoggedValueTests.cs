using System.Text.Json;
using CpAgents.Cli.Tests.Specimens;

namespace CpAgents.Cli.Tests;

/// <summary>An action in a log is matched as a value, however it is spelled.</summary>
public sealed class LoggedValueTests : ShellTests
{
    public static TheoryData<string, object> Spellings => new()
    {
        { "Set(0.00001)", new Set(0.00001) },
        { "Set(1e-5)", new Set(0.00001) },
        { "Set(1000000000000000000000)", new Set(1e21) },
        { "Set(-0.0)", new Set(0) },
        { "Set { Level = 0,00001 }", new Set(0.00001) },
        { "Set(level: 1.0E-5)", new Set(0.00001) },
        { """{"Level": 0.00001, "IsHigh": false, "$type": "Set"}""", new Set(0.00001) },
        { "Tune(0.10000000149011612, 2.50)", new Tune(0.1f, 2.5m) },
        { "Tune { Offset = 25e-1, Gain = 0.1 }", new Tune(0.1f, 2.5m) },
        { "Light { Lamps = Red, Green, Blinks = True }", new Light(Lamps.Red | Lamps.Green, true) },
        { "Light(Lamps.Green | Lamps.Red, true)", new Light(Lamps.Red | Lamps.Green, true) },
        { """{"$type": "Light", "lamps": 3, "blinks": true}""", new Light(Lamps.Red | Lamps.Green, true) },
        { "Aim((1.0, -2), null)", new Aim(new(1, -2), null) },
        { "Aim { At = Spot { X = 1, Y = -2 }, Range =  }", new Aim(new(1, -2), null) },
        { """{"$type": "Aim", "At": {"Y": 4, "X": 3}, "Range": 9007199254740993}""", new Aim(new(3, 4), 9007199254740993) },
        { """{"$type": "Aim", "At": [3, 4]}""", new Aim(new(3, 4), 9007199254740993) },
        { """Show("Hello, you (all")""", new Show("Hello, you (all") },
        { "Show(Hello, you (all)", new Show("Hello, you (all") },
        { "Show { Text = Hello, you (all }", new Show("Hello, you (all") },
        { """{"$type": "Show", "Text": "none"}""", new Show("none") },
    };

    [Theory]
    [MemberData(nameof(Spellings), DisableDiscoveryEnumeration = true)]
    public void EverySpellingOfAValueMatchesIt(string action, object expected) =>
        Assert.Equal(expected, Replay(action).AssertPasses().Trace!.Steps[0].Actions[0].Value);

    [Theory]
    [InlineData("Set(0.000010000000000000002)")]
    [InlineData("Set(1e-40)")]
    [InlineData("Tune(0.1, 2.5000000000000000000000000000001)")]
    [InlineData("Light(Red, true)")]
    [InlineData("Aim((3, 4), 9007199254740992)")]
    [InlineData("Aim((3, 4), null)")]
    [InlineData("Aim { At = Spot { X = 4, Y = 3 } }")]
    [InlineData("Show(\"hello, you (all\")")]
    [InlineData("Show(\"Hello,you(all\")")]
    [InlineData("Show(error: full)")]
    [InlineData("""{"$type": "Show", "Text": null}""")]
    [InlineData("CpAgents.Cli.Tests.Specimens.Spare+Call(knob, k)")]
    [InlineData("Call(knob, K)")]
    [InlineData("Call(none, k)")]
    public void AnotherValueDoesNotMatch(string action) => Assert.Equal(ReplayOutcome.NotAllowed, Replay(action).Outcome);

    [Theory]
    [InlineData("Set(1, 2)")]
    [InlineData("Set { Levle = 0 }")]
    [InlineData("Aim(3, null)")]
    [InlineData("""{"$type": "Tune", "Gain": 0.1, "Offset": {"$type": "Fixed"}}""")]
    public void WhatIsNoValueOfTheTypeGetsNoVerdict(string action) =>
        Assert.Contains("does not fit the model's", Assert.Throws<InvalidDataException>(() => Replay(action)).Message);

    [Fact]
    public void EveryActionMatchesWhatATraceAndWhatItsOwnToStringPrint()
    {
        IEnumerable<TakenAction> proposed = Replay("Set").Trace!.Explain(0).Proposals.Select(proposal => proposal.Action);
        Assert.All(proposed, action =>
        {
            Shell.Write("printed", JsonSerializer.Serialize(action.ToString()));
            Assert.Equal(action.ToString(), Checker.Replay(() => new Panel(), Shell.PathOf("printed")).Trace!.Steps[0].ToString());
            Assert.Equal(ReplayOutcome.Allowed, Replay(action.Value!.ToString()!).Outcome);
        });
    }

    ReplayResult Replay(string action)
    {
        Shell.Write("log", $$"""{"actor": "knob", "action": {{(action[0] == '{' ? action : JsonSerializer.Serialize(action))}}}""");
        return Checker.Replay(() => new Panel(), Shell.PathOf("log"));
    }
}
