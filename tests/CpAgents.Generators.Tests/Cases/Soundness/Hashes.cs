using System.Collections.Frozen;
using System.Collections.Immutable;

readonly record struct Go(int Dock);
readonly record struct Cell(int X, int Y);
readonly record struct Label(string Text);
readonly struct Plain(int value) { public int Value => value; }
readonly record struct Mixed(int X) { public override int GetHashCode() => HashCode.Combine(X); }
sealed record Site(int Id);

sealed class Key(int id)
{
    readonly int hash = HashCode.Combine(id);
    public override int GetHashCode() => hash;
    public override bool Equals(object? other) => other is Key key && key.GetHashCode() == GetHashCode();
}

static class Seeds
{
    public static readonly int[] Table = new int[1];
    public static readonly int Steady;
    public static int Drawn { get; } = Random.Shared.Next();

    static Seeds()
    {
        Table[0] = Environment.TickCount;
        Steady = 1;
    }
}

[Agent]
partial class Wrong(AgentRef peer)
{
    readonly ImmutableDictionary<string, int> docks = ImmutableDictionary<string, int>.Empty;
    readonly ImmutableHashSet<(int X, int Y)> walls = [];
    readonly FrozenSet<Mixed> marks = FrozenSet<Mixed>.Empty;
    readonly ImmutableArray<string> names = [.. ImmutableHashSet.Create("a", "b")]; // CPA206
    readonly BoundedBag<int> bag = new(2);
    int value;

    [TickStart]
    void Hash()
    {
        value = HashCode.Combine(value, 7); // CPA201
        var code = new HashCode();
        code.Add(value);
        value = code.ToHashCode(); // CPA201
        value = (value, 7).GetHashCode(); // CPA201
        value = new Label("a").GetHashCode(); // CPA201
        value = new Plain(1).GetHashCode(); // CPA201
        value = new Mixed(1).GetHashCode(); // CPA201
        value = new Site(1).GetHashCode(); // CPA201
        value = GetHashCode(); // CPA201
        value = peer.GetHashCode(); // CPA201
        value = StringComparer.Ordinal.GetHashCode(names[0]); // CPA201
        value = Seeds.Drawn; // CPA201
        value = Seeds.Table[0]; // CPA201
    }

    [TickEnd]
    void Order()
    {
        value = docks.First().Value; // CPA201
        value = docks.Values.Last(); // CPA201
        value = walls.Select(wall => wall.X).ElementAt(1); // CPA201
        value = marks.Items[0].X; // CPA201
        value = docks.First(dock => dock.Value > value).Value; // CPA206
        value = docks.MinBy(dock => dock.Value % 2).Value; // CPA206
        value = Head(docks.Values); // CPA206
        foreach ((int x, _) in walls) value = x; // CPA206
        foreach ((int x, _) in walls) if (value < 3) value += x; // CPA206
    }

    [Reacts]
    void Pick(Go go)
    {
        value = bag.First(); // CPA206
        value = bag.AsSpan()[^1]; // CPA206
        value = bag.Select(item => item + 1).Skip(1).Sum(); // CPA206
        value = bag.Min() + bag.Order().First() + bag.First(item => item == go.Dock) + bag.AsSpan()[value];
    }

    static int Head(IEnumerable<int> items) => items.First();
}

[Agent]
partial class Right
{
    readonly ImmutableDictionary<string, int> docks = ImmutableDictionary<string, int>.Empty;
    readonly ImmutableHashSet<(int X, int Y)> walls = [];
    readonly ImmutableHashSet<Cell> cells = [];
    readonly ImmutableHashSet<Key> keys = [new(1)];
    readonly ImmutableSortedDictionary<string, int> sorted = ImmutableSortedDictionary<string, int>.Empty;
    readonly ImmutableDictionary<int, int> numbered = ImmutableDictionary<int, int>.Empty;
    int value;

    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (int dock in docks.Values.Where(dock => dock != value)) propose.Add(new Go(dock));
    }

    [Action]
    Reaction Drive(Go go, Choice choose)
    {
        value = value.GetHashCode() + new Cell(1, 2).GetHashCode() + cells.First().X + sorted.First().Value + numbered.First().Value;
        value = docks["north"] + docks.Count + docks.Values.Max() + walls.Count(wall => wall.X > 0) + docks.Sum(dock => dock.Value);
        value = docks.OrderBy(dock => dock.Key).First().Value + Total(docks.Values) + Seeds.Steady + choose.OneOf([.. docks.Values]);
        value = walls.Contains((1, 2)) && keys.Contains(new(1)) && walls.Add((0, 0)).Union(walls).Any() ? 1 : 0;
        int[] ranked = [.. docks.Values];
        Array.Sort(ranked);
        value = ranked[0];
        foreach ((int x, _) in walls) value = Math.Max(value, x);
        foreach ((int x, _) in walls)
        {
            if (x == go.Dock) return Reaction.Refuse("a wall");
        }

        return Reaction.Accept;
    }

    static int Total(IEnumerable<int> items)
    {
        int total = 0;
        foreach (int item in items) total += item;
        return total;
    }
}
