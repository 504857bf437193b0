using System.Collections.Immutable;

namespace CpAgents.Robotics;

/// <summary>A grid that knows where each robot is, lets no two share a cell, and lets them charge on its stations.</summary>
[Agent]
public sealed partial class Field
{
    readonly PerAgent<Cell> cells;

    /// <summary>A field with each robot on its first cell. Any agent that performs <see cref="Move"/> can be a robot.</summary>
    /// <param name="width">The number of columns, at most 256.</param>
    /// <param name="height">The number of rows, at most 256.</param>
    /// <param name="robots">Each robot and where it starts.</param>
    /// <param name="obstacles">The cells that nobody may enter.</param>
    /// <param name="stations">The cells on which <see cref="Charge"/> and <see cref="Recharge"/> are accepted.</param>
    public Field(
        int width, int height, IEnumerable<(AgentRef Robot, Cell Start)> robots,
        IEnumerable<Cell>? obstacles = null, IEnumerable<Cell>? stations = null)
    {
        if (width is < 1 or > Cell.Last + 1) throw new ArgumentException("A field's width must be from 1 to 256.", nameof(width));
        if (height is < 1 or > Cell.Last + 1) throw new ArgumentException("A field's height must be from 1 to 256.", nameof(height));
        ArgumentNullException.ThrowIfNull(robots);
        Width = width;
        Height = height;
        Obstacles = [.. obstacles ?? []];
        Stations = [.. stations ?? []];
        (AgentRef Robot, Cell Start)[] placed = [.. robots];
        foreach (Cell cell in placed.Select(robot => robot.Start).Concat(Obstacles).Concat(Stations))
        {
            if (!Contains(cell))
            {
                throw new ArgumentException(
                    $"The cell {cell} is off the field, which runs from (0, 0) to {new Cell(width - 1, height - 1)}.");
            }
        }

        if (placed.Any(robot => robot.Robot.IsNone) || placed.DistinctBy(robot => robot.Robot).Count() < placed.Length)
            throw new ArgumentException("Create each robot before the field, and place it once.", nameof(robots));
        cells = new(placed.Select(robot => robot.Robot));
        HashSet<Cell> taken = [.. Obstacles];
        foreach ((AgentRef robot, Cell start) in placed)
        {
            if (!taken.Add(start))
                throw new ArgumentException($"A robot starts on {start}, which an obstacle or another robot takes.", nameof(robots));
            cells[robot] = start;
        }
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The cells that nobody may enter.</summary>
    public ImmutableArray<Cell> Obstacles { get; }

    /// <summary>The cells on which a robot may charge.</summary>
    public ImmutableArray<Cell> Stations { get; }

    /// <summary>The robots, in the order given.</summary>
    public ReadOnlySpan<AgentRef> Robots => cells.Agents;

    /// <summary>Where each of <see cref="Robots"/> is.</summary>
    public ReadOnlySpan<Cell> Cells => cells.Values;

    /// <summary>Where a robot is.</summary>
    public Cell CellOf(AgentRef robot) =>
        cells.Covers(robot)
            ? cells[robot]
            : throw new ArgumentException($"{robot} is not on the field. Give it a start in the Field's constructor.");

    /// <summary>Whether the cell is on the field.</summary>
    public bool Contains(Cell cell) => cell.X >= 0 && cell.Y >= 0 && cell.X < Width && cell.Y < Height;

    [Reacts]
    Reaction Carry(Move move, Actor actor)
    {
        Cell to = CellOf(actor).Toward(move.Direction);
        Reaction entry = Admit(to);
        if (entry.IsAccepted) cells[actor] = to;
        return entry;
    }

    [Reacts]
    Reaction Carry(PoweredMove move, Actor actor) => Carry(new Move(move.Direction), actor);

    [Reacts]
    void Locate(Read read, Actor actor, out Cell cell, out Directions blocked)
    {
        cell = CellOf(actor);
        blocked = Directions.None;
        for (var direction = Direction.North; direction <= Direction.West; direction++)
        {
            if (!Admit(cell.Toward(direction)).IsAccepted) blocked = blocked.With(direction);
        }
    }

    [Reacts]
    Reaction Supply(Charge charge, Actor actor) => Dock(actor);

    [Reacts]
    Reaction Supply(Recharge recharge, Actor actor) => Dock(actor);

    [Reacts]
    Reaction LineUp(Start start) =>
        CellOf(start.First).Toward(Direction.East) == CellOf(start.Second)
            ? Reaction.Accept
            : Reaction.Refuse("the second robot is not directly east of the first");

    Reaction Dock(AgentRef robot) => Stations.Contains(CellOf(robot)) ? Reaction.Accept : Reaction.Refuse("there is no station here");

    Reaction Admit(Cell cell)
    {
        if (!Contains(cell)) return Reaction.Refuse("the field ends here");
        if (Obstacles.Contains(cell)) return Reaction.Refuse("an obstacle is in the way");
        return Cells.Contains(cell) ? Reaction.Refuse("the cell is taken") : Reaction.Accept;
    }
}
