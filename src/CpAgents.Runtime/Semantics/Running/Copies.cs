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
        var comparer = new CopyComparer();
        for (int i = 0; i < ticks.Length; i++)
        {
            var system = new SystemInstance(i == 0 ? first : describe(), storage);
            system.Sites.RecheckAll = options.RecheckEveryStep;
            if (i > 0) comparer.RequireAlike(ticks[0].System, system);
            watchdog.Watch(system.Sites);
            ticks[i] = new(system, TickSettings.For(first, options), tableBytes, watchdog.Budget, watchdog.Stop);
        }

        return ticks;
    }
}
