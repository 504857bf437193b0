namespace CpAgents.Engine.Reporting;

/// <summary>
/// Finds where the fields of today's run first differ from those in a saved trace. Fields that only one has are left out.
/// </summary>
static class RunDifference
{
    public static (int Tick, string Sentence)? First(SavedRun saved, RunTrace today)
    {
        Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (FieldValue value in today.InitialState)
        {
            string name = $"{value.Agent}.{value.Field}", now = value.Value.ToString();
            if (!saved.Start.Fields.TryGetValue(name, out string? then)) continue;
            if (!values.TryAdd(name, now)) return null; // Two names differ only in case.
            if (!ActionText.IsAlike(now, then)) return (0, $"The run differs from the start: {name} is {now}, and was {then}.");
        }

        for (int tick = 0; tick < Math.Min(saved.Ticks.Count, today.Steps.Count) && values.Count > 0; tick++)
        {
            // Up to here the runs agree, so one table holds the values of both.
            Dictionary<string, string> changed = new(StringComparer.OrdinalIgnoreCase);
            foreach (FieldChange change in today.Steps[tick].Changes) changed[$"{change.Agent}.{change.Field}"] = change.After.ToString();
            foreach (string name in changed.Keys.Union(saved.Ticks[tick].Fields.Keys, StringComparer.OrdinalIgnoreCase)
                .Where(values.ContainsKey))
            {
                string now = changed.GetValueOrDefault(name, values[name]);
                string then = saved.Ticks[tick].Fields.GetValueOrDefault(name, values[name]);
                if (!ActionText.IsAlike(now, then))
                    return (tick, $"The run first differs at tick {Words.Digits(tick)}, after which {name} is {now}, and was {then}.");
                values[name] = now;
            }
        }

        return null;
    }
}
