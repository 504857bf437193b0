using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// What can be checked of a claim of symmetry before the search: the options, and the members' classes, wiring and fields. Each check
/// throws an <see cref="ArgumentException"/> that names the difference. <see cref="Premises"/> compares their configuration.
/// </summary>
static class SymmetryClaim
{
    public const string MakeAlike = "Make them alike, or leave them out of Interchangeable";

    public static ArgumentException False(string difference, string cure) =>
        new($"The agents are not interchangeable: {difference.ReplaceLineEndings(" ").TrimEnd('.')}. {cure}.");

    public static void RequireSoundOrder(TickSettings settings)
    {
        // A clique of one action has one order.
        if (settings is { Order: ActionOrder.Declared, Strategy: not Strategy.Interleaved })
            throw new ArgumentException("Symmetry is unsound with declared order, which tells agents apart. Use the order any.");
    }

    public static void RequireSameClasses(AgentSlot[] agents, Members members)
    {
        foreach (AgentSlot other in agents)
        {
            AgentSlot first = agents[members.FirstLike(other.Index)];
            if (first.Agent.GetType() != other.Agent.GetType())
                throw False($"{first.Name} is a {first.TypeName}, but {other.Name} is a {other.TypeName}", MakeAlike);
            if (first.Period != other.Period)
            {
                throw False($"{first.Name} has the period {Words.Digits(first.Period)}, but {other.Name} has {Words.Digits(other.Period)}",
                    MakeAlike);
            }

            bool haveSameSettings = first.Settings.Select(setting => setting.Name).SequenceEqual(other.Settings.Select(one => one.Name));
            if (!haveSameSettings || !HaveSameMethods(first, other))
                throw False($"{first.Name} and {other.Name} are configured differently", MakeAlike);
        }
    }

    public static void RequireSameWiring(AgentSlot[] agents, Members members)
    {
        foreach (int[] swap in members.Swaps())
        {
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
    }

    /// <summary>A swap moves bits from one agent to another, so the same bits must stand for the same value in both.</summary>
    public static void RequireSameFields(AgentSlot[] agents, Members members)
    {
        foreach (AgentSlot other in agents)
        {
            AgentSlot first = agents[members.FirstLike(other.Index)];
            for (int i = 0; i < first.Fields.Length && first != other; i++)
            {
                NamedCodec one = first.Fields[i];
                NamedCodec two = other.Fields[i];
                if (!HaveSameDomain(one.Codec, two.Codec))
                    throw False($"{first.Name}.{one.Name} and {other.Name}.{two.Name} differ in length or bounds", MakeAlike);
            }
        }
    }

    // Protocols are all of one class, and each declares methods for the actions that it names.
    static bool HaveSameMethods(AgentSlot first, AgentSlot other) => first.Handlers.Length == other.Handlers.Length
        && first.Handlers.Zip(other.Handlers).All(pair => pair.First.Role == pair.Second.Role && pair.First.Action == pair.Second.Action);

    static bool HaveSameDomain(Codec first, Codec second) =>
        first.Bits == second.Bits && first.Domain == second.Domain && first.Parts.Length == second.Parts.Length
        && first.Parts.Zip(second.Parts).All(parts => HaveSameDomain(parts.First, parts.Second));
}
