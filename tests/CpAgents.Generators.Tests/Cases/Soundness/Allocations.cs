readonly record struct Go(int Step);
[Flags] enum Sides { Left = 1, Right = 2 }

[Agent]
partial class Wasteful
{
    readonly int[] cells = new int[2];
    int value;

    [Reacts]
    Reaction Hear(Go go)
    {
        value = new List<int>().Count; // CPA204
        value = new int[value].Length; // CPA204
        value = cells.Where(cell => cell > value).Count(); // CPA204
        value = Array.FindIndex(cells, cell => cell == go.Step); // CPA204
        object boxed = value; // CPA204
        return Reaction.Refuse($"{value} is too much"); // CPA204
    }
}

[Agent]
partial class Thrifty
{
    readonly int[] cells = [.. Enumerable.Range(0, 2)];
    Sides sides = Sides.Left;

    [Reacts]
    Reaction Hear(Go go)
    {
        if (go.Step < 0) throw new InvalidOperationException($"{go} is negative");
        ReadOnlySpan<int> options = [go.Step, new Go(1).Step];
        cells[0] = Array.FindIndex(cells, cell => cell == 1) + options.Length;
        return sides.HasFlag(Sides.Left) ? Reaction.Accept : Reaction.Refuse("not " + "now");
    }
}

[AgentSystem] partial class World { readonly Thrifty[] agents = []; [Always] bool All => agents.All(agent => agent is not null); }
