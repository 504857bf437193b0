using CpAgents.Components;

namespace CpAgents.Examples;

/// <summary>A system against the product of its agents, and whether one battery may replace another.</summary>
public static class CompositionDemo
{
    public static void Run(TextWriter output)
    {
        var warehouse = SystemComponents.Of(() => new Warehouse());
        output.WriteLine($"{warehouse.System} has these agents, each built alone:");
        foreach (string name in warehouse.AgentNames) output.WriteLine($"  {warehouse.Agent(name)}");

        output.WriteLine("\nTheorem 1:");
        output.WriteLine(warehouse.CheckCompositional());

        output.WriteLine("\nIt does not hold if a strategy drops cliques:");
        output.WriteLine(SystemComponents.Of(() => new Warehouse(), new() { Strategy = Strategy.Largest }).CheckCompositional());

        SystemComponents original = SystemComponents.Of(() => new Crossing(distance: 1, capacity: 10, protocol: true));
        foreach (int capacity in (int[])[3, 2])
        {
            output.WriteLine($"\nMay batteries of {capacity} replace those of 10 in a short crossing, readings aside?");
            SystemComponents replacement = SystemComponents.Of(() => new Crossing(distance: 1, capacity, protocol: true));
            output.WriteLine(original.CheckReplaceableBy(replacement, hidden: happening => happening.Kind == EventKind.Output));
        }
    }
}
