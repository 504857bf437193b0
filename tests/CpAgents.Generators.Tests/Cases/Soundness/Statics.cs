using System.Collections.Immutable;

sealed class Tally { int count; public int Count => count; public void Bump() => count++; }
[Agent] sealed partial class Lamp { public bool IsOn { get; private set; } }

static class Globals
{
    public const int Constant = 1;
    public static int Counter;
    public static readonly int Fixed = 2;
    public static readonly int[] Table = [1, 2], Scratch = [0], Tuned = [0], Lent = [0], Filled = new int[2];
    public static readonly List<int> Log = [];
    public static readonly Dictionary<int, int> Lookup = new() { [1] = 2 };
    public static readonly ImmutableArray<int> Frozen = [1];
    public static readonly Random Dice = new(1);
    public static readonly Tally Tally = new();
    public static readonly Lamp Lamp = new();
    static Globals() => Filled[0] = 1;
    public static int Setting { get; set; }
    public static int Derived => Fixed + 1;
    public static int Next() => Counter++;
    public static void Tune() => Tuned[0]++;
    public static void Zero(int[] items) => items[0] = 0;
}

[Agent]
partial class Wrong
{
    static int made;
    readonly int id = made++; // CPA202
    int value;

    [TickEnd]
    void End()
    {
        value = Globals.Counter + id; // CPA202
        Globals.Counter = value; // CPA202
        value = Globals.Setting; // CPA202
        value = Globals.Next(); // CPA202
        value = Globals.Dice.Next(); // CPA202
        value = Globals.Tuned[0]; // CPA202
        value = Globals.Lamp.IsOn ? 1 : 0; // CPA202
        Globals.Scratch[0] = value; // CPA202
        Globals.Log.Add(value); // CPA202
        Globals.Tally.Bump(); // CPA202
        Globals.Zero(Globals.Lent); // CPA202
    }
}

[Agent]
partial class Right
{
    readonly int size = Globals.Setting;
    readonly int[] own = [0, 0];
    int value;

    [TickEnd]
    void End()
    {
        value = size + Globals.Constant + Globals.Fixed + Globals.Derived + Globals.Table[value] + Globals.Filled[0] + string.Empty.Length;
        value = Globals.Lookup.TryGetValue(value, out int found) ? found : Globals.Frozen.Add(1).Length;
        own[Globals.Table[0]] = Globals.Table.Length;
        Globals.Table.CopyTo(own, 0);
        int[] copy = Globals.Table.ToArray();
        copy[0] = 1;
        Globals.Zero(own);
    }
}

[AgentSystem] partial class World { World() => Globals.Next(); [Always] bool Small => Globals.Counter < 3; } // CPA202

interface ITally { int Next(); }
struct Boxed : ITally { int count; public int Next() => count++; }

[Agent]
partial class Hiding
{
    static readonly ITally Tally = new Boxed();
    static readonly Func<int> Ticket = Counter(), Three = Constant(3);
    static readonly System.Collections.BitArray Bits = new(1);
    static readonly System.IO.StringReader Script = new("text");
    static readonly Dictionary<int, List<int>> Lists = [];
    int value;

    static Func<int> Counter() { int count = 0; return () => count++; } // CPA202
    static Func<int> Constant(int value) => () => value;

    [TickEnd]
    void End()
    {
        value += Ticket() + Three();
        value = Tally.Next(); // CPA202
        value = Bits.Not().Length; // CPA202
        value = Script.Read(); // CPA202
        if (Lists.TryGetValue(value, out List<int>? list)) list.Add(1); // CPA202
    }
}
