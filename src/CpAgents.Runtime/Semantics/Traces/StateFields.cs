namespace CpAgents.Engine.Semantics;

/// <summary>Reads a packed state as the fields that the user wrote.</summary>
static class StateFields
{
    public static List<FieldValue> All(AgentSlot[] agents, ReadOnlySpan<ulong> state)
    {
        List<FieldValue> fields = [];
        foreach (AgentSlot agent in agents) Add(agent, state, fields);
        return fields;
    }

    public static List<FieldChange> Changes(AgentSlot[] agents, ReadOnlySpan<ulong> before, ReadOnlySpan<ulong> after)
    {
        List<FieldChange> changes = [];
        foreach (AgentSlot agent in agents)
        {
            if (agent.IsSameIn(before, after)) continue;
            List<FieldValue> old = All([agent], before);
            List<FieldValue> now = All([agent], after);
            for (int i = 0; i < old.Count; i++)
            {
                if (!old[i].Value.IsSameAs(now[i].Value)) changes.Add(new(agent.Name, old[i].Field, old[i].Value, now[i].Value));
            }
        }

        return changes;
    }

    static void Add(AgentSlot agent, ReadOnlySpan<ulong> state, List<FieldValue> fields)
    {
        StateValue[] values = agent.Describe(state);
        for (int i = 0; i < values.Length; i++)
        {
            bool isUnused = agent.Fields[i].Codec.Bits == 0 && ChangeText.IsCollection(values[i]);
            if (isUnused) fields.Add(new(agent.Name, agent.Fields[i].Name, values[i]) { IsUnused = true });
            else Add(agent.Name, agent.Fields[i].Name, values[i], fields);
        }
    }

    static void Add(string agent, string path, StateValue value, List<FieldValue> fields)
    {
        if (!value.HasPlaces)
        {
            fields.Add(new(agent, path, value));
            return;
        }

        for (int i = 0; i < value.Items.Count; i++)
        {
            string place = value.Names.Count > 0 ? value.Names[i] : Words.Digits(i);
            Add(agent, value.Kind == StateValueKind.Record ? $"{path}.{place}" : $"{path}[{place}]", value.Items[i], fields);
        }
    }
}
