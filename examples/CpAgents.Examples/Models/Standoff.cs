namespace CpAgents.Examples;

/// <summary>The paper's blocking configurations: the robots can swap, but from some states of the crossing they no longer can.</summary>
[AgentSystem(Best = 1)]
public sealed partial class Standoff(int distance = 5, int capacity = 10, bool protocol = false)
{
    readonly Crossing crossing = new(distance, capacity, protocol);

    [AlwaysReachable]
    bool CanStillSwap => crossing.Robots.All(robot => crossing.Grid.CellOf(robot) == robot.Goal);
}
