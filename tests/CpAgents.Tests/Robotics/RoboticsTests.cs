using CpAgents.Examples;
using CpAgents.Robotics;

namespace CpAgents.Tests.Robotics;

public sealed class RoboticsTests
{
    [Fact]
    public void AnAgentOfAnyClassGetsRoundObstaclesByChargingOnTheWay()
    {
        RunTrace trace = Assert.Single(Checker.Find(() => new Yard(station: true), yard => yard.Position == new Cell(4, 0)).Matches);

        Assert.Equal(10, trace.Steps.Count);
        Assert.Contains("rover Charge(2)", trace.Steps.Select(step => step.ToString()));
        Assert.Empty(Checker.Find(() => new Yard(station: false), yard => yard.Position == new Cell(4, 0)).Matches);
        Assert.Empty(Checker.Find(() => new Yard(station: true), yard => yard.Position is { X: 1, Y: < 2 } or { Y: > 2 }).Matches);
    }

    [Fact]
    public void ARobotStepsAsideOnlyWhenItsWayIsBlocked()
    {
        FindResult moved = Checker.Find(() => new Crossing(distance: 1), crossing => crossing.Batteries[0].Level == 9, count: 4);

        Assert.Equal(
            ["robots[0] Move(North)", "robots[0] Move(South)"],
            moved.Matches.Select(trace => trace.Steps[^1].Actions.Single(action => action.Actor == "robots[0]").ToString())
                .Distinct().Order());
    }

    [Fact]
    public void SenselessParametersAreRefused()
    {
        Rover first = new(), second = new();

        Assert.StartsWith("The cell (3, 0) is off the field, which runs from (0, 0) to (2, 1).",
            Refusal(() => new Field(3, 2, [(first, new Cell(3, 0))])));
        Assert.Contains("another robot takes", Refusal(() => new Field(3, 2, [(first, default), (second, default)])));
        Assert.Contains("an obstacle", Refusal(() => new Field(3, 2, [(first, default)], obstacles: [default])));
        Assert.Contains("place it once", Refusal(() => new Field(3, 2, [(first, default), (first, new Cell(1, 1))])));
        Assert.Contains("from 1 to 256", Refusal(() => new Field(257, 2, [])));
        Assert.Contains("is not on the field", Refusal(() => new Field(1, 1, []).CellOf(first)));
        Assert.Contains("0 or more", Refusal(() => new Crossing(capacity: -1)));
        Assert.Contains("from 1 to 10", Refusal(() => new Crossing(distance: 0)));
        Assert.Contains("from 1 to size", Refusal(() => new Warehouse(robots: 5)));
        Assert.Contains("at least 2", Refusal(() => new Philosophers(1)));
        Assert.Contains("at least 1", Refusal(() => new Commit(0)));

        static string Refusal(Func<object> create) => Assert.Throws<ArgumentException>(create).Message;
    }
}

[AgentSystem]
sealed partial class Yard
{
    readonly Rover rover = new();
    readonly Battery battery = new(4);
    readonly Field grid;

    public Yard(bool station)
    {
        grid = new Field(
            5, 3, [(rover, new Cell(0, 0))], obstacles: [new Cell(1, 0), new Cell(1, 1)], stations: station ? [new Cell(2, 2)] : []);
        Connect(rover, battery, grid);
    }

    public Cell Position => grid.CellOf(rover);
}
