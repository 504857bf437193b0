#pragma warning disable CS0067, CS0169, CS0414, CS0649, CS8618, CS9113
using System.Collections.Frozen;
using System.Collections.Immutable;

[Agent] sealed partial class Other : Part, IPart { }
abstract class Part { }
interface IPart { }
struct Counter { public int Count; public void Bump() => Count++; }
readonly record struct Wrapped(int[] Items);
[System.Runtime.CompilerServices.InlineArray(4)] struct InlineTexts { string first; }
sealed class Mutable { public int Count { get; set; } }
sealed class Sly(int count) { public int Next() => count++; }
sealed class Chain { public Chain? Next; }
sealed class Labeller { string label; public void Mark() => label = "marked"; }
sealed class Dice { int last; readonly Random random; }
sealed class Diary { int count; readonly List<int> days = [0]; public void Note() => days.Add(count); }
sealed class Spy { int count; readonly Other target; }
record Settings(int Size, ImmutableArray<string> Names, Settings? Fallback);
record Open(int Size);
record Leaky(int Size) : Open(Size) { public int Count { get; set; } }
[System.ComponentModel.ImmutableObject(true)] sealed class Promised { readonly int[] table = []; }

[Agent]
partial class Missed
{
    string name; // CPA101
    decimal money; // CPA101
    DateTime when; // CPA101
    Guid id; // CPA101
    Actor last; // CPA101
    object thing; // CPA101
    InlineTexts texts; // CPA101
    ImmutableArray<int> replaced; // CPA101
    Settings swapped; // CPA101
    (int, string) labelled; // CPA101
    readonly Random random; // CPA101
    Func<int> replacedCode; // CPA101
    Wrapped? maybeWrapped; // CPA101
    readonly BoundedQueue<Wrapped> wrappers; // CPA101
    readonly Chain chain; // CPA101
    readonly Labeller labeller; // CPA101
    readonly Dice dice; // CPA101
    readonly string[] renamed; // CPA101
    void Rename() => renamed[0] = "other";
    readonly Lazy<int> lazy; // CPA101
    readonly Memory<int> memory; // CPA101
    readonly ImmutableArray<int>.Builder builder; // CPA101
    readonly BoundedQueue<int[]> parcels; // CPA101
    event Action Changed; // CPA101
    string Cached => field ??= "text"; // CPA101

    readonly List<int> list = []; // CPA102
    Queue<int> Waiting { get; } = new(); // CPA102
    readonly Dictionary<int, int> map; // CPA102
    HashSet<int> seen; // CPA102
    readonly Diary diary; // CPA102
    readonly List<AgentRef<Other>> peers; // CPA102

    readonly Other other; // CPA103
    Other? maybe; // CPA103
    readonly Other[] others; // CPA103
    readonly List<Other> listed; // CPA103
    readonly ImmutableArray<Other> frozen; // CPA103
    readonly IAgent any; // CPA103
    readonly Part part; // CPA103
    readonly IPart face; // CPA103
    readonly Spy spy; // CPA103

    readonly Counter counter; // CPA107
    Counter Copy { get; } // CPA107
}

[Agent] partial class Generic<T> { T value; }
[Agent] partial class Private<T> { record struct Box<TItem>(TItem Item); Box<int> box; } // CPA101
[Agent] partial class Assigned(int count) { [TickEnd] void End() => count++; } // CPA104
[Agent] partial class Deconstructed(int count) { [TickEnd] void End() => (count, _) = (1, 2); } // CPA104
[Agent] partial class ByReference(int count) { [TickEnd] void End() => int.TryParse("1", out count); } // CPA104
[Agent] partial class InPart((int X, int Y) at) { [TickEnd] void End() => at.X += 1; } // CPA104
[Agent] partial class Extended(int count) { [TickEnd] void End() => count.Raise(); } // CPA104
static class Extensions { public static void Raise(this ref int value) => value++; }
[Agent] partial class Borrowed(int[] cells) { int First => cells[0]; }
[Agent] partial class Bumped(Counter counter) { [TickEnd] void End() => counter.Bump(); } // CPA104
[Agent] partial class Peeks(Other other) { bool Has => other is null; } // CPA103
[Agent] partial class Grows(List<int> items) { [TickEnd] void End() => items.Add(1); } // CPA102
[Agent] partial class Looks(List<int> items) { int Count => items.Count; }

class Base { readonly List<int> log = []; } // CPA102
[Agent] partial class Heir : Base { }

[Agent]
partial class Fine(int size, int[] starts, Other other, Settings settings)
{
    readonly int[] cells = [.. starts];
    readonly AgentRef<Other> peer = other;
    readonly string name;
    readonly decimal price;
    readonly TimeSpan period;
    readonly DateTime start;
    readonly (int X, int Y) goal;
    readonly Type kind;
    readonly Promised promised;
    readonly ImmutableArray<int[]> rows;
    readonly IReadOnlyList<int> view;
    readonly Wrapped alsoWrapped;
    readonly Open open;
    readonly Sly sly;
    readonly Mutable mutable;
    readonly Func<int> next;
    readonly string[] names;
    Wrapped wrapped;
    readonly ImmutableArray<Counter> counters;
    readonly ImmutableDictionary<string, ImmutableList<int>> routes;
    readonly FrozenSet<(int, int)> walls;
    readonly PerAgent<bool> heard;
    Counter counter;
    volatile int shared;
    int Size { get; init; }
    int Shadow(int size) => size++ + settings.Size;
    int Area => size * size;
}

[Agent] partial class Switch<TMode> where TMode : unmanaged, Enum { TMode mode; readonly TMode first; }
