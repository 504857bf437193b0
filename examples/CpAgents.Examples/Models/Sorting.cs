using CpAgents.Robotics;

namespace CpAgents.Examples;

/// <summary>Robots stand in a row in reverse order, and sort themselves through one swap protocol for each pair.</summary>
// Once the robots are sorted, the protocols go on offering swaps that the field refuses. That is no fault here.
[AgentSystem(CheckDeadlock = false)]
public sealed partial class Sorting
{
    readonly Follower[] robots;
    readonly Battery[] batteries;
    readonly Field grid;
    readonly Protocol<SwapStep>[] swaps;

    public Sorting(int n = 4, int capacity = 10)
    {
        if (n is < 1 or > 256) throw new ArgumentException("There must be from 1 to 256 robots, to fit the field.", nameof(n));
        robots = new Follower[n];
        batteries = new Battery[n];
        for (int i = 0; i < n; i++) (robots[i], batteries[i]) = (new Follower(), new Battery(capacity));
        grid = new Field(n, 2, robots.Select((robot, i) => ((AgentRef)robot, new Cell(n - 1 - i, 0))));
        for (int i = 0; i < n; i++) Connect(robots[i], batteries[i], grid);

        // Each protocol starts only when its two robots are side by side in the wrong order.
        swaps = new Protocol<SwapStep>[n * (n - 1) / 2];
        for (int high = 1, next = 0; high < n; high++)
        {
            for (int low = 0; low < high; low++)
            {
                Protocol<SwapStep> swap = Swap.Between(robots[high], robots[low]);
                swaps[next++] = swap;
                Connect(robots[high], swap);
                Connect(robots[low], swap);
                Connect(swap, grid, robots[high], robots[low]);
            }
        }
    }

    public Field Grid => grid;

    [Eventually]
    public bool Sorted
    {
        get
        {
            for (int i = 0; i < robots.Length; i++)
                if (grid.Cells[i] != new Cell(i, 0)) return false;
            return true;
        }
    }

    [Never]
    bool RunsOutFirst => !Sorted && Array.Exists(batteries, static battery => battery.Level == 0);
}

/// <summary>Has no plan: it joins one swap at a time, offers every move, and leaves the choice to the protocol.</summary>
[Agent]
public sealed partial class Follower
{
    bool swapping;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (!swapping) return;
        for (var direction = Direction.North; direction <= Direction.West; direction++)
            propose.Add(new Move(direction));
    }

    [Action] void Drive(Move move) { }

    [Reacts]
    Reaction Join(Start start)
    {
        if (swapping) return Reaction.Refuse("the robot is in another swap");
        swapping = true;
        return Reaction.Accept;
    }

    [Reacts] void Leave(Finish finish) => swapping = false;
}
