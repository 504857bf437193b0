namespace CpAgents.Engine.Reporting;

/// <summary>One replay from start to end, under a watchdog: today's code may be anything, an endless loop too.</summary>
static class Replaying
{
    const long MostTickBytes = 256 << 20;

    public static ReplayResult Run(Func<SystemBase> factory, SavedRun run, CheckOptions options)
    {
        options.Validate();
        var watchdog = new Watchdog(options);
        ReplayResult? result = null;
        if (watchdog.Run(() => result = Judge(factory, run, options, watchdog))) return result!;
        string message = $"Cannot tell: {watchdog.Stuck} did not return, and may loop forever.";
        return new(ReplayOutcome.Inconclusive, message) { Property = run.Property };
    }

    static ReplayResult Judge(Func<SystemBase> factory, SavedRun run, CheckOptions options, Watchdog watchdog)
    {
        ReplayJudge? judge = null;
        try
        {
            SystemDescription description = watchdog.Construct(factory);
            if (run.Model is { } model && !model.Split('.')[^1].Equals(description.Name, StringComparison.OrdinalIgnoreCase))
                throw SavedRun.Unusable(run.Source, null, $"it is a run of the model {model}, not of {description.Name}.");
            var system = new SystemInstance(description);
            system.Sites.RecheckAll = options.RecheckEveryStep;
            watchdog.Watch(system.Sites);
            var stepper = new Stepper(system, TickSettings.For(description, options), options.MemoryLimit ?? MostTickBytes, watchdog.Stop);
            judge = new(stepper, run, factory, options, watchdog);
            return judge.Judge();
        }
        catch (FaultException fault)
        {
            RunTrace? trace = judge?.TraceSoFar();
            return new(ReplayOutcome.Fault, fault.Message) { Property = run.Property, Trace = trace, Fault = fault.ToFault(trace) };
        }
        catch (StopException stop)
        {
            string? why = stop.Reason == StopReason.MemoryLimit
                ? "A tick has too many cliques to list within the memory limit."
                : StopMessages.For(stop.Reason, options, watchdog.Budget);
            return new(ReplayOutcome.Inconclusive, $"Cannot tell. {why}") { Property = run.Property };
        }
    }
}
