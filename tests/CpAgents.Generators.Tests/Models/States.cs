#pragma warning disable CS0169, CS0414
enum Gear { Reverse = -1, Low = 1, High = 6 }
[Flags] enum Sides : byte { Left = 1, Right = 8 }
struct Padded { public byte Small; public long Large; }
readonly record struct Pair<T>(T First, T Second) where T : struct;

[Agent]
partial class Everything
{
    bool flag;
    sbyte tiny;
    ulong large;
    char letter = 'a';
    nint native;
    Half half;
    Gear gear;
    Sides sides;
    [Bounded(-3, 4)] int bounded;
    [Bounded(-1.5, 2, Step = 0.5)] Fixed level;
    [Bounded(0, 3)] int? optional;
    [Bounded(0, 1)] (int X, bool, int, int, int, int, int, int Last) tuple;
    Pair<byte> pair;
    TimeSpan span;
    KeyValuePair<byte, bool> entry;
    AgentRef<Everything> peer;
    [Bounded(0, 3)] readonly int[,] grid = new int[2, 2];
    readonly bool[][] rows = [new bool[1], new bool[2]];
    [Bounded(0, 7)] readonly BoundedQueue<int>[] queues = [new(2)];

    public void Change()
    {
        (flag, tiny, large, letter, native) = (true, -128, ulong.MaxValue, 'z', -1);
        (half, gear, sides) = ((Half)1.5, Gear.Reverse, Sides.Left | Sides.Right);
        (bounded, level, optional, tuple, pair) = (-3, -0.5m, 2, (1, true, 0, 0, 0, 0, 0, 1), new(1, 255));
        (span, entry, peer, grid[1, 0], rows[1][1]) = (new(5), new(7, true), this, 3, true);
        queues[0].Enqueue(7);
    }

    public void Overflow() => bounded = 5;
}

[Agent]
partial class Twins
{
    readonly BoundedQueue<int> queue = new(2);
    readonly BoundedSet<int> set = new(2);
    readonly BoundedBag<int> bag = new(3);
    Padded padded;
    Padded? absent;
    double zero;
    float unordered;

    public void OneWay()
    {
        queue.Enqueue(1);
        set.Add(1); set.Add(2);
        bag.Add(1); bag.Add(2); bag.Add(1);
        (zero, unordered) = (0.0, float.NaN);
    }

    public void AnotherWay()
    {
        queue.Enqueue(9); queue.Enqueue(1); queue.Dequeue();
        set.Add(2); set.Add(1);
        bag.Add(2); bag.Add(1); bag.Add(1);
        (zero, unordered) = (-0.0, BitConverter.Int32BitsToSingle(0x7FC00123));
        System.Runtime.InteropServices.MemoryMarshal.AsBytes(new Span<Padded>(ref padded)).Fill(0xFF);
        (padded.Small, padded.Large) = (0, 0);
        absent = new Padded { Large = 5 };
        System.Runtime.CompilerServices.Unsafe.As<Padded?, bool>(ref absent) = false;
    }
}

[Agent]
partial class Wide(int count)
{
    [Bounded(0, 100)] readonly int[] cells = new int[count];

    public void Change() { for (int i = 0; i < cells.Length; i++) cells[i] = i * 37 % 101; }
    public int Sum() => cells.Sum();
}

readonly struct Guarded
{
    public Guarded() => throw new InvalidOperationException("A constructor ran.");
    public Guarded(byte value) => Value = value;
    public byte Value { get => throw new InvalidOperationException("A getter ran."); init; }
}

class Root<T>(int size) where T : struct
{
    T stored;
    bool hidden;
    protected int Size => size;
    protected void Store(T value) => (stored, hidden) = (value, true);
}

[Agent]
partial class Accessors<TMark>() : Root<byte>(3)
{
    bool hidden;
    Guarded guarded;
    Pair<bool> pair;

    byte Doubled { get; set => field = (byte)(2 * value); }

    public void Change() { Store(4); (Doubled, guarded, pair) = (3, new(5), new(false, true)); }
}

[Agent] sealed partial class Concrete : Accessors<int> { }
