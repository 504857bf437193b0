// Each of these is given to the library's Alarm, in the library's Rig.
using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.ComponentModel;
using System.IO;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading;
using Parts;

namespace Programs;

[Description("fault: alarm.Sample changed alarm.filter.run in Debounce.Trips.")]
sealed class Debounce : Filter { int run; public override bool Trips(int sample) => (run += sample / 3) >= 50; }

[Description("fault: changed alarm.filter.run in Tally.Trips")]
sealed class GenericDebounce() : Tally<int>(50);

class Tally<T>(T limit) : Filter where T : System.Numerics.INumber<T>
{
    T run = T.Zero;
    public override bool Trips(int sample) => (run += T.CreateChecked(sample)) >= limit;
}

[Description("fault: changed alarm.filter.counts")]
sealed class InArray : Filter { readonly int[] counts = [0]; public override bool Trips(int sample) => ++counts[0] > 50; }

[Description("fault: changed alarm.filter.rows[1]")]
sealed class InRow : Filter { readonly int[][] rows = [[0], [0]]; public override bool Trips(int sample) => ++rows[1][0] > 50; }

[Description("fault: changed alarm.filter.grid")]
sealed class InGrid : Filter { readonly int[,] grid = new int[2, 2]; public override bool Trips(int sample) => ++grid[1, 1] > 50; }

[Description("fault: changed alarm.filter.rows[0]")]
sealed class InImmutableArrayOfArrays : Filter
{
    readonly ImmutableArray<int[]> rows = [[0]];
    public override bool Trips(int sample) => ++rows[0][0] > 50;
}

[Description("fault: changed alarm.filter.rows[0]")]
sealed class InDictionaryOfArrays : Filter
{
    readonly IReadOnlyDictionary<int, int[]> rows = new Dictionary<int, int[]> { [0] = [0] };
    public override bool Trips(int sample) => rows.TryGetValue(0, out int[]? row) && ++row[0] > 50;
}

[Description("fault: changed alarm.filter.seen")]
sealed class InList : Filter
{
    readonly List<int> seen = [];
    public override bool Trips(int sample) { seen.Add(sample); return seen.Count > 50; }
}

[Description("fault: changed alarm.filter.seen")]
sealed class InListBySpan : Filter
{
    readonly List<int> seen = [0];
    public override bool Trips(int sample) => ++CollectionsMarshal.AsSpan(seen)[0] > 50;
}

[Description("fault: changed alarm.filter.seen")]
sealed class InDictionaryByRef : Filter
{
    readonly Dictionary<int, int> seen = [];
    public override bool Trips(int sample) => ++CollectionsMarshal.GetValueRefOrAddDefault(seen, 0, out _) > 50;
}

[Description("fault: changed alarm.filter.seen")]
sealed class InSet : Filter { readonly HashSet<int> seen = []; public override bool Trips(int sample) => !seen.Add(sample); }

[Description("fault: changed alarm.filter.left")]
sealed class InQueue : Filter
{
    readonly Queue<int> left = new(Enumerable.Range(0, 50));
    public override bool Trips(int sample) => !left.TryDequeue(out _);
}

[Description("fault: changed alarm.filter.left")]
sealed class InLinkedList : Filter
{
    readonly LinkedList<int> left = new([0]);
    public override bool Trips(int sample) => ++left.First!.Value > 50;
}

[Description("fault: changed alarm.filter.left")]
sealed class InPriorityQueue : Filter
{
    readonly PriorityQueue<int, int> left = new();
    public override bool Trips(int sample) { left.Enqueue(sample, sample); return left.Count > 50; }
}

[Description("fault: changed alarm.filter.bits")]
sealed class InBitArray : Filter
{
    readonly BitArray bits = new(1);
    public override bool Trips(int sample) => bits.Not()[0] && sample == 9;
}

[Description("fault: changed alarm.filter.text")]
sealed class InStringBuilder : Filter
{
    readonly StringBuilder text = new();
    public override bool Trips(int sample) => text.Append('x').Length > 50;
}

[Description("fault: changed alarm.filter.queue")]
sealed class InBoundedQueue : Filter
{
    readonly BoundedQueue<int> queue = new(50);
    public override bool Trips(int sample) => !queue.TryEnqueue(sample);
}

[Description("fault: changed alarm.filter.memory")]
sealed class InMemory : Filter
{
    readonly Memory<int> memory = new int[1];
    public override bool Trips(int sample) => ++memory.Span[0] > 50;
}

[Description("fault: changed alarm.filter.pair")]
sealed class InTuple : Filter
{
    readonly (int[] Counts, int Limit) pair = ([0], 50);
    public override bool Trips(int sample) => ++pair.Counts[0] > pair.Limit;
}

[Description("fault: changed alarm.filter.at")]
sealed class InPoint : Filter
{
    System.Drawing.Point at;
    public override bool Trips(int sample) { at.Offset(1, 0); return at.X > 50; }
}

[Description("fault: changed alarm.filter.next.calls")]
sealed class InClosure : Filter
{
    readonly Func<int> next;
    public InClosure() { int calls = 0; next = () => ++calls; }
    public override bool Trips(int sample) => next() > 50;
}

[Description("fault: changed alarm.filter.add")]
sealed class InBoundDelegate : Filter
{
    readonly Func<int, bool> add = new HashSet<int>().Add;
    public override bool Trips(int sample) => !add(sample);
}

[Description("fault: changed alarm.filter.script")]
sealed class InIterator : Filter
{
    readonly IEnumerator<int> script = Script();
    public override bool Trips(int sample) => !script.MoveNext();
    static IEnumerator<int> Script() { for (int i = 0; i < 50; i++) yield return i; }
}

[Description("fault: changed alarm.filter.script")]
sealed class InEnumerator : Filter
{
    readonly IEnumerator<int> script = Enumerable.Range(0, 50).ToList().GetEnumerator();
    public override bool Trips(int sample) => !script.MoveNext();
}

interface ICounter { int Next(); }

struct Counter : ICounter { int count; public int Next() => ++count; }

[Description("fault: changed alarm.filter.counter")]
sealed class InBox : Filter { readonly ICounter counter = new Counter(); public override bool Trips(int sample) => counter.Next() > 50; }

[Description("fault: changed alarm.filter.counters")]
sealed class InArrayOfStructs : Filter
{
    readonly Counter[] counters = [default];
    public override bool Trips(int sample) => counters[0].Next() > 50;
}

[Description("fault: changed alarm.filter.count")]
sealed class ByReference : Filter
{
    int count;
    public override bool Trips(int sample) => Bump(ref count) > 50;
    static int Bump(ref int value) => ++value;
}

[Description("fault: changed alarm.filter.count")]
sealed class ByInterlocked : Filter { int count; public override bool Trips(int sample) => Interlocked.Increment(ref count) > 50; }

[Description("fault: changed alarm.filter.keys.Comparer.calls")]
sealed class InComparer : Filter
{
    readonly SortedSet<int> keys = new([1], new Tiring());
    public override bool Trips(int sample) => !keys.Contains(1);
    sealed class Tiring : IComparer<int> { int calls; public int Compare(int x, int y) => ++calls > 50 ? 1 : x - y; }
}

[Description("fault: changed alarm.filter.numbers")]
sealed class InDeferredQuery : Filter
{
    readonly IEnumerable<int> numbers;
    public InDeferredQuery() { int calls = 0; numbers = new[] { 1 }.Select(_ => ++calls); }
    public override bool Trips(int sample) => numbers.First() > 50;
}

[Description("fault: changed alarm.filter.inner.prints")]
sealed class InToString : Filter
{
    readonly object inner = new Noisy();
    public override bool Trips(int sample) => $"{inner}".Length > 2;
    sealed class Noisy { int prints; public override string ToString() => ++prints > 50 ? "long" : ""; }
}

[Description("fault: changed alarm.filter.history")]
sealed class InSubclassOfList : Filter
{
    readonly History history = [];
    public override bool Trips(int sample) => history.Note(sample) > 50;
    sealed class History : List<int> { public int Note(int sample) { Add(sample); return Count; } }
}

[Description("fault: changed alarm.filter.count")]
sealed class InEventHandler : Filter
{
    int count;
    event Action? Sampled;
    public InEventHandler() => Sampled += () => count++;
    public override bool Trips(int sample) { Sampled?.Invoke(); return count > 50; }
}

[Description("fault: changed alarm.filter.box")]
sealed class InStrongBox : Filter
{
    readonly System.Runtime.CompilerServices.StrongBox<int> box = new();
    public override bool Trips(int sample) => ++box.Value > 50;
}

[Description("fault: changed alarm.filter.order")]
sealed class SortedAlongWithKeys : Filter
{
    readonly int[] order = [0, 1];
    public override bool Trips(int sample) { Array.Sort([2, 1], order); return order[0] > 1; }
}

[Description("Holds, 4 states")]
sealed class ListsAnIterator : Filter
{
    readonly IEnumerable<int> limits = Limits();
    public override bool Trips(int sample) => limits.Any(limit => sample > limit);
    static IEnumerable<int> Limits() { yield return 7; yield return 8; }
}

[Description("Holds, 4 states")]
sealed class UsesAGenericMethodGroupAndAStableHash : Filter
{
    public override bool Trips(int sample) => Count([sample]) + TimeSpan.Zero.GetHashCode() > 1;
    static int Count<T>(T[] items) => items.Count(IsSome);
    static bool IsSome<T>(T item) => item is not null;
}

[Description("assumes: InStatic.calls")]
sealed class InStatic : Filter { static int calls; public override bool Trips(int sample) => ++calls < 0; }

[Description("assumes: InStaticTable.Calls")]
sealed class InStaticTable : Filter { static readonly int[] Calls = [0]; public override bool Trips(int sample) => ++Calls[0] < 0; }

[Description("assumes: Vouched.calls")]
[ImmutableObject(true)]
sealed class Vouched : Filter { int calls; public override bool Trips(int sample) => ++calls < 0; }

[Description("assumes: Cached.table")]
sealed class Cached : Filter
{
    int[]? table;
    int[] Table => table ??= [0, 0, 0, 0];
    public override bool Trips(int sample) => Table[sample] > 0;
}

[Description("assumes: Memoised.answers")]
sealed class Memoised : Filter
{
    readonly ConcurrentDictionary<int, bool> answers = new();
    public override bool Trips(int sample) => answers.GetOrAdd(sample, value => value > 5);
}

[Description("assumes: Postponed.limit")]
sealed class Postponed : Filter { readonly Lazy<int> limit = new(() => 5); public override bool Trips(int sample) => sample > limit.Value; }

[Description("assumes: Tools.IsLater")]
sealed class AsksTheClock : Filter { public override bool Trips(int sample) => Tools.IsLater(DateTime.MaxValue); }

[Description("assumes: Tools.Scramble")]
sealed class Hashes : Filter { public override bool Trips(int sample) => Tools.Scramble(sample) > 63; }

[Description("assumes: HashesAText.Trips")]
sealed class HashesAText : Filter { public override bool Trips(int sample) => ("north".GetHashCode() & 3) > 3; }

[Description("assumes: ListsByHash.docks")]
sealed class ListsByHash : Filter
{
    readonly ImmutableDictionary<string, int> docks = ImmutableDictionary<string, int>.Empty.Add("north", 1).Add("south", 2);
    public override bool Trips(int sample) => Tools.FirstOf(docks) > 2;
}

[Description("assumes: Reflects.Trips")]
sealed class Reflects : Filter
{
    readonly System.Reflection.MethodInfo method = typeof(Math).GetMethod("Abs", [typeof(int)])!;
    public override bool Trips(int sample) => (int)method.Invoke(null, [sample])! > 5;
}

[Description("assumes: alarm.filter.test")]
sealed class Compiled : Filter
{
    readonly Func<int, bool> test = ((System.Linq.Expressions.Expression<Func<int, bool>>)(sample => sample > 5)).Compile();
    public override bool Trips(int sample) => test(sample);
}

[Description("Violated, 5 states")]
sealed class Threshold : Filter { public int Limit { get; set; } = 2; public override bool Trips(int sample) => sample > Limit; }

[Description("Holds, 4 states")]
sealed class LooksUp : Filter
{
    static readonly int[] Weights = [1, 2, 3, 4];
    readonly Dictionary<string, int> limits = new() { ["high"] = 90 };
    readonly ImmutableDictionary<string, int> docks = ImmutableDictionary<string, int>.Empty.Add("north", 1);
    readonly List<int[]> rows = [[1], [2]];
    public override bool Trips(int sample) => Weights[sample] + docks["north"] + rows.Sum(row => row[0]) > limits["high"];
}

[Description("Holds, 4 states")]
sealed class SortsACopy : Filter
{
    static readonly int[] Weights = [3, 1, 2];
    public override bool Trips(int sample) => Tools.Median([.. Weights]) + Tools.Median((int[])Weights.Clone()) > 4;
}

[Description("Holds, 4 states")]
sealed class ChangesOnlyAnotherOfItsClass : Filter
{
    readonly Odometer kept = new(3);
    public override bool Trips(int sample) { var trip = new Odometer(9); trip.Add(sample); return trip.IsDue || kept.IsDue; }
}

[Description("Holds, 4 states")]
sealed class ChangesOnlyWhereItNeverGets : Filter
{
    int faults;
    public override bool Trips(int sample) => sample > 3 && ++faults > 0;
}

[Description("Holds, 4 states")]
sealed class HasALoggerThatItNeverUses : Filter
{
    readonly TextWriter log = Console.Out;
    public void Report() => log.WriteLine(DateTime.Now);
    public override bool Trips(int sample) => $"{sample:D2}".Length > 2;
}

[Description("Holds, 4 states")]
sealed class CallsAPureDelegate : Filter
{
    readonly Func<int, int> size = Math.Abs;
    readonly Func<int, bool> test;
    public CallsAPureDelegate() { int limit = 5; test = value => value > limit; }
    public override bool Trips(int sample) => test(size(sample));
}
