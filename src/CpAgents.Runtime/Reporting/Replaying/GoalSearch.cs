namespace CpAgents.Engine.Reporting;

/// <summary>Looks for a property's goal among all that follows one state.</summary>
static class GoalSearch
{
    const int MostTableBytes = 16 << 20, StatesBetweenReports = 4096;

    /// <summary>Whether a state leads to one in which the property is true, or null if a limit came first.</summary>
    public static bool? Reaches(Stepper stepper, int property, ulong[] from, CheckOptions options, Watchdog watchdog)
    {
        // The stepper's own tick remembers no answers and keeps labels, which would be slow for a search.
        MemoryBudget budget = new(options.MemoryLimit);
        var tick = new Tick(stepper.System, stepper.Tick.Settings, Math.Min(MostTableBytes, budget.Limit / 16), budget, watchdog.Stop);
        var explorer = new Explorer(budget, watchdog.Stop);
        var sink = new ExplorerSink(explorer);
        try
        {
            explorer.Add(from);
            while (explorer.TryTake(out ReadOnlySpan<ulong> state))
            {
                if (explorer.Current >= options.MaxStates) return null;
                if (explorer.Current % StatesBetweenReports == 0)
                    watchdog.Report("looking for the goal", explorer.Count, explorer.Queued, 0);
                if (stepper.Test(property, state)) return true;
                tick.Expand(state, ref sink);
            }

            return false;
        }
        catch (StopException stop) when (stop.Reason == StopReason.MemoryLimit)
        {
            return null;
        }
    }
}
