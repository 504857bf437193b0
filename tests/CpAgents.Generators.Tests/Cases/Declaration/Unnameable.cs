#pragma warning disable CS0169, CS0612, CS0618, CS0649, LAB001, LAB002, LAB003, OLD001, OLD002
using System.Diagnostics.CodeAnalysis;

file static class Limits { public static readonly int Most = 3; public const int Least = 0; }
static class Sizes<T> { public static readonly int Most = 3; }

file readonly record struct Grade : ISemiring<Grade>
{
    public static Grade Zero => default;
    public static Grade One => default;
    public static Grade Sum(Grade left, Grade right) => left;
    public static Grade Product(Grade left, Grade right) => left;
}

[Agent] partial class Tank { [Bounded(0, nameof(Limits.Most))] int level; } // CPA106
[Agent] partial class Barrel { [Bounded(0, nameof(Sizes<>.Most))] int level; } // CPA106
[Agent] partial class Cistern { [Bounded(nameof(Limits.Least), nameof(Sizes<int>.Most))] int level; }
[AgentSystem(Semiring = typeof(Grade))] partial class Graded; // CPA007

[Experimental("LAB001")] public enum Mode { Off, On }
[Experimental("LAB002")] public readonly record struct Flip(int Times);
public struct Cell { [Obsolete("Use Y", DiagnosticId = "OLD002")] public int X; [Obsolete("Gone", error: true)] public int Z; }

[Agent]
partial class Lamp
{
    [Obsolete("Use Brightness", DiagnosticId = "OLD001")] public bool IsOn;
    [Obsolete("Gone", error: true)] bool wasOn;
    [Obsolete("Gone", error: true)] readonly int watts;
    Mode? mode;
    Cell[] cells = [];

    [Proposes] void Decide(Proposals propose) => propose.Add(new Flip(1));
    [Action, Experimental("LAB003")] void Do(Flip flip) { }
    [TickEnd, Obsolete("Gone", error: true)] void End() { }
}

[AgentSystem, Experimental("LAB003")]
partial class Room(Mode mode = Mode.On)
{
    readonly Lamp lamp = new();
    [Reachable, Obsolete("Gone", error: true)] bool Lit => lamp.IsOn && mode == Mode.On;
}

[AgentSystem, Obsolete("Gone", error: true)] partial class Cellar;
