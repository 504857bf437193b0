using CpAgents.Components;

namespace CpAgents.Examples;

/// <summary>Products, productivity, the laws of a signature, and division, on components written by hand.</summary>
public static class AlgebraDemo
{
    public static void Run(TextWriter output)
    {
        Component two = Clock("two", 2), three = Clock("three", 3), five = Clock("five", 5);
        output.WriteLine("Clocks of periods 2 and 3 in the free product have one stream:");
        output.WriteLine(two.Product(three, InteractionSignature.Free).InfiniteBehavior.FindStream());

        output.WriteLine("\nLemma 1. In the exclusive product they may never strike together:");
        output.WriteLine(two.Product(three, InteractionSignature.Exclusive).CheckProductive());

        output.WriteLine("\nLemma 2, for the free signature, and for one that favours its left side:");
        output.WriteLine(InteractionSignature.Free.CheckAssociative(two, three, five));
        output.WriteLine(new InteractionSignature((left, _, right, _) => left.Time <= right.Time + 1).CheckCommutative(two, three));

        var fiveMoves = new ComponentBuilder<int>("Robot", 0).On(5, 5, []);
        for (int moves = 0; moves < 5; moves++) fiveMoves.On(moves, moves + 1, ["move"]);
        InteractionSignature sync = InteractionSignature.Synchronous;
        Component robot = fiveMoves.Build(), whole = robot.Product(Battery(8), sync);
        int[] capacities = [.. Enumerable.Range(1, 8)];
        output.WriteLine("\nA robot makes five moves on a battery of 8. Divide that by the robot:");
        output.WriteLine($"The quotients are the batteries {string.Join(", ", whole.Quotients(robot, sync, capacities, Battery))}.");
        output.WriteLine($"Choosing the smallest gives {whole.Divide(robot, sync, capacities, Battery, Enumerable.Min)}.");
    }

    static Component Clock(string name, int period) => new ComponentBuilder<int>(name, 0).On(0, 0, [name], delay: period).Build();

    static Component Battery(int capacity)
    {
        var battery = new ComponentBuilder<int>($"Battery({capacity})", capacity).On(0, 0, []);
        for (int level = 1; level <= capacity; level++) battery.On(level, level, []).On(level, level - 1, ["move"]);
        return battery.Build();
    }
}
