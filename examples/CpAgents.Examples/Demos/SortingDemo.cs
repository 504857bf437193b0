using CpAgents.Robotics;

namespace CpAgents.Examples;

/// <summary>Robots sort themselves through one swap protocol for each pair, before their batteries run out.</summary>
public static class SortingDemo
{
    public static void Run(TextWriter output)
    {
        output.WriteLine("Four robots stand in the order 3, 2, 1, 0. A shortest way to sort them:");
        FindResult sorted = Checker.Find(() => new Sorting(n: 4), sorting => sorting.Sorted);
        foreach (TraceStep step in sorted.Matches[0].Steps)
        {
            foreach (Start start in step.Actions.Select(action => action.Value).OfType<Start>())
                output.WriteLine($"  tick {step.Tick,2}: {start.First} and {start.Second} begin to swap");
        }

        output.WriteLine();
        output.WriteLine("Do they sort themselves on every run, before any battery is empty?");
        SweepResult sweep = Sweep.Run(ModelInfo.Of<Sorting>(), [SweepAxis.Range("capacity", 8, 11)]);
        output.WriteLine(sweep);
        output.WriteLine($"The smallest battery that will do has capacity {sweep.Smallest("capacity")}.");
    }
}
