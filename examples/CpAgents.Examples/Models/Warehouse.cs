using CpAgents.Robotics;

namespace CpAgents.Examples;

/// <summary>Rovers roam a square floor with two charging stations on one circuit.</summary>
[AgentSystem]
public sealed partial class Warehouse
{
    readonly Rover[] rovers;
    readonly Battery[] batteries;
    readonly Floor floor;

    public Warehouse(int robots = 2, int size = 4, int capacity = 3)
    {
        if (size is < 1 or > 32) throw new ArgumentException("The floor's size must be from 1 to 32.", nameof(size));
        if (robots < 1 || robots > size)
            throw new ArgumentException("The robots start in one row, so there must be from 1 to size of them.", nameof(robots));
        rovers = new Rover[robots];
        batteries = new Battery[robots];
        floor = new Floor(size, [.. Enumerable.Range(0, robots).Select(x => new Tile(x, 0))]);
        for (int i = 0; i < robots; i++)
        {
            rovers[i] = new Rover();
            batteries[i] = new Battery(capacity);
            Connect(rovers[i], batteries[i], floor);
        }
    }

    // Both stations hang on one circuit.
    [Composable]
    static bool ShareTheCircuit(Charge first, Charge second) => false;

    [Always]
    bool NoCollision
    {
        get
        {
            for (int i = 1; i < floor.Tiles.Length; i++)
                if (floor.Tiles[..i].Contains(floor.Tiles[i])) return false;
            return true;
        }
    }

    [Reachable]
    bool FarStation => floor.Tiles.Contains(floor.FarStation);
}

public readonly record struct Tile([property: Bounded(0, 31)] int X, [property: Bounded(0, 31)] int Y)
{
    public Tile Toward(Direction direction) => direction switch
    {
        Direction.North => this with { Y = Y + 1 },
        Direction.East => this with { X = X + 1 },
        Direction.South => this with { Y = Y - 1 },
        _ => this with { X = X - 1 },
    };
}

/// <summary>Would go anywhere, or charge.</summary>
[Agent]
public sealed partial class Rover
{
    [Proposes]
    void Decide(Proposals propose)
    {
        for (var direction = Direction.North; direction <= Direction.West; direction++)
            propose.Add(new Move(direction));
        propose.Add(new Charge(2));
    }

    [Action] void Drive(Move move) { }

    [Action] void Dock(Charge charge) { }
}

/// <summary>Knows where each connected rover is, and has a station in two opposite corners.</summary>
[Agent]
public sealed partial class Floor(int size, Tile[] starts)
{
    readonly Tile[] tiles = [.. starts];

    public ReadOnlySpan<Tile> Tiles => tiles;

    public Tile FarStation => new(size - 1, size - 1);

    [Reacts]
    Reaction Carry(Move move, Actor actor)
    {
        Tile to = tiles[actor.Index].Toward(move.Direction);
        if (to.X < 0 || to.Y < 0 || to.X >= size || to.Y >= size) return Reaction.Refuse("a wall is in the way");
        if (Tiles.Contains(to)) return Reaction.Refuse("the tile is taken");
        tiles[actor.Index] = to;
        return Reaction.Accept;
    }

    [Reacts]
    Reaction Supply(Charge charge, Actor actor) =>
        tiles[actor.Index] == new Tile(0, 0) || tiles[actor.Index] == FarStation
            ? Reaction.Accept
            : Reaction.Refuse("there is no station here");
}
