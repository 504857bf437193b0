namespace CpAgents.Engine.Semantics;

/// <summary>Says how a map or a list changed, whose items can also be replaced where they are.</summary>
static class EntryChanges
{
    /// <summary>A form such as <c>-(a: 1) (b: 2 -> 3) +(c: 4)</c>.</summary>
    public static string OfMap(StateValue before, StateValue after)
    {
        Dictionary<string, string> old = EntriesOf(before);
        Dictionary<string, string> present = EntriesOf(after);
        List<string> changes = [];
        foreach (string key in before.Names)
        {
            if (!present.TryGetValue(key, out string? value)) changes.Add($"-({key}: {old[key]})");
            else if (value != old[key]) changes.Add($"({key}: {old[key]} -> {value})");
        }

        changes.AddRange(after.Names.Where(key => !old.ContainsKey(key)).Select(key => $"+({key}: {present[key]})"));
        return string.Join(' ', changes);
    }

    /// <summary>The same form with positions for keys. An item that left has its old position, and any other its new one.</summary>
    public static string OfList(string[] old, string[] present)
    {
        int first = old.AsSpan().CommonPrefixLength(present);
        int oldEnd = old.Length;
        int end = present.Length;
        while (oldEnd > first && end > first && old[oldEnd - 1] == present[end - 1])
        {
            oldEnd--;
            end--;
        }

        List<string> changes = [];
        for (int i = first; i < Math.Max(oldEnd, end); i++)
        {
            if (i >= end) changes.Add($"-([{Words.Digits(i)}]: {old[i]})");
            else if (i >= oldEnd) changes.Add($"+([{Words.Digits(i)}]: {present[i]})");
            else if (old[i] != present[i]) changes.Add($"([{Words.Digits(i)}]: {old[i]} -> {present[i]})");
        }

        return string.Join(' ', changes);
    }

    static Dictionary<string, string> EntriesOf(StateValue map)
    {
        Dictionary<string, string> entries = [];
        for (int i = 0; i < map.Items.Count; i++) entries[map.Names[i]] = map.Items[i].ToFieldsString();
        return entries;
    }
}
