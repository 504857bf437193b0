namespace CpAgents.Engine.Reporting;

/// <summary>Says whether the model allows a log, reading it as a stream. It says "no" only if it has seen every run that fits.</summary>
sealed class LogJudge
{
    /// <summary>In this phase, progress counts ticks and not states.</summary>
    public const string Phase = "following the log";

    const int MostCacheBytes = 16 << 20, TicksBetweenReports = 1024;

    // All runs are followed while that takes at most so many steps, at first and for each further tick. After that only some are.
    const int FirstSteps = 1 << 20, StepsPerTick = 4096, StatesWhenPartial = 64;

    readonly Stepper stepper;
    readonly Func<SystemBase> factory;
    readonly CheckOptions options;
    readonly Watchdog watchdog;
    readonly RunFollower follower;
    readonly FollowCache cache;
    readonly LogFrontier frontier;
    LogNode? latest;
    long steps;
    bool isPartial;

    public LogJudge(Stepper stepper, string source, Func<SystemBase> factory, CheckOptions options, Watchdog watchdog)
    {
        this.stepper = stepper;
        this.factory = factory;
        this.options = options;
        this.watchdog = watchdog;
        follower = new(stepper, source, isLog: true);
        cache = new(follower, options.RecheckEveryStep ? 0 : Math.Min(MostCacheBytes, watchdog.Budget.Limit / 8));
        frontier = new(stepper.System.Words, watchdog.Budget);
    }

    string TicksSoFar => Words.Count(frontier.Ticks, "tick");

    /// <exception cref="InvalidDataException">A line cannot be used.</exception>
    public ReplayResult Judge(LogReader log, Omissions omissions)
    {
        omissions.SuspectWhere(follower.Names.MentionsAction());
        try
        {
            return Follow(log);
        }
        catch (FaultException fault)
        {
            return Result(ReplayOutcome.Fault, fault.Message, fault: fault);
        }
        catch (StopException stop) when (frontier.Ticks > 0)
        {
            string why = Replaying.StopMessage(stop.Reason, options, watchdog.Budget);
            return Result(ReplayOutcome.Inconclusive, $"Cannot tell. {why} The model allows the first {TicksSoFar}.");
        }
    }

    ReplayResult Follow(LogReader log)
    {
        Followed start = follower.Start(SavedTick.AnyStart);
        if (start.Results.Count == 0)
            return new(ReplayOutcome.NotAllowed, $"The model does not allow the log. At the start, {start.Why()}.") { DiffersAt = 0 };
        Add(new(start.Results, start.IsPartial), parent: null);
        Advance();
        while (log.Next() is { } tick)
        {
            if (!Take(tick)) return NotTaken(tick);
        }

        return frontier.Ticks == 0
            ? Result(ReplayOutcome.Inconclusive, "Nothing was judged: the log has no ticks.")
            : Result(ReplayOutcome.Allowed, $"The model allows the log: {TicksSoFar}.");
    }

    /// <summary>Takes a tick from each state in which the system may be. Returns false if it can happen in none.</summary>
    bool Take(SavedTick tick)
    {
        cache.Select(tick);
        foreach (LogNode node in frontier.Current)
        {
            // Once not all runs can be seen, only a run that gets further can still decide anything.
            if (isPartial && frontier.Reached >= StatesWhenPartial) break;
            watchdog.Stop.ThrowIfRequested();
            latest = node;
            Add(cache.Follow(node.Arrival.State), node);
        }

        if (frontier.Reached == 0) return false;
        Advance();
        return true;
    }

    void Add(FollowCache.Entry followed, LogNode? parent)
    {
        foreach (TickResult result in followed.Results) isPartial |= !frontier.TryAdd(result, parent);
        steps += followed.Results.Count;
        isPartial |= followed.IsPartial || steps > FirstSteps + (StepsPerTick * frontier.Ticks);
    }

    void Advance()
    {
        frontier.Advance();
        latest = frontier.Current[0];
        if (frontier.Ticks % TicksBetweenReports == 0) watchdog.Report(Phase, frontier.Ticks, 0, 0);
    }

    ReplayResult NotTaken(SavedTick tick)
    {
        string at = $"tick {Words.Digits(frontier.Ticks)} ({tick.Place})";
        if (isPartial)
        {
            return Result(ReplayOutcome.Inconclusive,
                $"Cannot tell: the log's ticks can go too many ways to follow them all, and those that were followed end at {at}. "
                + "Log more of the arguments and choices.");
        }

        string why = follower.Follow(tick, latest!.Arrival.State).Why();
        return Result(ReplayOutcome.NotAllowed, $"The model does not allow the log. At {at}: {why}.", ToInt(frontier.Ticks));
    }

    static int ToInt(long ticks) => (int)Math.Min(ticks, int.MaxValue);

    ReplayResult Result(ReplayOutcome outcome, string message, int? differsAt = null, FaultException? fault = null)
    {
        if (latest is null) return new(outcome, message) { Fault = fault?.ToFault(null) };
        RunTrace whole = stepper.ToTrace(factory, frontier.RunTo(latest));
        bool isCut = whole.Steps.Count < frontier.Ticks;
        RunTrace trace = isCut ? Cut(whole) : whole;
        return new(outcome, message)
        {
            Trace = trace,
            Ticks = frontier.Ticks,
            LastTicks = isCut ? stepper.ToTrace(factory, latest.Path(LogFrontier.MostLastTicks)) : null,
            DiffersAt = differsAt,
            Fault = fault?.ToFault(trace),
        };
    }

    static RunTrace Cut(RunTrace trace) => new(trace.Source, trace.PackedStates)
    {
        InitialState = trace.InitialState,
        InitialChoices = trace.InitialChoices,
        Steps = trace.Steps,
        IsCut = true,
    };
}
