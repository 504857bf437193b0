using CpAgents.Robotics;

namespace CpAgents.Examples;

/// <summary>Rovers with a battery each share a yard with one station. They are interchangeable, so try it with symmetry.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
public sealed partial class Fleet
{
    readonly Rover[] rovers;
    readonly Battery[] batteries;
    readonly Yard yard;

    public Fleet(int robots = 3, int size = 3, int capacity = 3)
    {
        if (size is < 1 or > 32) throw new ArgumentException("The yard's size must be from 1 to 32.", nameof(size));
        if (robots < 1 || robots > size * size) throw new ArgumentException("There must be a robot, and a tile for each.", nameof(robots));
        rovers = [.. Enumerable.Range(0, robots).Select(_ => new Rover())];
        batteries = [.. Enumerable.Range(0, robots).Select(_ => new Battery(capacity))];
        yard = new Yard(size, rovers);
        for (int i = 0; i < robots; i++) Connect(rovers[i], batteries[i], yard);
        Interchangeable(rovers, batteries);
    }

    [Reachable]
    bool FarCorner => yard.Tiles.Contains(yard.FarCorner);

    [Never]
    bool AllEmpty => Array.TrueForAll(batteries, battery => battery.Level == 0);
}

/// <summary>
/// Knows where each rover is. A <see cref="PerAgent{T}"/> holds that, so a rover's tile moves with it when rovers are swapped.
/// </summary>
[Agent]
public sealed partial class Yard
{
    readonly int size;
    readonly PerAgent<Tile> tiles;

    public Yard(int size, Rover[] rovers)
    {
        this.size = size;
        tiles = new(rovers);
        for (int i = 0; i < rovers.Length; i++) tiles[rovers[i]] = new Tile(i % size, i / size);
    }

    public ReadOnlySpan<Tile> Tiles => tiles.Values;

    public Tile FarCorner => new(size - 1, size - 1);

    [Reacts]
    Reaction Carry(Move move, Actor actor)
    {
        Tile to = tiles[actor].Toward(move.Direction);
        if (to.X < 0 || to.Y < 0 || to.X >= size || to.Y >= size) return Reaction.Refuse("a wall is in the way");
        if (Tiles.Contains(to)) return Reaction.Refuse("the tile is taken");
        tiles[actor] = to;
        return Reaction.Accept;
    }

    [Reacts]
    Reaction Supply(Charge charge, Actor actor) =>
        tiles[actor] == new Tile(0, 0) ? Reaction.Accept : Reaction.Refuse("there is no station here");
}
