namespace CpAgents.Engine.Semantics;

/// <summary>Starts the copies of a system that the threads work on, and sees that they are alike and share nothing.</summary>
static class Copies
{
    const long MostTableBytes = 64 << 20;

    public static Tick[] Start(Func<SystemDescription> describe, SystemDescription first, RunOptions options, Watchdog watchdog)
    {
        var ticks = new Tick[options.Threads ?? RunOptions.DefaultThreads];
        long tableBytes = options.RecheckEveryStep ? 0 : Math.Min(MostTableBytes, watchdog.Budget.Limit / 16 / ticks.Length);
        HashSet<object> storage = new(ReferenceEqualityComparer.Instance);
        for (int i = 0; i < ticks.Length; i++)
        {
            var system = new SystemInstance(i == 0 ? first : describe(), storage);
            system.Sites.RecheckAll = options.RecheckEveryStep;
            if (i > 0) RequireAlike(ticks[0].System, system);
            watchdog.Watch(system.Sites);
            ticks[i] = new(system, TickSettings.For(first, options), tableBytes, watchdog.Budget, watchdog.Stop);
        }

        return ticks;
    }

    static void RequireAlike(SystemInstance first, SystemInstance other)
    {
        bool alike = first.Agents.Length == other.Agents.Length && first.Sites.Taken.Length == other.Sites.Taken.Length
            && first.Start.AsSpan().SequenceEqual(other.Start);
        for (int i = 0; alike && i < first.Agents.Length; i++)
        {
            (AgentSlot a, AgentSlot b) = (first.Agents[i], other.Agents[i]);
            alike = a.TypeName == b.TypeName && a.Bits == b.Bits && a.Period == b.Period && a.Resources.Count == b.Resources.Count;
            for (int resource = 0; alike && resource < a.Resources.Count; resource++)
                alike = a.Resources[resource].Index == b.Resources[resource].Index;
            for (int setting = 0; alike && setting < a.Settings.Count; setting++)
                alike = a.Settings[setting].Value is not (IConvertible and var value) || value.Equals(b.Settings[setting].Value);
        }

        if (alike) return;
        throw new FaultException(null, "The factory",
            "built a different system when it was called again. It must not depend on chance, time or earlier calls");
    }
}
