using System.Globalization;
using CpAgents;

namespace ReleasedAgents;

/// <summary>What a program can read from results. The release and the tests both compile this file.</summary>
static class Figures
{
    public static IEnumerable<string> All()
    {
        yield return Of(Checker.Check(() => new Canteen()));
        yield return Of(Checker.Check(() => new Canteen(), new() { Symmetry = true }));
        yield return Of(Checker.Check(() => new Canteen(), new() { Strategy = Strategy.All }));
        yield return Of(Checker.Check(() => new Curiosities()));
        foreach (SimulationScheduler scheduler in Enum.GetValues<SimulationScheduler>())
        {
            var options = new SimulationOptions { Runs = 500, Ticks = 12, Seed = 7, Scheduler = scheduler };
            yield return Of(Simulator.Run(() => new Canteen(), options with { Strategy = Strategy.All }));
            yield return Of(Simulator.Run(() => new Curiosities(), options));
        }
    }

    public static string Of(CheckResult result)
    {
        IEnumerable<string> verdicts = result.Properties.Select(property => $"{property} {property.Trace?.Steps.Count}".TrimEnd());
        return $"{result.Model}: {result.States} states, depth {result.Depth}; {string.Join(", ", verdicts)}";
    }

    static string Of(SimulationResult result)
    {
        IEnumerable<string> counts = result.Properties.Select(property => $"{property.Name} {property.Successes}");
        IEnumerable<string> means = result.Measures.Select(measure => measure.Mean.ToString("0.######", CultureInfo.InvariantCulture));
        return $"{result.Scheduler}: {result.TotalTicks} ticks; {string.Join(", ", counts.Concat(means))}";
    }
}
