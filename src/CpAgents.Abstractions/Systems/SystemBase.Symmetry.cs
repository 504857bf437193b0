using CpAgents.Contract;

namespace CpAgents;

public abstract partial class SystemBase
{
    /// <summary>For each call of <c>Interchangeable</c>: its groups, and for each group its agents.</summary>
    internal List<AgentIdentity[][]> Interchangeables { get; } = [];

    /// <summary>
    /// Claims that nothing tells some agents apart but their state, so that a search with symmetry may swap them. Further lists name
    /// what moves with each: <c>Interchangeable(robots, batteries)</c> swaps <c>robots[i]</c> together with <c>batteries[i]</c>.
    /// </summary>
    protected void Interchangeable(IEnumerable<IAgent> agents, params ReadOnlySpan<IEnumerable<IAgent>> companions)
    {
        List<AgentIdentity[]> lists = [Identities(agents)];
        foreach (IEnumerable<IAgent> list in companions) lists.Add(Identities(list));
        if (lists.Find(list => list.Length != lists[0].Length) is { } other)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"Interchangeable needs a companion for each agent, but got lists of {lists[0].Length} and {other.Length}."));
        }

        var groups = new AgentIdentity[lists[0].Length][];
        for (int i = 0; i < groups.Length; i++) groups[i] = [.. lists.Select(list => list[i])];
        Interchangeables.Add(groups);

        static AgentIdentity[] Identities(IEnumerable<IAgent?>? list) =>
        [
            .. (list ?? [null]).Select(agent =>
                agent?.Identity ?? throw new ArgumentException("Interchangeable was given a null. Create the agents first.")),
        ];
    }
}
