namespace CpAgents.Generators.Tests.Verdicts;

/// <summary>A way in which C# can hold a number, as the members of a class.</summary>
/// <param name="Members">The declarations.</param>
/// <param name="Read">An expression for the number.</param>
/// <param name="Write">A statement that makes it <c>next</c>, or null if <paramref name="Read"/> is a variable.</param>
sealed record Holder(string Members, string Read, string? Write = null)
{
    /// <summary>Whether the manual lists it as state, so that an agent which holds its number so must be accepted.</summary>
    public bool IsState { get; init; }

    /// <summary>Whether it is state only if its records are of the agent's own assembly.</summary>
    public bool IsOwnState { get; init; }

    /// <summary>What the class is given for its type parameter <c>T</c>, which is an <c>ICell</c>, if the members use that.</summary>
    public string? Argument { get; init; }

    /// <summary>Members that another generator adds to the class.</summary>
    public string Foreign { get; init; } = "";
}

/// <summary>The ways in which C# can hold and change a value, from which programs are drawn.</summary>
static class Holders
{
    /// <summary>The types that the holders use. Each assembly has its own, so that they are met in source and in metadata.</summary>
    public const string Types = """
        public struct Pair { public int X, Y; public void Put(int x) => X = x; }
        public struct Outer { public Pair Inner; }
        public readonly record struct Frozen(int X);
        public struct Secret { int x; public readonly int X => x; public void Put(int next) => x = next; }
        public readonly partial struct Wrapped;
        public interface ICell { int X { get; set; } }
        public struct Boxed : ICell { public int X { get; set; } }
        public sealed class Box { public int X; }
        public sealed class Box<T> { public T X = default!; }
        public sealed record Ledger(int Limit) { int x; public int X => x; public void Put(int next) => x = next; }
        public sealed record Shelf(int[] Items);
        public abstract record Count { public virtual int X => 0; }
        public sealed record Zero : Count;
        public sealed record Many(int N) : Count { public override int X => N; }
        public sealed record Sly { readonly int x; public Sly(int x) => this.x = x; public int X => x; }
        public abstract record Maybe<T>;
        public sealed record Just<T>(T X) : Maybe<T>;
        public readonly struct Handle(int[] items) { public ref int X => ref items[0]; }
        public abstract class Policy { public abstract int X { get; set; } }
        public sealed class Plain : Policy { public override int X { get; set; } }
        public sealed class Generic<T> : Policy { int x; public override int X { get => x; set => x = value; } }
        public sealed class Captured(int x) : Policy { public override int X { get => x; set => x = value; } }
        public sealed class Closure : Policy
        {
            readonly Func<int> get;
            readonly Action<int> set;
            public Closure() { int x = 0; get = () => x; set = next => x = next; }
            public override int X { get => get(); set => set(value); }
        }
        [System.ComponentModel.ImmutableObject(true)] public sealed class Vouched { public int X; }
        public struct Ring(int size) { readonly int[] items = new int[size]; public readonly ref int X => ref items[^1]; }
        public struct Mailbox() { public BoundedQueue<int> Items = new(1); }
        public sealed class Nest { public readonly Box[] Boxes = [new(), new()]; public Ring Ring = new(1); }
        public sealed class Scaled(int scale) { public int X; public int Scale => scale; }
        [InlineArray(1)] public struct One<T> { T first; }
        public sealed record Parcel(One<int> Items);
        public sealed class Tupled { public int Other; readonly (int[] Items, int At) kept = ([0], 0); public int[] Items => kept.Items; }
        public sealed class Wrapper(ICell inner) : ICell { public int X { get => inner.X; set => inner.X = value; } }
        public sealed class Tag;
        public sealed record Label;
        public sealed class Job<T>(T tag) { public int Progress; public T Tag => tag; }
        public sealed class Gauge(Func<int> source) { public int Last; public int Read() => Last = source(); }
        public sealed class Cursor(IReadOnlyList<int> items) { public int At; public int X => items[At]; }
        public sealed class Proxy(Box box) { public int X => box.X; }
        public sealed class Wired
        {
            public readonly Box Box = new();
            public readonly Proxy Proxy;
            public Wired() => Proxy = new(Box);
        }
        public sealed class Rewired
        {
            public Box Box = new();
            public readonly Proxy Proxy;
            public Rewired() => Proxy = new(Box);
        }
        public sealed class Selector
        {
            readonly Box first = new(), second = new();
            Gauge gauge;
            bool isSecond;
            public Selector() => gauge = Of(first);
            public int X => gauge.Last;
            public void Put(int next) { if (isSecond) { second.X = next; gauge.Read(); } else { gauge = Of(second); isSecond = true; } }
            static Gauge Of(Box box) => new(() => box.X);
        }
        public sealed class Linked { public int X; public Linked? Next; }
        public sealed class Celled : ICell { public int X { get; set; } }
        public sealed class Panel
        {
            public enum Level { Off, Low, Mid, High }
            public (Level Level, bool? IsSet)[] Lamps = new (Level, bool?)[1];
            public readonly BoundedMap<bool, Frozen> Map = new(1);
        }
        public static class Put
        {
            public static void ByRef(ref int place, int next) => place = next;
            public static void ByOut(out int place, int next) => place = next;
            public static void Any<T>(ref T place, T next) => place = next;
            public static void Become(this ref int place, int next) => place = next;
            public static void First(int[] items, int next) => items[0] = next;
            public static void First(Span<int> items, int next) => items[0] = next;
            public static void Listed(IList<int> items, int next) => items[0] = next;
            public static ref int Same(ref int place) => ref place;
        }
        """;

    /// <summary>What another generator adds to <see cref="Types"/>.</summary>
    public const string ForeignTypes = "partial struct Wrapped(int x) { public int X => x; }";

    public static readonly Holder[] All =
    [
        State("int x;", "x"),
        State("int X { get; set; }", "X", "X = next;"),
        State("int X { get => field; set => field = value % 4; }", "X", "X = next;"),
        State("int? x;", "(x ?? 0)", "x = next;"),
        State("double x;", "(int)x", "x = next;"),
        State("double x; bool odd;", "(1 / x < 0 ? 2 : 0) + (odd ? 1 : 0)", "x = next < 2 ? 0.0 : -0.0; odd = next % 2 == 1;"),
        State("(int A, int B) x;", "x.B"),
        State("Pair x;", "x.X"),
        State("Pair x;", "x.X", "x.Put(next);"),
        State("Outer x;", "x.Inner.Y"),
        State("Frozen x;", "x.X", "x = x with { X = next };"),
        State("readonly int[] x = [0];", "x[0]"),
        State("readonly int[] x = [0];", "x[0]", "Array.Fill(x, next);"),
        State("readonly int[] x = [0];", "x[0]", "Put.First(x, next);"),
        State("readonly int[] x = [0];", "x[0]", "Put.Listed(x, next);"),
        State("readonly int[] x = [0, 0];", "x[1]", "Put.First(x.AsSpan(1), next);"),
        State("readonly int[] x = [0];", "x[0]", "new[] { next }.CopyTo(x, 0);"),
        State("int[] x = [0];", "x[0]", "x = [next];"),
        State("int[] x = [0], y = [0];", "x[0]", "y[0] = next; (x, y) = (y, x);"),
        State("readonly int[,] x = new int[1, 2];", "x[0, 1]"),
        State("readonly int[][] x = [[0]];", "x[0][0]"),
        State("readonly int[][] x = [[0]];", "x[0][0]", "foreach (int[] row in x) row[0] = next;"),
        State("readonly int[][] x = [[0]];", "x[0][0]", "Array.ForEach(x, row => row[0] = next);"),
        State("readonly int[][] x = [[0]];", "x[0][0]", "x[0] = [next];"),
        State("readonly Pair[] x = [default];", "x[0].X"),
        State("readonly BoundedQueue<int> x = new(1);", "(x.IsEmpty ? 0 : x[0])", "x.Clear(); x.Enqueue(next);"),
        State("readonly BoundedList<int> x = new(2) { 0 };", "x[0]", "x[0] = next;"),
        State("readonly BoundedList<int> x = new(2) { 0 };", "x[0]", "x.Insert(0, next); x.RemoveAt(1);"),
        State("readonly BoundedMap<int, int> x = new(1);", "x.GetValueOrDefault(7)", "x[7] = next;"),
        State("readonly BoundedMap<int, bool> x = new(1);", "x.Keys.Sum()", "x.Clear(); x.Add(next, true);"),
        State("readonly BoundedMap<bool, int> x = new(1);", "x.Values.Sum()", "x.Remove(true); x.TryAdd(true, next);"),
        State("Count x = new Zero();", "x.X", "x = next == 0 ? new Zero() : new Many(next);"),
        State("Many x = new(0);", "x.N", "x = x with { N = next };"),
        State("readonly Maybe<Pair>?[] x = [null];", "(x[0] is Just<Pair>(var p) ? p.X : 0)", "x[0] = new Just<Pair>(new() { X = next });"),
        new("Sly x = new(0);", "x.X", "x = new(next);"),
        new("Many x = new(0), y = new(0);", "(ReferenceEquals(x, y) ? 1 : 0)", "x = next % 2 == 1 ? y : new(0);"),
        State("Ring x = new(2);", "x.X"),
        State("Ring x = new(2);", "x.X", "Ring copy = x; copy.X = next;"),
        State("Ring x = new(1), y = new(1);", "x.X", "y.X = next; (x, y) = (y, x);"),
        State("readonly Ring[] x = [new(1), new(2)];", "x[1].X"),
        State("Mailbox x = new();", "(x.Items.IsEmpty ? 0 : x.Items[0])", "x = new(); x.Items.Enqueue(next);"),
        State("Box x = new();", "x.X", "x = new() { X = next };"),
        State("Box x = new(), y = new();", "x.X", "y.X = next; (x, y) = (y, x);"),
        OwnState("Shelf x = new([0]);", "x.Items[0]", "x = x with { Items = [next] };"),
        State("readonly Nest x = new();", "x.Boxes[1].X"),
        State("readonly Nest x = new();", "x.Ring.X"),
        State("One<int> x;", "x[0]"),
        State("One<int> x;", "x[0]", "Put.First(x, next);"),
        State("readonly One<Pair>[] x = [default];", "x[0][0].X"),
        State("Parcel x = new(default(One<int>));", "x.Items[0]", "One<int> items = x.Items; items[0] = next; x = new(items);"),
        State("readonly Box<One<int>> x = new();", "x.X[0]"),
        State("readonly Wired x = new();", "x.Proxy.X", "x.Box.X = next;"),
        State("readonly Panel x = new();", "(int)x.Lamps[0].Level", "x.Lamps[0] = ((Panel.Level)next, true);"),
        State("readonly Panel x = new();", "(x.Map.IsEmpty ? 0 : x.Map[true].X)", "x.Map[true] = new(next);"),
        State("T x = new();", "x.X", "x.X = next;") with { Argument = "Boxed" },
        State("readonly Box<T>[] x = [new()];", "x[0].X.X", "x[0].X.X = next;") with { Argument = "Boxed" },
        State("Just<T>? x;", "(x?.X.X ?? 0)", "x = new(new() { X = next });") with { Argument = "Boxed" },
        new("readonly T x = new();", "x.X", "x.X = next;") { Argument = "Celled" },
        State("readonly ICell x = new Wrapper(new Celled());", "x.X", "x.X = next;"),
        new("readonly ICell x = new Wrapper(new Boxed());", "x.X", "x.X = next;"),
        new("readonly Tupled x = new();", "x.Items[0]"),
        new("readonly Rewired x = new();", "x.Proxy.X", "x.Box = new() { X = next };"),
        new("readonly Selector x = new();", "x.X", "x.Put(next);"),
        new("readonly Linked x = new() { Next = new() };", "x.Next!.X", "x.Next!.X = next;"),
        new("static readonly Tag Even = new(), Odd = new(); Job<Tag> x = new(Even);",
            "(x.Tag == Odd ? 1 : 0)", "x = new(next % 2 == 1 ? Odd : Even);"),
        new("static readonly Label Even = new(), Odd = new(); Job<Label> x = new(Even);",
            "(ReferenceEquals(x.Tag, Odd) ? 1 : 0)", "x = new(next % 2 == 1 ? Odd : Even);"),
        new("int[] y = [0]; Cursor x = new(new int[1]); bool isAimed;",
            "x.X", "if (isAimed) y[0] = next; else x = new(y = [0]); isAimed = true;"),
        new("Ring x = new(1), y = new(1);", "y.X", "x.X = next; y = x;"),
        new("Box x = new(), y = new();", "y.X", "x.X = next; y = x;"),
        new("readonly Box x = new(); Box? y;", "(y?.X ?? 0)", "x.X = next; y = x;"),
        new("Scaled x = new(0);", "x.Scale", "x = new(next);"),
        new("readonly ImmutableArray<Box> all = [new()]; Box x = new();", "all[0].X", "x.X = next; x = all[0];"),
        new("static readonly Box Spare = new(); Box x = new();", "Spare.X", "x.X = next; x = Spare;"),
        new("static readonly Box Spare = new(); readonly Box x = Spare;", "Spare.X", "x.X = next;"),
        new("static readonly int[] Spare = [0]; readonly int[] x = Spare;", "x[0]", "Spare[0] = next;"),
        new("Policy x = new Plain();", "x.X", "x = new Captured(next);"),
        new("readonly Func<int, int> x = Keeper(); static Func<int, int> Keeper() { int kept = 0; return n => n < 0 ? kept : kept = n; }",
            "x(-1)", "x(next);"),
        new("readonly IReadOnlyList<int> x = new List<int> { 0 };", "x[0]", "((IList<int>)x)[0] = next;"),
        new("readonly List<int> x = [0];", "x[0]", "Put.Listed(x, next);"),
        new("readonly string[] x = [\"\"];", "x[0].Length", "Array.Fill(x, new string('a', next));"),
        new("Secret x;", "x.X", "x.Put(next);"),
        new("readonly Secret x = default;", "x.X", "x.Put(next);"),
        new("Wrapped x;", "x.X", "x = new(next);"),
        new("readonly Wrapped[] x = [default];", "x[0].X", "x[0] = new(next);"),
        new("(Wrapped? A, bool B) x;", "(x.A?.X ?? 0)", "x.A = new Wrapped(next);"),
        new("System.Drawing.Point x;", "x.X", "x.Offset(next - x.X, 0);"),
        new("", "x") { Foreign = "int x;" },
        new("", "x[0]") { Foreign = "readonly int[] x = [0];" },
        new("", "x.X", "x.Put(next);") { Foreign = "Secret x;" },
        new("static int x;", "x"),
        new("static readonly int[] x = [0];", "x[0]"),
        new("static readonly Box x = new();", "x.X"),
        new("static readonly int[][] All = [[0], [1], [2], [3]]; int[] x = All[0];", "x[0]", "x = All[next];"),
        new("static readonly int[][] All = [[0], [0], [0], [0]]; int[] x = [0];", "Math.Max(0, Array.IndexOf(All, x))", "x = All[next];"),
        State("readonly Box x = new();", "x.X"),
        State("readonly Box<int> x = new();", "x.X"),
        State("readonly Box<Pair> x = new();", "x.X.X", "x.X.Put(next);"),
        OwnState("readonly Ledger x = new(3);", "x.X", "x.Put(next);"),
        OwnState("readonly Shelf x = new([0]);", "x.Items[0]"),
        State("readonly Handle x = new([0]);", "x.X"),
        new("readonly Vouched x = new();", "x.X"),
        new("readonly ICell x = new Boxed();", "x.X", "x.X = next;"),
        new("readonly object x = new int[1];", "((int[])x)[0]"),
        State("readonly Policy x = new Plain();", "x.X", "x.X = next;"),
        new("readonly Policy x = new Generic<bool>();", "x.X", "x.X = next;"),
        State("readonly Policy x = new Captured(0);", "x.X", "x.X = next;"),
        new("readonly Policy x = new Closure();", "x.X", "x.X = next;"),
        new("readonly List<int> x = [0];", "x[0]", "x[0] = next;"),
        new("readonly Dictionary<int, int> x = new() { [0] = 0 };", "x[0]", "x[0] = next;"),
        new("readonly LinkedList<int> x = new([0]);", "x.First!.Value", "x.First!.Value = next;"),
        new("readonly List<int> x = [0];", "x[0]", "CollectionsMarshal.AsSpan(x)[0] = next;"),
        new("readonly PriorityQueue<int, int> x = new([(0, 0)]);", "x.Peek()", "x.DequeueEnqueue(next, 0);"),
        new("readonly System.Collections.BitArray x = new(1);", "(x[0] ? 1 : 0)", "if (x[0] != (next == 1)) x.Not();"),
        new("readonly Stack<int> x = new([0]);", "x.Peek()", "x.Pop(); x.Push(next);"),
        new("readonly Memory<int> x = new int[1];", "x.Span[0]"),
        new("readonly ArraySegment<int> x = new int[1];", "x[0]", "x[0] = next;"),
        new("readonly Tuple<int[]> x = new([0]);", "x.Item1[0]"),
        new("readonly KeyValuePair<int, Box> x = new(0, new());", "x.Value.X"),
        new("readonly ImmutableArray<Box> x = [new()];", "x[0].X"),
        new("readonly ImmutableArray<int[]> x = [[0]];", "x[0][0]"),
        new("readonly ImmutableArray<int[]> x = [[0]];", "x[0][0]", "_ = x.Select(row => row[0] = next).ToList();"),
        new("readonly ImmutableArray<int> x = [0];", "x[0]", "ImmutableCollectionsMarshal.AsArray(x)![0] = next;"),
        new("readonly StrongBox<int> x = new();", "x.Value"),
        new("readonly int x = int.Parse(\"0\");", "x", "Unsafe.AsRef(in x) = next;"),
    ];

    /// <summary>Statements that make the variable <c>PLACE</c> equal to <c>next</c>.</summary>
    public static readonly string[] Changes =
    [
        "PLACE = next;",
        "PLACE += next - PLACE;",
        "while (PLACE < next) PLACE++; while (PLACE > next) --PLACE;",
        "(PLACE, _) = (next, 0);",
        "ref int place = ref PLACE; place = next;",
        "int other = 0; (next < 9 ? ref PLACE : ref other) = next;",
        "Put.ByRef(ref PLACE, next);",
        "Put.ByOut(out PLACE, next);",
        "Put.Any(ref PLACE, next);",
        "Put.Same(ref PLACE) = next;",
        "PLACE.Become(next);",
        "new Span<int>(ref PLACE).Fill(next);",
        "Put.First(new Span<int>(ref PLACE), next);",
        "Math.DivRem(next, 9, out PLACE);",
        "Action change = () => PLACE = next; change();",
        "Change(); void Change() => PLACE = next;",
        "foreach (int _ in Steps()) { } IEnumerable<int> Steps() { PLACE = next; yield break; }",
        "try { _ = checked(int.MaxValue + next); } catch (OverflowException) { } finally { PLACE = next; }",
    ];

    static Holder State(string members, string read, string? write = null) => new(members, read, write) { IsState = true };

    static Holder OwnState(string members, string read, string? write = null) => new(members, read, write) { IsOwnState = true };
}
