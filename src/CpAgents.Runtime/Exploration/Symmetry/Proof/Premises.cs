namespace CpAgents.Engine.Exploration;

/// <summary>
/// What the compiler's proof takes for granted of the live objects: a swap carries each agent's configuration into that of its peer,
/// and leaves the system's fields as they are. Lists of agents may come in any order, since certified code cannot see that order.
/// </summary>
sealed class Premises
{
    readonly AgentSlot[] agents;
    readonly Dictionary<int, string> doubts = [];
    readonly string? doubtAboutSystem;

    /// <exception cref="ArgumentException">The members are configured differently.</exception>
    public Premises(SystemInstance system, Members members)
    {
        agents = system.Agents;
        Members = members;

        // A policy that captures the system has no certificate, so what it reads there is tried case by case.
        SystemBase root = system.Description.Root;
        var reader = new ValueReader { Skipped = root };
        ValueSnapshot[][] ofAgents = Array.ConvertAll(agents, agent => ReadAll(reader, agent.Settings));
        ValueSnapshot[] ofSystem = ReadAll(new(), system.Description.Settings);
        foreach (int[] swap in Members.Swaps())
        {
            var swapped = new ValueReader { NameOf = identity => NameAfter(swap, Wiring.Held(agents, identity)) ?? identity.Name };
            var ofAgent = new ValueReader { NameOf = swapped.NameOf, Skipped = root };
            foreach (AgentSlot agent in agents) CompareWithPeer(agent, swap, ofAgents, ofAgent);
            doubtAboutSystem ??= FindMovedSetting(system.Description, ofSystem, swapped);
        }

        doubtAboutSystem ??= FindOpenHolder(system.Description);
        if (!system.SharesState) return;

        // Configuration is compared by its contents, which do not show to which part of the state it leads.
        foreach (AgentSlot agent in agents) Doubt(agent, "some configuration leads to an array or an object of an agent's state");
    }

    public Members Members { get; }

    /// <summary>Why the certificates of rules and properties do not count, or null if they do. They may read any agent.</summary>
    public string? DoubtAboutSystem => doubtAboutSystem ?? doubts.Values.FirstOrDefault();

    /// <summary>Why the certificates of an agent's methods do not count, or null if they do.</summary>
    public string? DoubtAbout(AgentSlot agent) => doubts.GetValueOrDefault(Members.FirstLike(agent.Index));

    public void Doubt(AgentSlot agent, string doubt) => doubts.TryAdd(Members.FirstLike(agent.Index), doubt);

    static ValueSnapshot[] ReadAll(ValueReader reader, IEnumerable<(string Name, object? Value)> settings) =>
        [.. settings.Select(setting => reader.Read(setting.Value))];

    /// <summary>A text that two values share if they differ at most in the order of lists that name agents.</summary>
    static string Unordered(ValueSnapshot value, int depth = 0)
    {
        // Deeper parts must agree in order too, so that a long chain cannot overflow the stack.
        const int Deepest = 16;
        if (value.Kind == StateValueKind.Agent || !value.NamesAgents || depth == Deepest) return value.Digest;
        IEnumerable<string> items = value.Items.Select(item => Unordered(item, depth + 1));
        if (value.Kind != StateValueKind.Record && !ShowsItsOrder(value.Type!)) items = items.Order(StringComparer.Ordinal);
        return $"{value.Type}({string.Join(' ', items)})";
    }

    /// <summary>Certified code may use the order of these, since a swap renames their items in place when they are state.</summary>
    static bool ShowsItsOrder(Type type) => type.IsGenericType
        && (type.GetGenericTypeDefinition() == typeof(BoundedQueue<>) || type.GetGenericTypeDefinition() == typeof(BoundedList<>));

    static string? FindMovedSetting(SystemDescription system, ValueSnapshot[] values, ValueReader swapped)
    {
        foreach ((int i, (string name, object? value)) in system.Settings.Index())
        {
            if (values[i].UnreadType is not null) return $"the contents of {name} cannot be compared";
            if (values[i].NamesAgents && Unordered(swapped.Read(value)) != Unordered(values[i]))
                return $"{name} names some of the agents and not the others";
        }

        return null;
    }

    /// <summary>The array that holds an agent, or the agent's own path if a field does.</summary>
    static string HolderOf(string path) => path.EndsWith(']') ? path[..path.LastIndexOf('[')] : path;

    string? NameAfter(int[] swap, AgentSlot? agent) => agent is null ? null : agents[Members.Rename(agent.Index, swap)].Name;

    void CompareWithPeer(AgentSlot agent, int[] swap, ValueSnapshot[][] values, ValueReader swapped)
    {
        AgentSlot peer = agents[Members.Rename(agent.Index, swap)];
        foreach ((int i, (string name, object? value)) in agent.Settings.Index())
        {
            ValueSnapshot own = values[agent.Index][i];
            ValueSnapshot due = values[peer.Index][i];
            if (own.UnreadType is not null || due.UnreadType is not null)
            {
                // The handles in such a value cannot be renamed, so only the search can tell whether the claim is true.
                Doubt(agent, $"the contents of {agent.Name}.{name} cannot be compared");
                continue;
            }

            ValueSnapshot moved = own.NamesAgents ? swapped.Read(value) : own;
            if (moved.Equals(due) || Unordered(moved) == Unordered(due)) continue;
            string claim = $"{agent.Name}.{name} is {own}";
            throw own.Equals(due)
                ? SymmetryClaim.False($"{claim}, which is not so with {Members.Describe(swap, agents)}", "Name all of them there or none")
                : SymmetryClaim.False($"{claim}, but {peer.Name}.{name} is {due}", SymmetryClaim.MakeAlike);
        }
    }

    /// <summary>Code that goes through an array treats the members alike only if all of them are in that array.</summary>
    string? FindOpenHolder(SystemDescription system)
    {
        HashSet<string> holders = [];
        foreach (AgentSlot agent in agents.Where(agent => Members.MemberOf(agent.Index) != Members.Count))
        {
            AgentSlot first = agents[Members.FirstLike(agent.Index)];
            if (HolderOf(agent.Name) != HolderOf(first.Name)) return $"{first.Name} and {agent.Name} are not held in one array";
            holders.Add(HolderOf(agent.Name));
        }

        // Whether a loop comes as far as a null depends on the order of the agents before it.
        HashSet<string> names = [.. agents.Select(agent => agent.Name)];
        string? gap = system.Holders.Except(names).FirstOrDefault(path => path.EndsWith(']') && holders.Contains(HolderOf(path)));
        return gap is null ? null : $"{gap} holds no agent";
    }
}
