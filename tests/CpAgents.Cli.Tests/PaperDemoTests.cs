using CpAgents.Examples;

namespace CpAgents.Cli.Tests;

public sealed class PaperDemoTests
{
    [Fact]
    public void PreferencesShowsTheLayersAndTheBrokenLaw() => AssertShows(
        PreferencesDemo.Run, "best 1 keeps Lanes, Motorway", "best 2 keeps Ferry, Lanes, Motorway",
            "Cost, then Fuzzy: no law fails", "ProductDistributes");

    [Fact]
    public void SortingShowsTheSwapsAndTheSmallestBattery() =>
        AssertShows(SortingDemo.Run, "tick 15: robots[2] and robots[1] begin to swap", "has capacity 10.");

    [Fact]
    public void SamplingShowsTheSafePeriods() =>
        AssertShows(SamplingDemo.Run, "samples are safe: 1 to 10.", "battery is safe: 1 to 5.", "samples are safe: none.");

    [Fact]
    public void SweepShowsTheSmallestBattery() => AssertShows(SweepDemo.Run, "without the protocol: none", "with the protocol: 7");

    [Fact]
    public void AlgebraShowsTheLemmasAndTheDivision() => AssertShows(
        AlgebraDemo.Run, "{three, two} at 6) every 6", "is not productive", "is associative",
            "none at all in three × two", "5, 6, 7, 8.", "gives 5.");

    [Fact]
    public void CompositionShowsTheTheoremAndTheSubstitution() => AssertShows(
        CompositionDemo.Run, "are bisimilar.", "the theorem needs All.", "The replacement behaves as the original.",
            "{robots[1]: Move(South)} at 8");

    static void AssertShows(Action<TextWriter> demo, params string[] inOrder)
    {
        using StringWriter output = new();
        demo(output);
        string rest = output.ToString();
        foreach (string expected in inOrder)
        {
            Assert.Contains(expected, rest);
            rest = rest[(rest.IndexOf(expected, StringComparison.Ordinal) + expected.Length)..];
        }
    }
}
