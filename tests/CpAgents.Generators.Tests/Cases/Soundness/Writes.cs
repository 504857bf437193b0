using System.Collections.Immutable;

readonly record struct Go(int Step);
struct Counter { public int Count; public void Bump() => Count++; public readonly int Peek() => Count; }
sealed class Scratch { public int Sum; public void Add(int value) => Sum += value; }

static class Helpers
{
    public static void Zero(int[] items) => items[0] = 0;
    public static void Set(ref int target) => target = 1;
    extension(int[] items) { public void Take(int[] from) => items[0] = from[0]; }
    public static int[] Zeroed(int[] items) { items = [.. items]; items[0] = 0; return items; }
    public static void Perhaps(int[] items, bool copies) { if (copies) items = [.. items]; items[0] = 0; }
    public static int[] Copy(int[] items) => [.. items];
    public static int Sum(this ReadOnlySpan<int> items) { int sum = 0; foreach (int item in items) sum += item; return sum; }
}

[Agent]
partial class Wrong
{
    readonly int[] cells = new int[2];
    readonly int[][] rows = [[0]];
    readonly Counter[] counters = new Counter[1];
    readonly BoundedQueue<int> queue = new(2);
    readonly PerAgent<int> votes = new(Array.Empty<AgentRef>());
    Counter counter;
    int count;

    public int Level { get; set; }
    int Lazy => field == 0 ? field = 1 : field; // CPA203
    int[] Cells => cells;
    ref int Count => ref count;

    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(new Go(count++ + Lazy)); // CPA203
        Level = 1; // CPA203
        (count, _) = (1, 2); // CPA203
        cells[0] += 1; // CPA203
        cells[^1] = 1; // CPA203
        Cells[0] = 1; // CPA203
        Count = 1; // CPA203
        counter.Count = 1; // CPA203
        counter.Bump(); // CPA203
        counters[0].Bump(); // CPA203
        queue.TryDequeue(out _); // CPA203
        queue.TryPeek(out count); // CPA203
        votes[default] = 1; // CPA203
        Array.Sort(cells); // CPA203
        cells.AsSpan().Fill(0); // CPA203
        cells.AsSpan().Reverse(); // CPA203
        Helpers.Zero(cells); // CPA203
        cells.Take([1]); // CPA203
        Helpers.Perhaps(cells, true); // CPA203
        Helpers.Set(ref count); // CPA203
        int[] alias = cells;
        alias[0] = 1; // CPA203
        ref int cell = ref cells[0];
        cell = 1; // CPA203
        Span<int> view = cells;
        view[1..][0] = 1; // CPA203
        foreach (int[] row in rows) row[0] = 1; // CPA203
        foreach (ref int each in view) each = 0; // CPA203
        Touch();
    }

    [Action] void Do(Go go) => Touch();

    void Touch() => count = 0; // CPA203
}

[Agent]
partial class Right
{
    readonly int[] cells = new int[2];
    readonly ImmutableArray<int> steps = [1];
    readonly BoundedSet<int> seen = new(2);
    Counter counter;
    int count;

    public int Level => count;
    public ReadOnlySpan<int> Cells => cells;
    public int Take() => count--;

    [Proposes]
    void Decide(Proposals propose)
    {
        Counter copy = counter;
        copy.Bump();
        copy.Count = counter.Peek();
        int local = count;
        Helpers.Set(ref local);
        Helpers.Zero(Helpers.Copy(cells));
        int[] sorted = cells.ToArray(), part = cells[..1];
        Array.Sort(sorted);
        part.Take(cells);
        Helpers.Zeroed(cells)[1] = 1;
        Span<int> buffer = stackalloc int[2];
        cells.CopyTo(buffer);
        Array.Copy(cells, sorted, 1);
        buffer.Sort();
        ReadOnlySpan<int> rest = cells;
        rest = rest[1..];
        ref readonly int best = ref cells[0];
        best = ref cells[1];
        var scratch = new Scratch { Sum = best };
        scratch.Add(rest.Sum());
        List<int> list = [.. cells];
        list.Add(steps.Add(1).Length);
        foreach (int item in seen) propose.Add(new Go(item) with { Step = cells.Reverse().First() });
    }

    [Action] void Do(Go go) { count++; counter.Bump(); seen.Add(1); Helpers.Zero(cells); }
}

[AgentSystem]
partial class World
{
    readonly Wrong wrong = new();
    readonly Right[] rights = [new(), new()];
    Right? late;

    public World() { wrong.Level = rights[0].Take(); late = new(); }

    [Always] bool Sets => (wrong.Level = 1) > 0; // CPA203
    [Always] bool Calls => rights[0].Take() > 0; // CPA203
    [Always] bool InLambda => rights.All(right => right.Take() > 0); // CPA203
    [Always] bool Maybe => late?.Take() > 0; // CPA203
    [Always] bool Replaces => (late = null) is null; // CPA203
    [Composable] bool Rule(Go a, Go b) => wrong.Level++ > 0; // CPA203

    [Always] bool Reads => rights.All(right => right.Level > 0 && right.Cells.Sum() > 0) && rights.OrderBy(right => right.Level).Any();

    [Always]
    bool SortsACopy
    {
        get
        {
            Right[] copy = [.. rights];
            Array.Reverse(copy);
            HashSet<Right> all = [];
            return all.Add(copy[0]);
        }
    }
}
