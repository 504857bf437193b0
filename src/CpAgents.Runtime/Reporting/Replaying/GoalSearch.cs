namespace CpAgents.Engine.Reporting;

/// <summary>Looks for a property's goal among all that follows one state.</summary>
static class GoalSearch
{
    /// <summary>Whether a state leads to one in which the property is true, or null if a limit came first.</summary>
    public static bool? Reaches(Stepper stepper, int property, ulong[] from, CheckOptions options, Watchdog watchdog)
    {
        MemoryBudget budget = new(options.MemoryLimit);
        var tick = new Tick(stepper.System, stepper.Tick.Settings, Math.Min(16 << 20, budget.Limit / 16), budget, watchdog.Stop);
        var seen = new WordSet(budget);
        int words = from.Length;
        ulong[] queue = [.. from];
        try
        {
            seen.Clear(words);
            seen.Add(from);
            for (int next = 0; next < seen.Count; next++)
            {
                tick.Stop.ThrowIfRequested();
                if (next >= options.MaxStates) return null;
                if (next % 4096 == 0) watchdog.Report("looking for the goal", seen.Count, seen.Count - next, 0);
                ReadOnlySpan<ulong> state = queue.AsSpan(next * words, words);
                if (stepper.Test(property, state)) return true;
                tick.Expand(state);
                for (int result = 0; result < tick.Successors.Count; result++)
                {
                    if (!seen.Add(tick.Successors[result])) continue;
                    budget.Ensure(ref queue, (long)seen.Count * words);
                    tick.Successors[result].CopyTo(queue.AsSpan((seen.Count - 1) * words));
                }
            }

            return false;
        }
        catch (StopException stop) when (stop.Reason == StopReason.MemoryLimit)
        {
            return null;
        }
    }
}
