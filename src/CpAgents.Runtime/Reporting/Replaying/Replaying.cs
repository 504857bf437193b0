namespace CpAgents.Engine.Reporting;

/// <summary>The model on which a file is replayed, and the meaning of its ticks.</summary>
sealed record ReplayTarget(Func<SystemBase> Factory, CheckOptions Options)
{
    /// <summary>The name that the system's class must have, if the caller did not choose it by name.</summary>
    public string? ExpectedModel { get; init; }
}

/// <summary>
/// One replay from start to end. All of it is under a watchdog, since today's code may loop forever and a log may have no end.
/// </summary>
sealed class Replaying
{
    const long MostTickBytes = 256 << 20;

    readonly CheckOptions limits;
    readonly Watchdog watchdog;
    readonly Omissions omissions = new();
    IReadOnlyList<VerdictAssumption> assumptions = [];
    string? property;

    Replaying(CheckOptions limits)
    {
        this.limits = limits;
        watchdog = new(limits);
    }

    /// <param name="path">The file.</param>
    /// <param name="limits">The limits on time and memory, and whether to be strict.</param>
    /// <param name="bind">Chooses the model, once the file has been read as far as its first tick.</param>
    /// <exception cref="InvalidDataException">The file cannot be used.</exception>
    public static ReplayResult Run(string path, CheckOptions limits, Func<SavedRun, ReplayTarget> bind)
    {
        limits.Validate();
        return new Replaying(limits).Run(path, bind);
    }

    public static string StopMessage(StopReason reason, CheckOptions options, MemoryBudget budget) => reason == StopReason.MemoryLimit
        ? "The memory limit is too small for a saved trace or a line of this length, or for the ways in which a tick can go. Raise it."
        : StopMessages.For(reason, options, budget)!;

    ReplayResult Run(string path, Func<SavedRun, ReplayTarget> bind)
    {
        ReplayResult? result = null;
        if (!watchdog.Run(() => result = Judge(path, bind)))
            return Undecided($"Cannot tell: {watchdog.Stuck} did not return, and may loop forever.").With(assumptions, omissions, false);
        return result!.With(assumptions, omissions, limits.Strict);
    }

    ReplayResult Judge(string path, Func<SavedRun, ReplayTarget> bind)
    {
        try
        {
            using var source = new TextSource(path, watchdog.Stop);
            SavedRun run = RunReader.Read(source, watchdog.Budget, omissions);
            property = run.Property;
            ReplayTarget target = bind(run);
            Stepper stepper = Start(run, target);
            if (run.Log is { } log) return new LogJudge(stepper, path, target.Factory, target.Options, watchdog).Judge(log, omissions);
            using var judge = new ReplayJudge(stepper, run, target.Factory, target.Options, watchdog);
            ReplayResult result = judge.Judge();
            assumptions = [.. assumptions.Union(judge.SimplerAssumptions)];
            return result;
        }
        catch (FaultException fault)
        {
            return new(ReplayOutcome.Fault, fault.Message) { Property = property, Fault = fault.ToFault(null) };
        }
        catch (StopException stop)
        {
            return Undecided($"Cannot tell. {StopMessage(stop.Reason, limits, watchdog.Budget)}");
        }
    }

    Stepper Start(SavedRun run, ReplayTarget target)
    {
        SystemDescription description = watchdog.Construct(target.Factory);
        if (target.ExpectedModel is { } model && !model.Split('.')[^1].Equals(description.Name, StringComparison.OrdinalIgnoreCase))
            throw SavedRun.Unusable(run.Source, null, $"it is a run of the model {model}, not of {description.Name}.");
        var system = new SystemInstance(description);
        system.Sites.RecheckAll = limits.RecheckEveryStep;
        watchdog.Watch(system.Sites);
        assumptions = system.Assumptions;
        return new(system, TickSettings.For(description, target.Options), limits.MemoryLimit ?? MostTickBytes, watchdog.Stop);
    }

    ReplayResult Undecided(string message) => new(ReplayOutcome.Inconclusive, message) { Property = property };
}
