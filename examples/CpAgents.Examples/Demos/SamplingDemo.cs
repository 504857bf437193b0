namespace CpAgents.Examples;

/// <summary>A property holds of every sample and is false of the battery; and which sampling periods are safe.</summary>
public static class SamplingDemo
{
    public static void Run(TextWriter output)
    {
        output.WriteLine("A battery must stay at 50% or more.");
        output.WriteLine();
        output.WriteLine("A robot drives, reads, charges and reads, doing one of these each period:");
        Show(output, ModelInfo.Of<Patrol>());
        output.WriteLine();
        output.WriteLine("The load has a 12-second cycle of its own, and a second robot only reads:");
        Show(output, ModelInfo.Of<Inspection>());
    }

    static void Show(TextWriter output, ModelInfo model)
    {
        SweepResult sweep = Sweep.Run(model, [SweepAxis.Range("period", 1, 12)], new() { CheckDeadlock = false });
        output.WriteLine(sweep);
        output.WriteLine($"Periods at which, as at all shorter ones, the samples are safe: {UpTo("SamplesAreSafe")}.");
        output.WriteLine($"Periods at which, as at all shorter ones, the battery is safe: {UpTo("BatteryIsSafe")}.");

        string UpTo(string property) => sweep.HoldsUpTo("period", property) is { } longest ? $"1 to {longest}" : "none";
    }
}
