namespace CpAgents.Engine.Foundation;

/// <summary>Finds names as people type them, and helps with those that they mistype.</summary>
static class Spelling
{
    const int MostListed = 40;

    /// <summary>The position of a name: as it is spelled if it is there, or else in any letter case. -1 if it is not there.</summary>
    public static int IndexOf(IReadOnlyList<string> names, string name)
    {
        int loose = -1;
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == name) return i;
            if (loose < 0 && names[i].Equals(name, StringComparison.OrdinalIgnoreCase)) loose = i;
        }

        return loose;
    }

    /// <summary>The sentences that follow a complaint: the nearest name if one is near, and then all of them.</summary>
    public static string Offer(string typed, IReadOnlyList<string> names, string lead) =>
        names.Count == 0 ? "It has none." : $"{Suggest(typed, names)}{lead}: {Words.Some(names, MostListed)}.";

    /// <summary>"Did you mean X? ", or nothing if no name is near.</summary>
    public static string Suggest(string typed, IReadOnlyList<string> names)
    {
        string wanted = typed.TrimStart('-').ToUpperInvariant();
        int mostSlips = Math.Min(3, (wanted.Length + 1) / 3);
        string? nearest = null;
        foreach (string name in names)
        {
            string known = name.TrimStart('-').ToUpperInvariant();
            if (Math.Abs(known.Length - wanted.Length) > mostSlips) continue;
            int slips = Distance(wanted, known);
            if (slips > mostSlips) continue;

            // Only a name that is nearer still can replace this one.
            nearest = name;
            mostSlips = slips - 1;
        }

        nearest ??= names.FirstOrDefault(name => wanted.Length >= 3 && name.Contains(wanted, StringComparison.OrdinalIgnoreCase));
        return nearest is null ? "" : $"Did you mean {nearest}? ";
    }

    /// <summary>How many letters must be added, dropped, replaced or swapped with a neighbour.</summary>
    static int Distance(string first, string second)
    {
        var cost = new int[first.Length + 1, second.Length + 1];
        for (int i = 0; i <= first.Length; i++) cost[i, 0] = i;
        for (int j = 0; j <= second.Length; j++) cost[0, j] = j;
        for (int i = 1; i <= first.Length; i++)
        {
            for (int j = 1; j <= second.Length; j++)
            {
                int addedOrDropped = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                int replaced = cost[i - 1, j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(addedOrDropped, replaced);
                bool areSwapped = i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1];
                if (areSwapped) cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[first.Length, second.Length];
    }
}
