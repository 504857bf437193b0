namespace CpAgents.Tests.Semantics;

/// <summary>A system of whatever agents a test puts on it. The analyzers cannot see its wiring.</summary>
[AgentSystem]
partial class Stage(params IAgent[] cast)
{
    public IAgent[] Agents { get; } = cast;

    /// <summary>Connects agents by their positions.</summary>
    public Stage Wire(int actor, params int[] resources) => Wire(Agents[actor], [.. resources.Select(resource => Agents[resource])]);

    public Stage Wire(IAgent actor, IAgent?[] resources)
    {
        Connect(actor, resources);
        return this;
    }

    /// <summary>Connects every other agent to the last.</summary>
    public Stage WireAllToLast()
    {
        for (int actor = 0; actor < Agents.Length - 1; actor++) Wire(actor, Agents.Length - 1);
        return this;
    }

    public Stage Every(int period, IAgent agent)
    {
        SetPeriod(agent, period);
        return this;
    }

    public Stage Every(int period, int agent) => Every(period, Agents[agent]);
}

static class Runs
{
    /// <summary>Each state that exactly this many ticks first lead to, as its fields' values, sorted.</summary>
    public static string[] StatesAt(int depth, Func<SystemBase> factory, CheckOptions? options = null) =>
        [.. All(factory, options).Where(trace => trace.Steps.Count == depth).Select(Last).Order(StringComparer.Ordinal)];

    /// <summary>Every reachable state, nearest first.</summary>
    public static string[] States(Func<SystemBase> factory, CheckOptions? options = null) => [.. All(factory, options).Select(Last)];

    public static string Last(RunTrace trace) => string.Join(' ', trace.StateAfter(trace.Steps.Count).Select(field => field.Value));

    public static IReadOnlyList<RunTrace> All(Func<SystemBase> factory, CheckOptions? options = null)
    {
        FindResult found = Checker.Find(factory, _ => true, int.MaxValue, options);
        Assert.True(found.IsComplete, found.StopMessage);
        return found.Matches;
    }
}
