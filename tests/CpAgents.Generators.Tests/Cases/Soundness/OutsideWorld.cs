using System.Diagnostics;
using System.IO;
using System.Threading;
using System.Threading.Tasks;

readonly record struct Go;
interface ISensor { int Read(); }
readonly struct Watch : ISensor { public int Read() => DateTime.Now.Second; }
readonly record struct Noisy(int Value) { public static Noisy operator +(Noisy a, Noisy b) => new(Random.Shared.Next()); }
sealed class Stamp { public readonly long Ticks = Stopwatch.GetTimestamp(); }

static class Helpers
{
    public static readonly Func<int> Stored = () => Environment.TickCount;
    public static readonly int Seed = Environment.TickCount, Size = File.ReadAllLines("map").Length;
    public static int Outer(int depth) => depth == 0 ? Inner : Outer(depth - 1);
    public static int Pure(int value) => value == 0 ? 0 : Pure(value - 1);
    public static int Ask<T>(T sensor) where T : ISensor => sensor.Read();
    public static void Unused() => Console.WriteLine();
    static int Inner => DateTime.UtcNow.Second;
}

[Agent]
partial class Wrong
{
    long value = DateTime.Now.Ticks; // CPA201

    public bool IsLate => DateTime.Today.Year > 2000; // CPA201

    [TickStart]
    void Direct()
    {
        value = DateTimeOffset.UtcNow.Second; // CPA201
        value = Stopwatch.StartNew().ElapsedTicks; // CPA201
        value = new Random().Next(); // CPA201
        value = Random.Shared.Next(); // CPA201
        value = Guid.NewGuid().Version; // CPA201
        value = "text".GetHashCode(); // CPA201
        Console.WriteLine(value); // CPA201
        value = File.ReadAllBytes("data").Length; // CPA201
        _ = Environment.GetEnvironmentVariable("HOME"); // CPA201
        Thread.Sleep(1); // CPA201
        _ = Task.Run(() => 1); // CPA201
        lock (this) { } // CPA201
    }

    [TickEnd]
    void Indirect()
    {
        value = Own();
        value = Helpers.Outer(3); // CPA201
        value = Helpers.Ask(new Watch()); // CPA201
        value = Helpers.Stored(); // CPA201
        value = Helpers.Seed; // CPA201
        value = Helpers.Size;
        value = new Stamp().Ticks; // CPA201
        value = (new Noisy() + new Noisy()).Value; // CPA201
        value = new[] { 1 }.Sum(Helpers.Outer); // CPA201
        value = Local();
        int Local() => Environment.TickCount; // CPA201
    }

    [Reacts] void Hear(Go go) => value = Own();

    int Own() => DateTime.Now.Minute; // CPA201
}

abstract class Template { [TickEnd] void End() => Step(); protected abstract void Step(); }
[Agent] partial class Loud : Template { protected override void Step() => Console.Beep(); } // CPA201
[Agent] partial class Quiet : Template { protected override void Step() { } }

[Agent]
partial class Right(string path, int seed)
{
    readonly int size = File.ReadAllLines(path).Length + new Random(seed).Next();
    int value;

    public void Dump() => Console.WriteLine(value);

    [TickEnd]
    void End()
    {
        Debug.Assert(size > 0, nameof(DateTime.Now));
        value = Helpers.Pure(new Random(value).Next(3)) + new DateTime(2020, 1, 1).AddDays(1).Day + TimeSpan.FromSeconds(1).Seconds;
        if (value < 0) throw new IOException(Path.GetFileName("a/b") + Environment.NewLine);
#pragma warning disable CPA201
        value = Environment.TickCount;
#pragma warning restore CPA201
    }
}

[AgentSystem]
partial class World
{
    readonly IAgent[] agents = [];
    public World() => Console.WriteLine("built");
    [Always] bool Early => DateTime.Now.Hour < 12; // CPA201
    [Measure] int Luck => Helpers.Outer(1); // CPA201
    [Composable] static bool Rule(Go a, Go b) => Random.Shared.Next() > 0; // CPA201
}

class Dated { public readonly int Year = DateTime.Now.Year; }
sealed class Permit : Dated;
[Agent] partial class Licensed { public Permit Permit { get; } = new(); } // CPA201
