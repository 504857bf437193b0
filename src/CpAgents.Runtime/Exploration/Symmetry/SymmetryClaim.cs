using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// What can be checked of a claim of symmetry before the search: the options, and the members' classes, configuration and wiring.
/// </summary>
static class SymmetryClaim
{
    const string MakeAlike = "Make them alike, or leave them out of Interchangeable";

    public static ArgumentException False(string difference, string cure) =>
        new($"The agents are not interchangeable: {difference.ReplaceLineEndings(" ").TrimEnd('.')}. {cure}.");

    /// <exception cref="ArgumentException">Symmetry would not be sound.</exception>
    public static void RequireSoundMix(SystemDescription system, TickSettings settings)
    {
        if (system.Properties.Find(property => !Worker.Judges(property)) is { } liveness)
        {
            throw new ArgumentException($"Symmetry cannot judge {liveness.Name}, because swapping agents can hide or invent a cycle. "
                + "Search without symmetry, or remove that property.");
        }

        // A clique of one action has one order.
        if (settings is { Order: ActionOrder.Declared, Strategy: not Strategy.Interleaved })
            throw new ArgumentException("Symmetry is unsound with declared order, which tells agents apart. Use the order any.");
    }

    /// <exception cref="ArgumentException">Something tells members apart.</exception>
    public static void RequireAlike(AgentSlot[] agents, Members members)
    {
        foreach (AgentSlot agent in agents) RequireSameClass(agents[members.FirstLike(agent.Index)], agent);
        foreach (int[] swap in members.Swaps())
        {
            RequireSameSettings(agents, members, swap);
            foreach (AgentSlot actor in agents)
            {
                AgentSlot peer = agents[members.Rename(actor.Index, swap)];
                foreach (AgentSlot resource in actor.Resources)
                {
                    AgentSlot due = agents[members.Rename(resource.Index, swap)];
                    if (peer.Resources.Contains(due)) continue;
                    throw False($"{actor.Name} is connected to {resource.Name}, but {peer.Name} is not connected to {due.Name}",
                        "Connect them alike, and list what belongs to each as a companion, as in Interchangeable(robots, batteries)");
                }
            }
        }

        foreach (AgentSlot agent in agents) RequireSameFields(agents[members.FirstLike(agent.Index)], agent);
    }

    static void RequireSameClass(AgentSlot first, AgentSlot other)
    {
        if (first.Agent.GetType() != other.Agent.GetType())
            throw False($"{first.Name} is a {first.TypeName}, but {other.Name} is a {other.TypeName}", MakeAlike);
        if (first.Period != other.Period)
            throw False($"{first.Name} has the period {Words.Digits(first.Period)}, but {other.Name} has {Words.Digits(other.Period)}",
                MakeAlike);
        if (first.Settings.Count != other.Settings.Count || first.Handlers.Length != other.Handlers.Length)
            throw False($"{first.Name} and {other.Name} are configured differently", MakeAlike);
    }

    static void RequireSameFields(AgentSlot first, AgentSlot other)
    {
        foreach ((NamedCodec one, NamedCodec two) in first.Fields.Zip(other.Fields))
        {
            if (one.Codec.Bits != two.Codec.Bits)
                throw False($"{first.Name}.{one.Name} and {other.Name}.{two.Name} differ in length or bounds", MakeAlike);
        }
    }

    static void RequireSameSettings(AgentSlot[] agents, Members members, int[] swap)
    {
        (string Text, string Sorted)[][] plain = SettingsOf(agents), renamed;

        // A handle prints as its agent's name, however deep in a value it lies, so swapping the names swaps the handles.
        string[] names = Array.ConvertAll(agents, agent => agent.Name);
        try
        {
            foreach (AgentSlot agent in agents) agent.Identity.Name = names[members.Rename(agent.Index, swap)];
            renamed = SettingsOf(agents);
        }
        finally
        {
            foreach (AgentSlot agent in agents) agent.Identity.Name = names[agent.Index];
        }

        foreach (AgentSlot agent in agents)
        {
            AgentSlot peer = agents[members.Rename(agent.Index, swap)];
            for (int i = 0; i < agent.Settings.Count; i++)
            {
                // A list of members may come in any order. If the code minds the order, the sampled steps show that.
                (string text, string name) = (plain[agent.Index][i].Text, agent.Settings[i].Name);
                ((string Text, string Sorted) moved, (string Text, string Sorted) due) = (renamed[agent.Index][i], plain[peer.Index][i]);
                if (moved.Text == due.Text || (moved.Text != text && moved.Sorted == due.Sorted)) continue;
                throw peer == agent || text == due.Text
                    ? False($"{agent.Name}.{name} is {text}, which is not so with {members.Describe(swap, agents)}",
                        "Name all of them there or none")
                    : False($"{agent.Name}.{name} is {text}, but {peer.Name}.{name} is {due.Text}", MakeAlike);
            }
        }
    }

    static (string Text, string Sorted)[][] SettingsOf(AgentSlot[] agents) => Array.ConvertAll(agents, agent =>
        agent.Settings.Select(setting =>
            (ValueSnapshot.Of(setting.Value).ToString(), new ValueReader { IgnoresOrder = true }.Read(setting.Value).ToString())).ToArray());
}
