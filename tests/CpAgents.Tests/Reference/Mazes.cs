using System.Collections.Immutable;

namespace CpAgents.Tests.Reference;

/// <summary>A graph as data: the rooms in which a walk may start, and the doors of each room.</summary>
sealed record MazePlan(ImmutableArray<int> Starts, ImmutableArray<ImmutableArray<int>> Doors)
{
    /// <summary>A room without doors idles, which is a step too.</summary>
    public ImmutableArray<int> Successors(int room) => Doors[room].IsEmpty ? [room] : Doors[room];
}

/// <summary>A seeded maze with a constraint, an invariant, a goal, a test of steps, and a simpler maze that it may refine.</summary>
sealed class MazeSpec
{
    readonly int seed;

    public MazeSpec(int seed, int rooms = 0)
    {
        this.seed = seed;
        Rooms = rooms > 0 ? rooms : 4 + (Roll(0, 0) % 20);
        int[] all = [.. Enumerable.Range(0, Rooms)];
        Plan = new([.. all.Where(room => room == 0 || Roll(1, room) % Rooms == 0)], [.. all.Select(DoorsOf)]);

        // The simpler maze joins pairs of rooms, and loses a few doors. With fewer colours than rooms, its view hides some of its state.
        int pairs = (Rooms + 1) / 2;
        Colours = seed % 2 == 0 ? pairs : 2 + (Roll(2, 0) % 3);
        Simpler = new([.. Plan.Starts.Where(room => room == 0 || Roll(3, room) % 3 > 0).Select(room => room / 2)],
            [.. Enumerable.Range(0, pairs).Select(JoinedDoorsOf)]);
    }

    public int Rooms { get; }

    public int Colours { get; }

    public MazePlan Plan { get; }

    public MazePlan Simpler { get; }

    public bool IsInside(int room) => room == 0 || seed % 3 == 0 || Roll(4, room) % 5 > 0;

    public bool IsBad(int room) => Roll(5, room) % Rooms == 0;

    public bool IsGoal(int room) => Roll(6, room) % Rooms < 2;

    public bool Allows(int from, int to) => Roll(7, (from * Rooms) + to) % (2 * Rooms) > 0;

    public int ColourOf(int room) => room / 2 % Colours;

    int Roll(int purpose, int item) => Hash.Of(seed, purpose, item, 9);

    ImmutableArray<int> DoorsOf(int room) =>
        [.. Enumerable.Range(0, room == 0 ? 3 : Roll(8, room) % 5).Select(door => Roll(9 + door, room) % Rooms).Distinct()];

    ImmutableArray<int> JoinedDoorsOf(int pair) =>
    [
        .. Plan.Doors.Skip(2 * pair).Take(2).SelectMany(doors => doors).Select(room => room / 2).Distinct()
            .Where(target => Roll(20, (pair * Rooms) + target) % Rooms > 1),
    ];
}

[Agent]
sealed partial class MazeWalker(MazePlan plan)
{
    public readonly record struct Go(int Room);

    public int Room { get; private set; }

    [Initial] void Enter(Choice choose) => Room = choose.OneOf(plan.Starts.AsSpan());

    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (int room in plan.Doors[Room]) propose.Add(new Go(room));
    }

    [Action] void Walk(Go go) => Room = go.Room;
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class SimplerMaze(int seed, int rooms)
{
    public MazeWalker Walker { get; } = new(new MazeSpec(seed, rooms).Simpler);
}

[AgentSystem(Strategy = Strategy.Interleaved)]
partial class Maze
{
    readonly int seed;

    public Maze(int seed, int rooms = 0)
    {
        this.seed = seed;
        Spec = new(seed, rooms);
        Walker = new(Spec.Plan);
    }

    public MazeWalker Walker { get; }

    protected MazeSpec Spec { get; }

    [Constraint] bool Inside => Spec.IsInside(Walker.Room);

    [Never] bool Bad => Spec.IsBad(Walker.Room);

    [Reachable] bool Goal => Spec.IsGoal(Walker.Room);

    [Always] StepProperty Allowed => StepProperty.Of(() => Walker.Room, (before, after) => Spec.Allows(before, after));

    [Always]
    StepProperty Refines => StepProperty.Refines(
        () => new SimplerMaze(seed, Spec.Rooms), simpler => simpler.Walker.Room % Spec.Colours, () => Spec.ColourOf(Walker.Room));
}

[AgentSystem]
sealed partial class LiveMaze(int seed) : Maze(seed)
{
    [Eventually] bool Arrives => Spec.IsGoal(Walker.Room);

    [AlwaysReachable] bool CanArrive => Spec.IsGoal(Walker.Room);
}

/// <summary>Judges a maze straight from the definitions, with sets and no packing.</summary>
sealed class MazeJudge
{
    readonly MazeSpec spec;
    readonly MazePlan plan;

    public MazeJudge(int seed, int rooms = 0)
    {
        spec = new(seed, rooms);
        plan = spec.Plan;
        Queue<int> open = new(plan.Starts.Where(room => Met.TryAdd(room, 0)));
        while (open.TryDequeue(out int room))
        {
            if (!spec.IsInside(room)) continue;
            foreach (int next in plan.Successors(room).Where(next => Met.TryAdd(next, Met[room] + 1))) open.Enqueue(next);
        }

        Inside = [.. Met.Keys.Where(spec.IsInside)];
    }

    /// <summary>The distance of each room that a search meets, within the constraint or one step beyond.</summary>
    public Dictionary<int, int> Met { get; } = [];

    public HashSet<int> Inside { get; }

    public bool HasCut => Inside.Count < Met.Count;

    public static string Summary(CheckResult result) =>
        $"{result.States} states, cut {result.Constraints.Single().HasCut}, {result.StopMessage}{result.Assumptions.Count} assumed: "
        + string.Join(", ", result.Properties.Skip(1).Take(4).Select(property => $"{property} {property.Trace?.Steps.Count}"));

    public string Summary()
    {
        int? goal = Nearest(spec.IsGoal);
        Verdict unreached = HasCut ? Verdict.Inconclusive : Verdict.Violated;
        int? step = Inside.Where(room => plan.Successors(room).Any(next => !spec.Allows(room, next))).Min(room => (int?)Met[room] + 1);
        return $"{Inside.Count} states, cut {HasCut}, 0 assumed: {Line("Bad", Nearest(spec.IsBad))}, "
            + $"Goal: {(goal is null ? unreached : Verdict.Holds)} {goal}, {Line("Allowed", step)}, {Line("Refines", FirstUnrefined())}";

        static string Line(string name, int? steps) => $"{name}: {(steps is null ? Verdict.Holds : Verdict.Violated)} {steps}";
    }

    public Verdict Arrives()
    {
        HashSet<int> waiting = Closure(plan.Starts.Where(Waits), Waits);
        if (Endless(waiting).Count > 0) return Verdict.Violated;
        bool leavesWaiting = waiting.Any(room => plan.Successors(room).Any(next => !spec.IsInside(next)));
        return !leavesWaiting || Endless(Inside).SetEquals(Inside) ? Verdict.Holds : Verdict.Inconclusive;

        bool Waits(int room) => spec.IsInside(room) && !spec.IsGoal(room);
    }

    public Verdict CanArrive()
    {
        if (Inside.All(room => Closure([room], spec.IsInside).Any(spec.IsGoal))) return Verdict.Holds;
        bool isLost = Inside.Any(room => Closure([room], _ => true).All(later => spec.IsInside(later) && !spec.IsGoal(later)));
        return isLost ? Verdict.Violated : Verdict.Inconclusive;
    }

    int? Nearest(Func<int, bool> test) => Met.Keys.Where(test).Min(room => (int?)Met[room]);

    HashSet<int> Closure(IEnumerable<int> from, Func<int, bool> passes)
    {
        HashSet<int> seen = [.. from];
        for (Queue<int> open = new(seen); open.TryDequeue(out int room);)
        {
            foreach (int next in plan.Successors(room).Where(passes).Where(seen.Add)) open.Enqueue(next);
        }

        return seen;
    }

    /// <summary>The rooms from which a walk can stay among some rooms forever.</summary>
    HashSet<int> Endless(HashSet<int> among)
    {
        HashSet<int> rooms = [.. among];
        for (int known = -1; known != rooms.Count;)
        {
            known = rooms.Count;
            rooms = [.. rooms.Where(room => plan.Successors(room).Any(rooms.Contains))];
        }

        return rooms;
    }

    /// <summary>The length of the shortest walk that the simpler maze cannot follow.</summary>
    int? FirstUnrefined()
    {
        HashSet<string> seen = [];
        List<(int Room, int[] Simpler)> level = [.. plan.Starts.Select(room => (room, Alike(spec.Simpler.Starts, room)))];
        for (int steps = 0; level.Count > 0; steps++)
        {
            if (level.Exists(pair => pair.Simpler.Length == 0)) return steps;
            level =
            [
                .. from pair in level
                   where spec.IsInside(pair.Room) && seen.Add($"{pair.Room}: {string.Join(' ', pair.Simpler)}")
                   from next in plan.Successors(pair.Room)
                   select (next, Alike(pair.Simpler.SelectMany(room => spec.Simpler.Doors[room].Add(room)), next)),
            ];
        }

        return null;

        int[] Alike(IEnumerable<int> simpler, int room) =>
            [.. simpler.Where(other => other % spec.Colours == spec.ColourOf(room)).Distinct().Order()];
    }
}
