namespace CpAgents.Robotics;

/// <summary>A way to move on a grid.</summary>
public enum Direction
{
    /// <summary>To y + 1.</summary>
    North,

    /// <summary>To x + 1.</summary>
    East,

    /// <summary>To y - 1.</summary>
    South,

    /// <summary>To x - 1.</summary>
    West,
}

/// <summary>A set of <see cref="Direction"/>s.</summary>
[Flags]
public enum Directions
{
    /// <summary>The empty set.</summary>
    None = 0,

    /// <summary>To y + 1.</summary>
    North = 1,

    /// <summary>To x + 1.</summary>
    East = 2,

    /// <summary>To y - 1.</summary>
    South = 4,

    /// <summary>To x - 1.</summary>
    West = 8,
}

/// <summary>Treats <see cref="Directions"/> as a set.</summary>
public static class DirectionsExtensions
{
    /// <summary>Whether the direction is in the set.</summary>
    public static bool Contains(this Directions set, Direction direction) => (set & Directions.None.With(direction)) != 0;

    /// <summary>The set with the direction in it.</summary>
    public static Directions With(this Directions set, Direction direction) => set | (Directions)(1 << (int)direction);
}

/// <summary>A square of a grid. In state, each coordinate is from 0 to 255.</summary>
/// <param name="X">The column, from the west.</param>
/// <param name="Y">The row, from the south.</param>
public readonly record struct Cell([property: Bounded(0, Cell.Last)] int X, [property: Bounded(0, Cell.Last)] int Y)
{
    internal const int Last = 255;

    /// <summary>The neighbour in a direction.</summary>
    public Cell Toward(Direction direction) => direction switch
    {
        Direction.North => this with { Y = Y + 1 },
        Direction.East => this with { X = X + 1 },
        Direction.South => this with { Y = Y - 1 },
        _ => this with { X = X - 1 },
    };

    /// <summary>How many moves lead to the other cell on an empty field.</summary>
    public int DistanceTo(Cell other) => Math.Abs(X - other.X) + Math.Abs(Y - other.Y);

    /// <summary>The form <c>(0, 5)</c>.</summary>
    public override string ToString() => FormattableString.Invariant($"({X}, {Y})");
}
