namespace CpAgents.Examples;

/// <summary>The smallest battery with which the paper's robots always get past each other.</summary>
public static class SweepDemo
{
    public static void Run(TextWriter output)
    {
        SweepResult sweep =
            Sweep.Run(ModelInfo.Of<Crossing>(), [new SweepAxis("protocol", false, true), SweepAxis.Range("capacity", 4, 12)]);
        output.WriteLine(sweep);
        output.WriteLine();
        output.WriteLine(
            $"The smallest battery that will do without the protocol: {sweep.Where("protocol", false).Smallest("capacity") ?? "none"}");
        output.WriteLine(
            $"The smallest battery that will do with the protocol: {sweep.Where("protocol", true).Smallest("capacity") ?? "none"}");
    }
}
