using CpAgents.Components;

namespace CpAgents.Examples;

/// <summary>Best K under a partial order, and a product of semirings that breaks a law.</summary>
public static class PreferencesDemo
{
    public static void Run(TextWriter output)
    {
        output.WriteLine("A courier values each route by (cost, chance to arrive in time):");
        output.WriteLine("Motorway (9, 0.95), Lanes (4, 0.7), Ferry (12, 0.9).");
        for (int best = 1; best <= 2; best++)
        {
            Component delivery = SystemComponents.Of(() => new Delivery(), new() { Best = best }).System;
            output.WriteLine($"  best {best} keeps {string.Join(", ", delivery.Interface.Select(taken => ((Travel)taken.Value!).Route))}");
        }

        output.WriteLine();
        output.WriteLine("Are lexicographic products lawful?");
        Report(output, "Cost, then Fuzzy", SemiringLaws.Check<Lexicographic<Cost, Fuzzy>>(new(new(9), new(1)), new(new(0), new(0.5m))));
        Report(output, "Fuzzy, then Cost", SemiringLaws.Check<Lexicographic<Fuzzy, Cost>>(new(new(1), new(9)), new(new(0.5m), new(0))));
    }

    static void Report(TextWriter output, string name, IReadOnlyList<SemiringViolation> violations)
    {
        output.WriteLine($"  {name}: {(violations.Count == 0 ? "no law fails on the samples" : "no")}");
        foreach (SemiringViolation violation in violations) output.WriteLine($"    {violation}");
    }
}
