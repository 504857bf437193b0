namespace CpAgents.Robotics;

/// <summary>Reads its sensors and moves, in turn, on the shortest way to its goal. If that is blocked, it steps aside.</summary>
/// <param name="goal">Where it wants to be.</param>
[Agent]
public sealed partial class Robot(Cell goal)
{
    /// <summary>Where it wants to be.</summary>
    public Cell Goal { get; } = goal;

    /// <summary>Whether it reads next, rather than moves.</summary>
    public bool Sensing { get; private set; } = true;

    /// <summary>Its cell, as it last read it.</summary>
    public Cell Position { get; private set; }

    /// <summary>Where it could not move, as it last read it.</summary>
    public Directions Blocked { get; private set; }

    /// <summary>Its battery's level, as it last read it.</summary>
    public Energy Energy { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Sensing)
        {
            propose.Add(new Read());
            return;
        }

        Directions nearer = Directions.None, aside = Directions.None;
        for (var direction = Direction.North; direction <= Direction.West; direction++)
        {
            if (Position.Toward(direction).DistanceTo(Goal) > Position.DistanceTo(Goal)) continue;
            nearer = nearer.With(direction);
            aside |= direction is Direction.North or Direction.South
                ? Directions.East | Directions.West
                : Directions.North | Directions.South;
        }

        bool canAdvance = (nearer & ~Blocked) != Directions.None;
        Directions ways = (canAdvance ? nearer : aside) & ~Blocked;
        for (var direction = Direction.North; direction <= Direction.West; direction++)
        {
            if (ways.Contains(direction)) propose.Add(new Move(direction), preference: canAdvance ? 2 : 1);
        }
    }

    [TickStart]
    void Alternate() => Sensing = !Sensing;

    [Action]
    void Sense(Read read, Cell position, Directions blocked, Energy energy)
    {
        Position = position;
        Blocked = blocked;
        Energy = energy;
        Sensing = false;
    }

    [Action]
    void Drive(Move move) { }
}
