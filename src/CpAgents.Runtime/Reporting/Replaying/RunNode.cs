namespace CpAgents.Engine.Reporting;

/// <summary>A state that the ticks of a saved trace lead to, with the position of the trace's next tick.</summary>
sealed class RunNode(int number, int position, TickResult arrival, RunNode? parent)
{
    /// <summary>Its number in the <see cref="RunGraph"/>.</summary>
    public int Number { get; } = number;

    public int Position { get; } = position;

    /// <summary>The tick, or the start, that first led here.</summary>
    public TickResult Arrival { get; } = arrival;

    public RunNode? Parent { get; } = parent;

    /// <summary>The ticks from the start. Past the first round of a loop, this is more than the position.</summary>
    public int Ticks { get; } = parent is null ? 0 : parent.Ticks + 1;

    public ulong[] State => Arrival.State;

    /// <summary>Why the trace's next tick cannot be taken from here, if it cannot.</summary>
    public Func<string>? Blocked { get; set; }

    /// <summary>The start and each tick up to here.</summary>
    public List<TickResult> Path()
    {
        List<TickResult> path = [];
        for (RunNode? node = this; node is not null; node = node.Parent) path.Add(node.Arrival);
        path.Reverse();
        return path;
    }
}
