using System.Runtime.InteropServices;

sealed record Window(int[] Samples, int[] Scratch);

sealed class Sorter(int[] source)
{
    readonly int[] copy = [.. source];
    public int InPlace() { Array.Sort(source); return source[0]; }
    public int OnCopy() { Array.Sort(copy); return copy[0] + source[0]; }
}

sealed class Grid
{
    public Grid(int[] row) { Row = row; Spare = new int[2]; }
    public int[] Row { get; }
    public int[] Spare { get; }
}

ref struct Cursor(Span<int> items) { readonly Span<int> rest = items; public readonly int Take() => rest[0]--; }

static class Tools
{
    public static readonly Func<int[], int> Smallest = values => { Array.Sort(values); return values[0]; };
    public static bool Each<T>(T[] items, Func<T, bool> test) { foreach (T item in items) if (!test(item)) return false; return true; }
    public static IEnumerable<int[]> Rows(int[][] table) { foreach (int[] row in table) yield return row; }
    public static bool TryRow(int[][] table, out int[] row) { row = table[0]; return true; }
    public static T Same<T>(T value) => value;
}

[Agent]
partial class Sensors
{
    public int[][] Banks { get; } = [[0, 10, 100]];
    public int[] Totals { get; } = [0, 0];
    public BoundedQueue<int>[] Queues { get; } = [new(2)];
    [TickEnd] void Drift() => Banks[0][0]++;
}

[AgentSystem]
partial class Wrong
{
    readonly Sensors sensors = new();
    readonly Sensors[] all = [];

    int[][] Banks => sensors.Banks;

    static int Median(int[] values)
    {
        int[] sorted = values;
        return Tools.Smallest(sorted); // CPA203
    }

    [Always] bool InHelper => Banks.All(bank => Median(bank) <= 100);
    [Always] bool InLambda => Banks.All(bank => bank[0]++ > 0); // CPA203
    [Always] bool AfterQuery => Banks.Where(bank => bank.Length > 0).OrderBy(bank => bank[0]).First()[0]++ > 0; // CPA203
    [Always] bool InQuerySyntax => (from bank in Banks let size = bank.Length select bank[0] = size).Any(); // CPA203
    [Always] bool InShallowCopy => Banks.ToArray()[0][0]++ > 0; // CPA203
    [Always] bool InClone => ((int[][])Banks.Clone())[0][0]++ > 0; // CPA203
    [Always] bool InSlice => Banks[..1][0][0]++ > 0; // CPA203
    [Always] bool InFlattened => all.SelectMany(one => one.Banks).Any(bank => bank[0]-- > 0); // CPA203
    [Always] bool InZipped => Banks.Zip(Banks).Any(pair => pair.Second[0]++ > 0); // CPA203
    [Always] bool InGroup => Banks.GroupBy(bank => bank[0]).Any(group => group.First()[0]++ > 0); // CPA203
    [Always] bool InAnonymous => Banks.Select(bank => new { Bank = bank }).Any(item => item.Bank[0]++ > 0); // CPA203
    [Always] bool InSeed => Banks.Aggregate(sensors.Totals, (sum, bank) => { sum[0] += bank[0]; return sum; })[0] > 0; // CPA203
    [Always] bool InQueue => sensors.Queues.Any(queue => queue.TryDequeue(out _)); // CPA203
    [Always] bool InOwnCombinator => Tools.Each(Banks, bank => bank[0]++ > 0); // CPA203
    [Always] bool InIterator => Tools.Rows(Banks).Any(bank => bank[0]++ > 0); // CPA203
    [Always] bool InOutput => Tools.TryRow(Banks, out int[] row) && row[0]++ > 0; // CPA203
    [Always] bool InGeneric => Tools.Same(Banks)[0][0]++ > 0; // CPA203
    [Always] bool InPattern => Banks is [var first, ..] && first[0]++ > 0; // CPA203
    [Always] bool InSwitch => sensors switch { { Totals: var totals } => totals[0]++ > 0 }; // CPA203
    [Always] bool InWrapper => new Sorter(Banks[0]).InPlace() > 0; // CPA203
    [Always] bool InRecord => new Window(Banks[0], new int[1]).Samples[0]++ > 0; // CPA203
    [Always] bool InCopiedRecord => (new Window(Banks[0], []) with { Scratch = [] }).Samples[0]++ > 0; // CPA203
    [Always] bool InProperty => new Grid(Banks[0]).Row[0]++ > 0; // CPA203
    [Always] bool InRefStruct => new Cursor(Banks[0]).Take() > 0; // CPA203
    [Always] bool InMemory => Banks[0].AsMemory().Span[0]++ > 0; // CPA203
    [Always] bool InSegment => new ArraySegment<int>(Banks[0]).Array![0]++ > 0; // CPA203
    [Always] bool InDictionary => all.ToDictionary(one => one, one => one.Totals).Values.Any(totals => totals[0]++ > 0); // CPA203

    [Always]
    bool InStatements
    {
        get
        {
            Array.ForEach(Banks, Array.Sort); // CPA203
            Func<int[], int> bump = bank => bank[0]++; // CPA203
            bump(Banks[0]);
            Row(0)[0] = 1; // CPA203
            Clear(Banks[0]);
            List<int[]> rows = [];
            rows.Add(sensors.Totals);
            rows[0][0] = 1; // CPA203
            CollectionsMarshal.AsSpan(rows)[0][0] = 1; // CPA203
            var byName = new Dictionary<string, int[]> { ["totals"] = sensors.Totals };
            if (byName.TryGetValue("totals", out int[]? found)) found[0] = 1; // CPA203
            foreach ((_, int[] value) in byName) value[0] = 1; // CPA203
            foreach ((int index, int[] bank) in Banks.Index()) bank[0] = index; // CPA203
            var pair = (Live: sensors.Totals, Fresh: new int[1]);
            pair.Live[0] = 1; // CPA203
            Buffer.BlockCopy(pair.Fresh, 0, sensors.Totals, 0, 4); // CPA203
            new Random(1).Shuffle(sensors.Totals); // CPA203
            new List<int>().ForEach(sensors.Queues[0].Enqueue); // CPA203
            SetPeriod(sensors, 2); // CPA203
            return true;

            int[] Row(int index) => Banks[index];
            void Clear(int[] bank) => Array.Clear(bank); // CPA203
        }
    }
}

[AgentSystem]
partial class Right
{
    readonly Sensors sensors = new();

    int[][] Banks => sensors.Banks;

    static int Median(int[] values) { Array.Sort(values); return values[1]; }

    [Always] bool OnCopies => Banks.All(bank => Median([.. bank]) <= 100);
    [Always] bool OnSelectedCopies => Banks.Select(bank => bank.ToArray()).All(bank => Median(bank) > 0);
    [Always] bool OnClone => Median((int[])Banks[0].Clone()) + Median(Banks[0][..]) + Tools.Smallest(Banks[0].Order().ToArray()) > 0;
    [Always] bool OnFreshSeed => Banks.Aggregate(new int[1], (sum, bank) => { sum[0] += bank[0]; return sum; })[0] > 0;
    [Always] bool OnOtherField => new Sorter(Banks[0]).OnCopy() + new Window(Banks[0], [1]).Scratch[0]++ > 0;
    [Always] bool OnOtherProperty => new Grid(Banks[0]).Spare[0]++ > 0;
    [Always] bool OnReplacedField => (new Window(Banks[0], []) with { Samples = [1] }).Samples[0]++ > 0;
    [Always] bool InOwnCombinator => Tools.Each(Banks, bank => bank[0] > 0) && Tools.Each([[1]], (int[] bank) => bank[0]++ > 0);

    [Always]
    bool InStatements
    {
        get
        {
            int[][] shallow = [.. Banks];
            Array.Reverse(shallow);
            shallow[0] = [];
            int[][] deep = (int[][])Banks.Clone();
            for (int row = 0; row < deep.Length; row++) deep[row] = [.. deep[row]];
            deep[0][0] = 1;
            List<List<int[]>> groups = [[Banks[0]]];
            groups[0].Add(Banks[0]);
            groups[0].Sort((first, second) => first[0] - second[0]);
            var pair = (Live: sensors.Totals, Fresh: new int[1]);
            pair.Fresh[0] = pair.Live[0];
            int count = 0;
            Array.ForEach(Banks, bank => count += bank[0]);
            return Same(Banks[0])[0] + Same([1])[0]++ > count;

            static int[] Same(int[] items) => items;
        }
    }
}
