namespace CpAgents.Engine.Analyses;

/// <summary>One call of <see cref="Simulator.Run"/> from start to end: starts the threads, makes the runs, and concludes.</summary>
sealed class SimulationRun(Func<SystemBase> factory, SimulationOptions options)
{
    const int MostRunsInRound = 1 << 13;
    const int MostRunsInBatch = 64;
    const long TicksInBatch = 4096;
    const long MostCacheBytes = 64 << 20;

    readonly Watchdog watchdog = new(options);
    readonly Lock gate = new();
    SystemDescription? system;
    RunJudge[] judges = [];
    SimplerSystem?[] simpler = [];
    RunTotals? totals;
    Failure? failure;
    long ticksSoFar;
    long runsSoFar;

    TickSettings Settings => system is null ? default : TickSettings.For(system, options);

    public SimulationResult Run()
    {
        options.Validate();
        StopReason reason = StopReason.None;
        if (!watchdog.Run(() => reason = Simulate())) reason = watchdog.Stop.Reason;
        lock (gate) totals?.Count();

        // A fault counts only if every run before it finished, for one of those might have held an earlier fault.
        if (failure is not { } first || first.Run != (totals?.Runs ?? 0)) return Conclude(reason, null);
        return Conclude(StopReason.Fault, first.Fault.ToFault(TraceTo(first)));
    }

    StopReason Simulate()
    {
        try
        {
            Start();
            watchdog.Report("simulating", 0, options.RunsWanted, 0);
            using var pool = new WorkerPool(judges.Length);
            while (totals!.Runs < options.RunsWanted && failure is null)
            {
                MakeRound(pool);
                if (watchdog.Stuck is not null) break;
                lock (gate) totals.Count();
            }

            return StopReason.None;
        }
        catch (StopException stop)
        {
            return stop.Reason;
        }
        catch (OutOfMemoryException)
        {
            return StopReason.MemoryLimit;
        }
        catch (FaultException fault)
        {
            failure = new(0, fault, 0, null);
            return StopReason.Fault;
        }
    }

    void Start()
    {
        system = watchdog.Construct(factory);
        options.Validate(Settings);
        int threads = (int)Math.Min(options.Threads ?? RunOptions.DefaultThreads, options.RunsWanted);
        long cacheBytes = options.RecheckEveryStep ? 0 : Math.Min(MostCacheBytes, watchdog.Budget.Limit / 8 / threads);
        Tick[] ticks = Copies.Start(() => watchdog.Construct(factory), system, options with { Threads = threads }, watchdog);
        simpler = SimplerSystem.AllOf(system, watchdog);
        judges = Array.ConvertAll(ticks, tick => new RunJudge(tick, options, isLabelled: false, cacheBytes, simpler));
        int roundSize = (int)Math.Min(MostRunsInRound, options.RunsWanted);
        totals = new(system.Properties.Count + 1, system.Measures.Count, roundSize, watchdog.Budget);
    }

    void MakeRound(WorkerPool pool)
    {
        long first = totals!.Runs;
        long end = first + Math.Min(MostRunsInRound, options.RunsWanted - first);
        totals.Reserve(end);

        // A batch is long enough to be worth handing out, and short enough for each thread to get several.
        long worthHandingOut = TicksInBatch / Math.Max(1, options.Ticks);
        long severalEach = options.RunsWanted / 8 / pool.Size;
        long batch = Math.Clamp(Math.Min(worthHandingOut, severalEach), 1, MostRunsInBatch);
        int batches = (int)((end - first + batch - 1) / batch);
        pool.ForEach(batches, (thread, number) =>
        {
            long start = first + (number * batch);
            MakeRuns(judges[thread], start, Math.Min(end, start + batch));
        });
    }

    void MakeRuns(RunJudge judge, long first, long end)
    {
        long unreportedTicks = 0;
        for (long run = first; run < end && !HasFailedBefore(run); run++)
        {
            bool hasState = false;
            bool isFinishing = false;
            try
            {
                watchdog.Stop.ThrowIfRequested();
                judge.Start(run);
                hasState = true;
                judge.Observe();
                if (!RunToEnd(judge, run, ref unreportedTicks)) return;
                isFinishing = true;
                totals!.Finish(run, judge);
            }
            catch (FaultException fault)
            {
                ulong[]? state = null;
                if (hasState) state = isFinishing ? [.. judge.Last] : judge.Walk.State.ToArray();
                lock (gate)
                {
                    if (!HasFailedBefore(run)) failure = new(run, fault, judge.Ticks, state);
                }
            }
            catch (StopException stop)
            {
                watchdog.Stop.Request(stop.Reason);
                throw;
            }
        }

        Report(unreportedTicks, end - first);
    }

    /// <summary>Makes a run's ticks, in stretches between reports. Returns false if an earlier run's fault makes it needless.</summary>
    bool RunToEnd(RunJudge judge, long run, ref long unreportedTicks)
    {
        // The random-order scheduler is for large systems, whose ticks are slow.
        long stretch = options.Scheduler == SimulationScheduler.RandomOrder ? 64 : TicksInBatch;
        while (judge.Ticks < options.Ticks && !judge.IsAtDeadEnd)
        {
            if (HasFailedBefore(run)) return false;
            long before = judge.Ticks;
            judge.RunTo(before + Math.Min(stretch, options.Ticks - before));
            unreportedTicks += judge.Ticks - before;
            if (unreportedTicks < stretch) continue;
            Report(unreportedTicks, runs: 0);
            unreportedTicks = 0;
        }

        return true;
    }

    bool HasFailedBefore(long run) => Volatile.Read(ref failure)?.Run < run;

    void Report(long ticks, long runs)
    {
        long allTicks = Interlocked.Add(ref ticksSoFar, ticks);
        long allRuns = Interlocked.Add(ref runsSoFar, runs);
        watchdog.Report("simulating", allTicks, options.RunsWanted - allRuns, 0);
    }

    RunTrace? TraceTo(Failure fault)
    {
        if (fault.State is null) return null;
        RunTrace? trace = null;
        try
        {
            watchdog.Run(() =>
            {
                var copy = new SystemInstance(watchdog.Construct(factory));
                watchdog.Watch(copy.Sites);
                trace = new RunReplay(factory, options, Settings).Of(fault.Run, fault.Ticks, fault.State, isAtDeadEnd: false, copy);
            });
        }
        catch (Exception thrown) when (thrown is ModelException or FaultException)
        {
            // The model is not deterministic, so there is no trace to trust. The first fault is the one that names the cause.
        }

        return trace;
    }

    SimulationResult Conclude(StopReason reason, ModelFault? fault)
    {
        // The traces outlive this object, and must not keep its tables and caches.
        var replay = new RunReplay(factory, options, Settings);
        long runs = totals?.Runs ?? 0;
        List<SystemProperty> properties = [new(nameof(PropertyKind.Deadlock), PropertyKind.Deadlock), .. system?.Properties ?? []];
        bool checksDeadlock = options.CheckDeadlock ?? system?.CheckDeadlock ?? true;
        PropertyEstimate[] estimates = [.. properties.Select((property, number) => Estimate(property, number, replay))];
        estimates = Array.FindAll(estimates, estimate => estimate.Kind != PropertyKind.Constraint);
        bool isSingleRun = runs == 1 && options.RunsWanted == 1;
        return new()
        {
            Model = system?.Name ?? "",
            Strategy = Settings.Strategy,
            Best = Settings.Best,
            Order = Settings.Order,
            Scheduler = options.Scheduler,
            Seed = options.Seed,
            Ticks = options.Ticks,
            Runs = runs,
            TotalTicks = totals?.Ticks ?? 0,
            StopReason = reason,
            StopMessage = fault?.Message ?? StopMessage(reason),
            Properties = checksDeadlock ? estimates : estimates[1..],
            Assumptions = judges.Length == 0 ? [] : [.. Assumptions()],
            Measures = runs == 0 ? [] : [.. system!.Measures.Select(Estimate)],
            Fault = fault,
            Replay = isSingleRun ? ReplayLater(replay, judges[0]) : null,
            Elapsed = watchdog.Elapsed,
        };
    }

    string? StopMessage(StopReason reason)
    {
        string? message = reason == StopReason.MemoryLimit
            ? "The memory limit was reached. Raise it, make fewer runs, or use the random-order scheduler if a tick has too many cliques."
            : StopMessages.For(reason, options, watchdog.Budget);
        return watchdog.Stuck is { } stuck ? $"{stuck} did not return, and may loop forever. {message}" : message;
    }

    PropertyEstimate Estimate(SystemProperty property, int number, RunReplay replay)
    {
        long? failedRun = totals?.FirstFailures[number];
        SimplerSystem?[] refined = simpler;
        Lazy<RunTrace>? trace = failedRun is { } run ? new(() => replay.OfFailure(run, number, refined)) : null;
        return new(property.Name, property.Kind, totals?.Successes[number] ?? 0, totals?.Runs ?? 0, failedRun, trace);
    }

    MeasureEstimate Estimate(SystemMeasure measure, int number) => new(measure.Name, totals!.ValuesOf(number));

    static Lazy<RunTrace> ReplayLater(RunReplay replay, RunJudge judge)
    {
        // The closure must not hold the judge, which holds the tables and caches.
        long ticks = judge.Ticks;
        ulong[] last = judge.Last;
        bool isAtDeadEnd = judge.IsAtDeadEnd;
        return new(() => replay.Of(0, ticks, last, isAtDeadEnd));
    }

    sealed record Failure(long Run, FaultException Fault, long Ticks, ulong[]? State);

    IEnumerable<VerdictAssumption> Assumptions() => judges[0].Walk.Tick.System.Assumptions
        .Union(SimplerSystem.AssumptionsOf(simpler))
        .Union(RunSteps.AssumptionsOf([.. judges.Select(judge => judge.Steps).OfType<RunSteps>()]));
}
