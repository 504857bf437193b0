using CpAgents.Robotics;

namespace CpAgents.Examples;

/// <summary>Robots drive east side by side on one field. Each could step any way, and only the best clique is taken.</summary>
[AgentSystem(Best = 1)]
public sealed partial class Convoy
{
    readonly Truck[] trucks;
    readonly Field road;

    public Convoy(int robots = 4, int length = 12)
    {
        if (robots < 1) throw new ArgumentException("There must be at least 1 robot.", nameof(robots));
        trucks = new Truck[robots];
        for (int i = 0; i < robots; i++) trucks[i] = new Truck();
        road = new Field(length, robots, trucks.Select((truck, i) => ((AgentRef)truck, new Cell(0, i))));
        foreach (Truck truck in trucks) Connect(truck, road);
    }

    [Reachable]
    bool Arrived => road.CellOf(trucks[^1]).X == road.Width - 1;
}

/// <summary>Would rather go east than any other way.</summary>
[Agent]
public sealed partial class Truck
{
    [Proposes]
    void Decide(Proposals propose)
    {
        for (var direction = Direction.North; direction <= Direction.West; direction++)
            propose.Add(new Move(direction), preference: direction == Direction.East ? 2 : 1);
    }

    [Action] void Drive(Move move) { }
}
