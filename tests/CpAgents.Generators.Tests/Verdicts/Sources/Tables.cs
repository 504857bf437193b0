#pragma warning disable CS0649
using System.Collections.Immutable;
using System.ComponentModel;

namespace Owned;

abstract class Counter { public abstract int N { get; } }

[AgentSystem(CheckDeadlock = false)]
sealed partial class Rig(params Counter[] counters)
{
    [Never] bool ReachesThree => counters[0].N == 3;
}

[Description("Violated, 4 states, 2 bits")]
[Agent]
partial class BoundedPartialProperty : Counter
{
    [Bounded(0, 3)] public partial int Count { get; private set; }
    public override int N => Count;
    [TickEnd] void Step() => Count++;
}

partial class BoundedPartialProperty { public partial int Count { get => field; private set => field = Math.Min(3, value); } }

[Agent]
abstract partial class Climber : Counter
{
    [Bounded(0, 3)] int n;
    public override int N => n;
    protected abstract int Next(int now);
    [TickEnd] void Step() => n = Math.Min(3, Next(n));
}

[Description("Violated, 4 states, 2 bits")]
[Agent]
partial class FieldBackedInit : Climber
{
    public string? Name { get => field ?? "x"; init; }
    public ImmutableArray<int> Steps { get => field.IsDefault ? [1] : field; init; }
    protected override int Next(int now) => now + Steps[0];
}

// Policies

interface IPolicy { int Next(int now); }
sealed record Up(int By) : IPolicy { public int Next(int now) => now + By; }

[Agent] partial class ByDelegate(Func<int, int> policy) : Climber { protected override int Next(int now) => policy(now); }
[Agent] partial class ByInterface(IPolicy policy) : Climber { protected override int Next(int now) => policy.Next(now); }
[Agent] partial class ByArgument<T>(T policy) : Climber where T : IPolicy { protected override int Next(int now) => policy.Next(now); }

[Description("Violated, 4 states, 2 bits")]
static class StaticLambda { public static Rig Make() => new(new ByDelegate(static now => now + 1)); }

[Description("Violated, 3 states, 4 bits")]
static class CapturingLambda
{
    public static Rig Make()
    {
        int[] steps = [2, 0, 1, 0];
        Func<int, int> policy = now => now + steps[now];
        return new(new ByDelegate(policy), new ByDelegate(policy));
    }
}

[Description("fault: changed counters[0].policy.calls")]
static class CountingLambda
{
    public static Rig Make()
    {
        int calls = 0;
        return new(new ByDelegate(now => calls++ > 5 ? 3 : 0));
    }
}

[Description("fault: can reach counters[1].n, which is state of another agent")]
static partial class PeekingLambda
{
    [Agent]
    internal sealed partial class Peeker(Func<int> other) : Counter
    {
        int seen;
        public override int N => seen;
        [TickEnd] void Look() => seen = other();
    }

    public static Rig Make()
    {
        var other = new FieldBackedInit();
        return new(new Peeker(() => other.N), other);
    }
}

[Description("fault: can reach counters[1].n, which is state of another agent")]
static class LambdaBehindLambdaPeeks
{
    public static Rig Make()
    {
        var other = new FieldBackedInit();
        Func<int> inner = () => other.N;
        return new(new PeekingLambda.Peeker(() => inner()), other);
    }
}

[Description("Violated, 4 states, 2 bits")]
static class RecordBehindInterface { public static Rig Make() => new(new ByInterface(new Up(1))); }

[Description("Violated, 3 states, 2 bits")]
static class PolicyAsTypeArgument { public static Rig Make() => new(new ByArgument<Up>(new Up(2))); }

[Description("Holds, 4 states, 2 bits")]
[AgentSystem(CheckDeadlock = false)]
partial class PoliciesOfSystem
{
    readonly FieldBackedInit climber = new();
    readonly Func<int, bool> isSafe = static level => level < 4;
    readonly IPolicy policy = new Up(1);
    readonly Dictionary<int, string> names = new() { [0] = "a", [1] = "b", [2] = "c", [3] = "d" };
    [Always] bool IsSafe => isSafe(climber.N) && policy.Next(climber.N) > 0 && names.ContainsKey(climber.N);
}

[Description("Violated, 4 states, 4 bits")]
[AgentSystem(CheckDeadlock = false)]
partial class LambdasThatCaptureTheSystem
{
    readonly FieldBackedInit climber = new();
    readonly ByDelegate follower;
    readonly Func<bool> isHigh;
    readonly int step = 1;

    public LambdasThatCaptureTheSystem()
    {
        follower = new(now => now + step);
        isHigh = () => climber.N + follower.N == 6;
        SetPeriod(climber, 1);
    }

    [Never] bool IsHigh => isHigh();
}

// Tables

[Agent]
partial class Walker(bool[,] walls) : Climber
{
    readonly bool[,] map = walls;
    protected override int Next(int now) => map[0, now + 1] ? now : now + 1;
}

[Description("Holds, 3 states, 4 bits")]
static class MapOfTwoAgents
{
    public static Rig Make()
    {
        bool[,] walls = { { false, false, false, true } };
        return new(new Walker(walls), new Walker(walls));
    }
}

[Description("Holds, 3 states, 2 bits")]
static class MapOfAllThreads
{
    static readonly bool[,] Walls = { { false, false, false, true } };
    public static Rig Make() => new(new Walker(Walls));
}

[Description("Holds, 3 states, 6 bits")]
static class MapOfOneAgent { public static Rig Make() => new(new Walker(new[,] { { false, false, false, true } })); }

[Description("Holds, 3 states, 10 bits")]
static class SharedMapAndOwnMap
{
    public static Rig Make()
    {
        bool[,] walls = { { false, false, false, true } };
        return new(new Walker(walls), new Walker((bool[,])walls.Clone()), new Walker(walls));
    }
}

[Description("Holds, 3 states, 2 bits")]
[AgentSystem(CheckDeadlock = false)]
partial class MapOfSystem
{
    readonly bool[,] walls = { { false, false, false, true } };
    readonly Walker walker;
    public MapOfSystem() => walker = new(walls);
    [Never] bool IsInWall => walls[0, walker.N];
}

sealed class Grid(int[][] rows) { public string Name { get; set; } = ""; public int At(int column) => rows[0][column]; }

[Description("Violated, 4 states, 4 bits")]
[Agent]
partial class TablesOfAllKinds(int[][] rows, List<int> list, IReadOnlyDictionary<int, int[]> map, Grid grid, string[] words) : Climber
{
    protected override int Next(int now) => now + (rows[0][now] * list[now] * map[0][0] * grid.At(now) * words[0].Length);

    public static Rig Make()
    {
        int[][] rows = [[1, 1, 1, 1]];
        var grid = new Grid(rows);
        TablesOfAllKinds Agent() => new(rows, [1, 1, 1, 1], new Dictionary<int, int[]> { [0] = [1] }, grid, ["a"]);
        return new(Agent(), Agent());
    }
}

[Description("fault: counters[1].cells is an array or collection that another field, agent or worker holds too")]
[Agent]
partial class SharedAndWritten(int[] cells) : Climber
{
    protected override int Next(int now) => cells[0] = now + 1;

    public static Rig Make()
    {
        int[] cells = [0];
        return new(new SharedAndWritten(cells), new SharedAndWritten(cells));
    }
}

// Tables that only seem to change

sealed class Marks(int size)
{
    readonly bool[] cells = new bool[size];
    public bool this[int cell] { get => cells[cell]; set => cells[cell] = value; }
}

[Description("Holds, 3 states, 12 bits")]
[Agent]
partial class SharedAndOwnOfOneClass(Marks walls) : Climber
{
    readonly Marks visited = new(4);
    protected override int Next(int now) { visited[now] = now < 2; return walls[now + 1] ? now : now + 1; }

    public static Rig Make()
    {
        var walls = new Marks(4) { [3] = true };
        return new(new SharedAndOwnOfOneClass(walls), new SharedAndOwnOfOneClass(walls));
    }
}

[Description("fault: changed counters[0].rows[0]")]
[Agent]
partial class SharedRowsAreWritten(int[][] rows) : Climber
{
    protected override int Next(int now) => rows[0][0] = now + 1;

    public static Rig Make()
    {
        int[][] rows = [[0]];
        return new(new SharedRowsAreWritten(rows), new SharedRowsAreWritten(rows));
    }
}

sealed class Roads
{
    readonly Dictionary<int, int> exits = [];
    public int Count { get; private set; }
    public Roads? Detours { get; set; }
    public void Add(int from, int to) { exits[from] = to; Count++; }
    public int After(int place) => exits.GetValueOrDefault(place);
}

[Description("Holds, 2 states, 2 bits")]
[Agent]
partial class MapBuiltStepByStep(Roads roads) : Climber
{
    protected override int Next(int now) => roads.After(now);

    public static Rig Make()
    {
        var roads = new Roads();
        roads.Add(0, 2);
        return new(new MapBuiltStepByStep(roads));
    }
}
