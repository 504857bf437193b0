namespace CpAgents.Engine.Reporting;

/// <summary>
/// Finds where the fields of today's run first differ from those in a saved trace. Fields that only one has are left out.
/// </summary>
static class RunDifference
{
    public static (int Tick, string Sentence)? First(SavedRun saved, RunTrace today)
    {
        Dictionary<string, StateValue> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (FieldValue field in today.InitialState)
        {
            string name = $"{field.Agent}.{field.Field}";
            if (!saved.Start.Fields.TryGetValue(name, out string? then)) continue;

            // The file's names are read in any letter case, so two fields that differ only in that cannot be compared.
            if (!values.TryAdd(name, field.Value)) return null;
            if (!Reads(then, field.Value)) return (0, $"The run differs from the start: {name} is {field.Value}, and was {then}.");
        }

        for (int tick = 0; tick < Math.Min(saved.Ticks.Count, today.Steps.Count) && values.Count > 0; tick++)
        {
            if (Compare(values, saved.Ticks[tick].Fields, today.Steps[tick]) is { } difference)
                return (tick, $"The run first differs at tick {Words.Digits(tick)}, after which {difference}.");
        }

        return null;
    }

    /// <summary>Compares what one tick changed in either run. Up to there they agree, so one table holds the values of both.</summary>
    static string? Compare(Dictionary<string, StateValue> values, IReadOnlyDictionary<string, string> saved, TraceStep step)
    {
        Dictionary<string, StateValue> changed = new(StringComparer.OrdinalIgnoreCase);
        foreach (FieldChange change in step.Changes) changed[$"{change.Agent}.{change.Field}"] = change.After;
        foreach (string name in changed.Keys.Union(saved.Keys, StringComparer.OrdinalIgnoreCase))
        {
            if (!values.TryGetValue(name, out StateValue? before)) continue;
            StateValue now = changed.GetValueOrDefault(name, before);
            bool isSame = saved.TryGetValue(name, out string? then) ? Reads(then, now) : ReadsAsBefore(before, now);
            if (!isSame) return $"{name} is {now}, and was {then ?? before.ToString()}";
            values[name] = now;
        }

        return null;
    }

    static bool Reads(string text, StateValue value) =>
        text == value.ToBareString() || ValueMatcher.Lenient.Compare(new(text.Trim()), value) == Match.Same;

    // Release 0.1 left a change out of its traces if both values printed alike.
    static bool ReadsAsBefore(StateValue before, StateValue now) => before.ToBareString() == now.ToBareString();
}
