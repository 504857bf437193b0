namespace CpAgents.Engine.Analyses;

/// <summary>One call of <see cref="Simulator.Run"/> from start to end: starts the threads, makes the runs, and concludes.</summary>
sealed class SimulationRun(Func<SystemBase> factory, SimulationOptions options)
{
    const int MostRunsInRound = 1 << 13;
    const long MostCacheBytes = 64 << 20;

    readonly Watchdog watchdog = new(options);
    readonly Lock gate = new();
    SystemDescription? system;
    RunJudge[] judges = [];
    RunTotals? tally;
    Failure? failure;
    long ticksSoFar, runsSoFar;

    TickSettings Settings => system is null ? default : TickSettings.For(system, options);

    public SimulationResult Run()
    {
        options.Validate();
        StopReason reason = StopReason.None;
        if (!watchdog.Run(() => reason = Simulate())) reason = watchdog.Stop.Reason;
        lock (gate) tally?.Count();

        // A fault counts only if every run before it finished, for one of those might have held an earlier fault.
        Failure? first = failure?.Run == (tally?.Runs ?? 0) ? failure : null;
        return Conclude(first is null ? reason : StopReason.Fault, first?.Fault.ToFault(TraceTo(first)));
    }

    StopReason Simulate()
    {
        try
        {
            Start();
            watchdog.Report("simulating", 0, options.RunsWanted, 0);
            using var crew = new WorkerPool(judges.Length);
            int perItem = (int)Math.Clamp(Math.Min(4096 / Math.Max(1, options.Ticks), options.RunsWanted / 8 / crew.Size), 1, 64);
            while (tally!.Runs < options.RunsWanted && failure is null)
            {
                long first = tally.Runs, end = first + Math.Min(MostRunsInRound, options.RunsWanted - first);
                tally.Reserve(end);
                crew.ForEach((int)((end - first + perItem - 1) / perItem), (member, item) =>
                    MakeRuns(judges[member], first + (item * perItem), Math.Min(end, first + ((item + 1) * perItem))));
                if (watchdog.Stuck is not null) break;
                lock (gate) tally.Count();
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
        int threads = (int)Math.Min(options.Threads ?? Math.Min(Environment.ProcessorCount, 255), options.RunsWanted);
        long cacheBytes = options.RecheckEveryStep ? 0 : Math.Min(MostCacheBytes, watchdog.Budget.Limit / 8 / threads);
        Tick[] ticks = Copies.Start(() => watchdog.Construct(factory), system, options with { Threads = threads }, watchdog);
        judges = Array.ConvertAll(ticks, tick => new RunJudge(tick, options, isLabelled: false, cacheBytes));
        int roundSize = (int)Math.Min(MostRunsInRound, options.RunsWanted);
        tally = new(system.Properties.Count + 1, system.Measures.Count, roundSize, watchdog.Budget);
    }

    void MakeRuns(RunJudge judge, long first, long end)
    {
        long unreported = 0;
        for (long run = first; run < end && !(Volatile.Read(ref failure)?.Run < run); run++)
        {
            bool hasState = false, isFinishing = false;
            try
            {
                watchdog.Stop.ThrowIfRequested();
                judge.Start(run);
                hasState = true;
                judge.Observe();
                while (judge.Ticks < options.Ticks && !judge.IsAtDeadEnd)
                {
                    if (Volatile.Read(ref failure)?.Run < run) return;
                    long before = judge.Ticks, stretch = options.Scheduler == SimulationScheduler.RandomOrder ? 64 : 4096;
                    judge.RunTo(before + Math.Min(stretch, options.Ticks - before));
                    if ((unreported += judge.Ticks - before) >= stretch) Report(ref unreported, 0);
                }

                isFinishing = true;
                tally!.Finish(run, judge);
            }
            catch (FaultException fault)
            {
                ulong[]? state = !hasState ? null : isFinishing ? [.. judge.Last] : judge.Walker.State.ToArray();
                lock (gate) failure = failure?.Run < run ? failure : new(run, fault, judge.Ticks, state);
            }
            catch (StopException stop)
            {
                watchdog.Stop.Request(stop.Reason);
                throw;
            }
        }

        Report(ref unreported, end - first);
    }

    void Report(ref long ticks, long runs)
    {
        watchdog.Report("simulating", Interlocked.Add(ref ticksSoFar, ticks), options.RunsWanted - Interlocked.Add(ref runsSoFar, runs), 0);
        ticks = 0;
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
        long runs = tally?.Runs ?? 0;
        List<SystemProperty> properties = [new(nameof(PropertyKind.Deadlock), PropertyKind.Deadlock), .. system?.Properties ?? []];
        string? message = reason == StopReason.MemoryLimit
            ? "The memory limit was reached. Raise it, make fewer runs, or use the random-order scheduler if a tick has too many cliques."
            : StopMessages.For(reason, options, watchdog.Budget);
        if (watchdog.Stuck is { } stuck) message = $"{stuck} did not return, and may loop forever. {message}";
        bool checksDeadlock = options.CheckDeadlock ?? system?.CheckDeadlock ?? true;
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
            TotalTicks = tally?.Ticks ?? 0,
            StopReason = reason,
            StopMessage = fault?.Message ?? message,
            Properties = [.. properties.Select((property, i) => Estimate(property, i, replay)).Skip(checksDeadlock ? 0 : 1)],
            Measures = runs == 0 ? [] : [.. system!.Measures.Select((measure, i) => new MeasureEstimate(measure.Name, tally!.ValuesOf(i)))],
            Fault = fault,
            Replay = runs == 1 && options.RunsWanted == 1 ? Later(replay, judges[0].Ticks, judges[0].Last, judges[0].IsAtDeadEnd) : null,
            Elapsed = watchdog.Elapsed,
        };
    }

    PropertyEstimate Estimate(SystemProperty property, int number, RunReplay replay)
    {
        long? failed = tally?.FirstFailures[number];
        return new(property.Name, property.Kind, tally?.Successes[number] ?? 0, tally?.Runs ?? 0, failed,
            failed is { } run ? new(() => replay.OfFailure(run, number)) : null);
    }

    static Lazy<RunTrace> Later(RunReplay replay, long ticks, ulong[] last, bool isAtDeadEnd) =>
        new(() => replay.Of(0, ticks, last, isAtDeadEnd));

    sealed record Failure(long Run, FaultException Fault, long Ticks, ulong[]? State);
}
