using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Finds the fields of state that differ between the members at the start and never change, such as a number of each or an array of
/// its peers. Such a field keeps a state apart from its images, so that symmetry is sound but saves less. All threads share it.
/// </summary>
sealed class ConstantFields
{
    readonly Lock gate = new();
    readonly string[] candidates;
    volatile Field[] unchanged;

    public ConstantFields(SystemInstance system, StateCells cells)
    {
        var renamer = new Renamer(cells);
        var image = new ulong[system.Words];
        Dictionary<string, Field> fields = ListFields(system, cells.Members);
        HashSet<Field> uneven = [];
        foreach (int[] generator in cells.Members.Generators)
        {
            renamer.Apply(system.Start, generator, image);
            uneven.UnionWith(fields.Values.Where(field => field.Differs(system.Start, image)));
        }

        unchanged = [.. fields.Values.Where(uneven.Contains)];
        candidates = Array.ConvertAll(unchanged, field => field.Name);
    }

    /// <summary>The fields that differ at the start, and have been seen to change.</summary>
    public IEnumerable<string> Changed => candidates.Except(unchanged.Select(one => one.Name));

    /// <summary>What to tell the user after a complete search.</summary>
    public IEnumerable<string> Warnings => unchanged.Select(one =>
        $"Symmetry saves less than it could, or nothing: {one.Name} never changes, and it tells the interchangeable agents apart. "
        + (one.NamesAgents
            ? "If it lists agents in an order that does not matter, make it a BoundedSet<AgentRef>."
            : "If it only numbers the agents, use their AgentRef in its place."));

    /// <summary>Notes what a tick changed, before its results are reduced.</summary>
    public void Watch(ReadOnlySpan<ulong> state, Successors successors)
    {
        foreach (Field field in unchanged)
        {
            for (int result = 0; result < successors.Count; result++)
            {
                if (field.Differs(state, successors[result])) MarkChanged(field.Name);
            }
        }
    }

    public void MarkChanged(string name)
    {
        lock (gate) unchanged = Array.FindAll(unchanged, field => field.Name != name);
    }

    /// <summary>A swap moves a field to the agent's peers, so it is one field in all of them.</summary>
    static Dictionary<string, Field> ListFields(SystemInstance system, Members members)
    {
        Dictionary<string, Field> fields = [];
        foreach (AgentSlot agent in system.Agents)
        {
            int position = agent.Position;
            foreach (NamedCodec member in agent.Fields)
            {
                string name = $"{system.Agents[members.FirstLike(agent.Index)].Name}.{member.Name}";
                if (!fields.TryGetValue(name, out Field? field))
                    fields[name] = field = new(name, member.Codec.RefersToAgents, system.Words);
                for (int end = position + member.Codec.Bits; position < end; position++) BitSet.Set(field.Bits, position);
            }
        }

        return fields;
    }

    sealed class Field(string name, bool namesAgents, int words)
    {
        public string Name { get; } = name;

        public bool NamesAgents { get; } = namesAgents;

        public ulong[] Bits { get; } = new ulong[words];

        public bool Differs(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second)
        {
            for (int word = 0; word < Bits.Length; word++)
            {
                if (((first[word] ^ second[word]) & Bits[word]) != 0) return true;
            }

            return false;
        }
    }
}
