// A library of helper objects, tables and policies. Its users compile against its reference assembly, which has no private fields.
namespace Toolbox;

public interface IFilter { int Pass(int sample); }

public sealed class Scale(int factor) : IFilter { public int Pass(int sample) => factor * sample; }

public sealed class Skip : IFilter { bool isDue; public int Pass(int sample) => (isDue = !isDue) ? 0 : sample; }

public abstract class Score
{
    [Bounded(0, 3)] int count;
    public int Count => count;
    protected void Raise() => count = Math.Min(3, count + 1);
}

public sealed class Mean(int size)
{
    [Bounded(0, 1)] readonly int[] samples = new int[size];
    [Bounded(0, nameof(size))] public int At { get; private set; }
    public int Sum => samples.Sum();
    public void Add(int sample) { samples[At] = sample; At = (At + 1) % size; }
}

public sealed class Recent<T>(int capacity)
{
    readonly BoundedQueue<T> items = new(capacity);
    public int Count => items.Count;
    public void Add(T item) { if (items.IsFull) items.Dequeue(); items.Enqueue(item); }
}

public sealed class Floor(bool[,] walls) { public bool IsFree(int column) => !walls[0, column]; }

public sealed class Journal { readonly List<int> lines = []; public int Count => lines.Count; public void Note() => lines.Add(1); }

public sealed class Tank
{
    [Bounded(0, 1.5, Step = 0.5)] Fixed level;
    public int Halves => (int)(level * 2);
    public void Fill() => level = Fixed.Min(level + 0.5m, 1.5m);
}
