#pragma warning disable CS0649
using System.Collections.Immutable;
using System.ComponentModel;

namespace Owned;

struct Window(int size)
{
    [Bounded(0, 1)] readonly int[] samples = new int[size];
    [Bounded(0, nameof(Last))] int at;
    int Last { get; } = size - 1;
    public readonly int Sum => samples.Sum();
    public void Add(int sample) { samples[at] = sample; at = at == Last ? 0 : at + 1; }
}

sealed class History<T>(int capacity)
{
    readonly BoundedQueue<T> items = new(capacity);
    public int Count => items.Count;
    public void Add(T item) { if (items.IsFull) items.Dequeue(); items.Enqueue(item); }
}

class Integrator(int gain, int limit, Func<int, int>? shape = null)
{
    [Bounded(0, nameof(limit))] int sum;
    public string Name { get; } = "integrator";
    public int Sum => sum;
    public void Add(int error) => sum += gain * (shape?.Invoke(error) ?? error);
    public void Saturate(int error) => sum = Math.Min(limit, sum + (gain * error));
}

sealed class Loop { public readonly Integrator Inner = new(1, 3); public Window Recent = new(1); }

[Description("Violated, 6 states, 5 bits")]
[Agent]
partial class StructWithArray : Counter
{
    Window window = new(3);
    public override int N => window.Sum;
    [TickEnd] void Step() => window.Add(1);
}

[Description("Violated, 4 states, 8 bits")]
[Agent]
partial class GenericHelper : Counter
{
    [Bounded(0, 3)] readonly History<int> history = new(3);
    public override int N => history.Count;
    [TickEnd] void Step() => history.Add(2);
}

[Description("Violated, 4 states, 6 bits")]
[Agent]
partial class NestedInArray : Counter
{
    readonly Loop[] loops = [new(), new()];
    public override int N => loops[1].Inner.Sum;
    [TickEnd] void Step() { loops[1].Inner.Saturate(1); loops[0].Recent.Add(1); }
}

[Agent]
partial class Controller(Integrator integrator) : Counter
{
    public override int N => integrator.Sum;
    [TickEnd] void Step() => integrator.Add(1);
}

[Description("fault: counters[0].integrator.sum is 4, outside")]
static class LeavesItsBounds { public static Rig Make() => new(new Controller(new(2, 3, static error => error))); }

[Description("fault: changed counters[0].integrator.sum in Integrator.Add")]
static class HelperOfTwoAgents
{
    public static Rig Make()
    {
        var integrator = new Integrator(1, 3);
        return new(new Controller(integrator), new Controller(integrator));
    }
}

[Description("fault: changed counters[0].integrator.shape.calls")]
static class SettingOfHelperChanges
{
    public static Rig Make()
    {
        int calls = 0;
        return new(new Controller(new(0, 3, _ => calls++)));
    }
}

[Agent]
abstract partial class Replacing : Counter
{
    protected Integrator first = new(1, 3), second = new(1, 3);
    public override int N => first.Sum;
    protected abstract void Replace();
    [TickEnd] void Step() { first.Saturate(1); if (first.Sum == 2) Replace(); }
}

sealed class Tuned() : Integrator(1, 3);

[Description("Holds, 2 states, 4 bits")]
[Agent] partial class ReplacedByItsLike : Replacing { protected override void Replace() => first = new(1, 3); }

[Description("Violated, 6 states, 4 bits")]
[Agent] partial class Swapped : Replacing { protected override void Replace() => (first, second) = (second, first); }

[Description("fault: first.gain got another value or another object, but it is configuration")]
[Agent] partial class ReplacedWithOtherGain : Replacing { protected override void Replace() => first = new(2, 3); }

[Description("fault: first started as a Integrator, and was replaced by an object of another class")]
[Agent] partial class ReplacedBySubclass : Replacing { protected override void Replace() => first = new Tuned(); }

[Description("fault: first became null")]
[Agent] partial class ReplacedByNull : Replacing { protected override void Replace() => first = null!; }

[Description("fault: second is a helper object that can change, and another field")]
[Agent] partial class ReplacedByNeighbour : Replacing { protected override void Replace() => first = second; }

[Description("fault: first is a helper object that can change, and another field")]
[Agent]
partial class ReplacedByConfiguration : Replacing
{
    readonly ImmutableArray<Integrator> spares = [new(1, 3)];
    protected override void Replace() => first = spares[0];
}

[Description("fault: second.samples is an array or collection that another field")]
[Agent]
partial class CopiedStruct : Counter
{
    Window first = new(2), second = new(2);
    public override int N => second.Sum;
    [TickEnd] void Step() { first.Add(1); second = first; }
}

[Description("fault: late was null when the system started")]
[Agent]
partial class MadeLate : Counter
{
    Integrator? late;
    public override int N => late?.Sum ?? 0;
    [TickEnd] void Step() => (late ??= new(1, 3)).Saturate(1);
}

[Description("Violated, 4 states, 2 bits")]
[Agent]
partial class OptionalHelper(Integrator? absent = null) : Climber
{
    protected override int Next(int now) => now + (absent?.Sum ?? 1);
    public static Rig Make() => new(new OptionalHelper());
}

interface IFilter { int Pass(int sample); }
sealed class Through : IFilter { public int Pass(int sample) => sample; }
sealed class EverySecond : IFilter { bool isDue; public int Pass(int sample) => (isDue = !isDue) ? 0 : sample; }

[Agent] partial class Filtered(IFilter filter) : Climber { protected override int Next(int now) => now + filter.Pass(1); }

[Description("Violated, 8 states, 5 bits")]
static class FiltersBehindInterface { public static Rig Make() => new(new Filtered(new EverySecond()), new Filtered(new Through())); }

interface ISink<in T> { int Count { get; } void Put(T item); }

sealed class Latch<T> : ISink<T> where T : struct
{
    T? kept;
    public int Count => kept is null ? 0 : 3;
    public void Put(T item) => kept = item;
}

[Description("Violated, 2 states, 2 bits")]
[Agent]
partial class GenericBehindInterface : Counter
{
    readonly ISink<bool> sink = new Latch<bool>();
    public override int N => sink.Count;
    [TickEnd] void Step() => sink.Put(true);
}

[Agent]
partial class Recorder<T>(T sample) : Counter
{
    readonly History<T> history = new(3);
    public override int N => history.Count;
    [TickEnd] void Step() => history.Add(sample);
}

[Description("Violated, 4 states, 5 bits")]
[AgentSystem(CheckDeadlock = false)]
partial class HelperOfGenericAgent
{
    readonly Recorder<bool> recorder = new(true);
    [Never] bool IsFull => recorder.N == 3;
}

readonly record struct Tally([property: Bounded(0, 3)] int Round, BoundedSet<bool> Votes);

[Description("Violated, 4 states, 4 bits")]
[Agent]
partial class RecordWithCollection : Counter
{
    Tally tally = new(0, new(2));
    public override int N => tally.Round;
    [TickEnd] void Step() { tally = tally with { Round = Math.Min(3, N + 1) }; tally.Votes.Add(N == 2); }
}

struct Route(int[] hops) { [Bounded(0, 3)] public int At; public void Go() => At = hops[At]; }

[Description("Violated, 3 states, 4 bits")]
[Agent]
partial class TableInHelper(int[] hops) : Counter
{
    Route route = new(hops);
    public override int N => route.At;
    [TickEnd] void Step() => route.Go();

    public static Rig Make()
    {
        int[] hops = [2, 0, 3, 3];
        return new(new TableInHelper(hops), new TableInHelper(hops));
    }
}

[Description("fault: IsFull reads Integrator.sum while its formula is built")]
[AgentSystem]
partial class FormulaReadsHelper
{
    readonly Integrator integrator = new(0, 3);
    readonly Controller controller;
    public FormulaReadsHelper() => controller = new(integrator);
    [Temporal] Formula IsFull => integrator.Sum == 3 ? Formula.State(() => true) : Formula.State(() => controller.N == 3);
}

[AgentSystem(CheckDeadlock = false)]
partial class Twins
{
    readonly Controller left, right;
    readonly ByDelegate one, other;
    readonly int rest = int.Parse("0");

    public Twins(int leftLimit, int step)
    {
        left = new(new(0, leftLimit));
        right = new(new(0, 3));
        one = new(Stepping(step));
        other = new(Stepping(1));
        Interchangeable([left, right]);
        Interchangeable([one, other]);
    }

    Func<int, int> Stepping(int by) => now => now + by + rest;
}
