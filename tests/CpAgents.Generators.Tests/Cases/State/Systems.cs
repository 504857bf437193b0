#pragma warning disable CS0067, CS0169, CS0414, CS0649, CS8618
using System.Collections.Immutable;

abstract class Part { }
interface IPart { }
sealed class Shelf { public Lamp? Lamp; }
[Agent] sealed partial class Lamp : Part, IPart { }
[AgentSystem] sealed partial class Room { readonly Lamp lamp = new(); }

[AgentSystem]
partial class Wrong(int visits, int[] goals)
{
    int count; // CPA105
    bool Seen { get; set; } // CPA105
    readonly List<int> log; // CPA105
    readonly List<Lamp> lamps; // CPA105
    readonly (Lamp, Lamp) pair; // CPA105
    readonly Shelf shelf; // CPA105
    event Action Changed; // CPA105
    int Uncaptured { get; } = visits + goals.Length;
}

[AgentSystem] partial class Counting(int visits) { int Next() => visits++; } // CPA105
[AgentSystem] partial class Borrowing(int[] goals) { int First => goals[0]; }
[AgentSystem] partial class Marking(int[] goals) { void Mark() => goals[0] = 1; } // CPA105

[AgentSystem]
partial class Right(int size, Lamp handed)
{
    Lamp late;
    readonly Lamp? optional;
    readonly Lamp[] row;
    readonly Lamp?[][] jagged;
    readonly ImmutableArray<Lamp> frozen;
    readonly IAgent any;
    readonly IPart face;
    readonly Part part;
    readonly Room[] rooms;
    readonly Protocol<int> protocol;
    readonly AgentRef leader;
    readonly ImmutableArray<int> goals;
    readonly Formula formula;
    readonly Func<bool> test;
    readonly int[] marks;
    readonly Fairness fairness;
    public Lamp Porch { get; } = new();
    [Always] bool Large => size > 0 && handed is not null;
}
