using CpAgents.Robotics;

namespace CpAgents.Examples;

/// <summary>Two robots on one row head for each other's start: the paper's case study.</summary>
[AgentSystem(Best = 1)]
public sealed partial class Crossing
{
    readonly Robot[] robots;
    readonly Battery[] batteries;
    readonly Field grid;
    readonly Protocol<SwapStep>? swap;

    public Crossing(int distance = 5, int capacity = 10, bool protocol = false, int period = 1)
    {
        if (distance is < 1 or > 10) throw new ArgumentException("The distance must be from 1 to 10, to fit the field.", nameof(distance));
        Cell west = new(0, 5), east = new(distance, 5);
        robots = [new Robot(goal: east), new Robot(goal: west)];
        batteries = [new Battery(capacity), new Battery(capacity)];
        grid = new Field(11, 11, [(robots[0], west), (robots[1], east)]);
        swap = protocol ? Swap.Between(robots[0], robots[1]) : null;

        Connect(robots[0], batteries[0], grid, swap);
        Connect(robots[1], batteries[1], grid, swap);
        if (swap is not null) Connect(swap, grid);
        SetPeriod(robots[1], period);
    }

    public IReadOnlyList<Robot> Robots => robots;

    public IReadOnlyList<Battery> Batteries => batteries;

    public Field Grid => grid;

    /// <summary>What the protocol waits for, if there is one.</summary>
    public SwapStep? Step => swap?.State;

    [Never]
    bool BothEmpty => batteries[0].Level == 0 && batteries[1].Level == 0;

    [Reachable]
    bool CanSwap => Swapped;

    [Eventually]
    bool WillSwap => Swapped;

    bool Swapped => grid.CellOf(robots[0]) == robots[0].Goal && grid.CellOf(robots[1]) == robots[1].Goal;
}
