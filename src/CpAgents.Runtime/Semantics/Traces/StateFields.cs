using System.Globalization;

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
            List<FieldValue> old = [], now = [];
            Add(agent, before, old);
            Add(agent, after, now);
            for (int i = 0; i < old.Count; i++)
            {
                if (!AreEqual(old[i].Value, now[i].Value)) changes.Add(new(agent.Name, old[i].Field, old[i].Value, now[i].Value));
            }
        }

        return changes;
    }

    static bool AreEqual(StateValue first, StateValue second)
    {
        if (first.Kind != second.Kind || first.Text != second.Text || first.Items.Count != second.Items.Count) return false;
        for (int i = 0; i < first.Items.Count; i++)
        {
            if (!AreEqual(first.Items[i], second.Items[i])) return false;
        }

        return true;
    }

    static void Add(AgentSlot agent, ReadOnlySpan<ulong> state, List<FieldValue> fields)
    {
        StateValue[] values = agent.Describe(state);
        for (int i = 0; i < values.Length; i++) Add(agent.Name, agent.Fields[i].Name, values[i], fields);
    }

    static void Add(string agent, string path, StateValue value, List<FieldValue> fields)
    {
        if (!value.HasPlaces) fields.Add(new(agent, path, value));
        for (int i = 0; i < value.Items.Count && value.HasPlaces; i++)
            Add(agent, $"{path}[{(value.Names.Count > 0 ? value.Names[i] : i.ToString(CultureInfo.InvariantCulture))}]", value.Items[i],
                fields);
    }
}
