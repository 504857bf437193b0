namespace CpAgents.Engine.Semantics;

/// <summary>Explains the ticks of one copy of a system. It belongs to one thread.</summary>
sealed class Explainer(Stepper stepper)
{
    const long Bytes = 8 << 20;

    readonly CliqueLister kept = new(stepper);
    CliqueLister? composable;
    TickExplanation? stuck;

    /// <summary>Explains a trace. No tick may ever have left its last state, so the model's code is run under watch.</summary>
    public Explainer(TraceSource source) : this(new Stepper(new(SystemDescription.Of(source.Factory)), source.Settings, Bytes)) =>
        Patience = TimeSpan.FromSeconds(4);

    /// <summary>How long to wait before looking for code that does not return, or null to run it on the calling thread.</summary>
    public TimeSpan? Patience { get; init; }

    /// <summary>What becomes of each proposal. A fault in the tick is part of the explanation, and is not thrown.</summary>
    public TickExplanation Explain(ulong[] state)
    {
        if (Patience is null || stuck is not null) return stuck ?? ExplainUnwatched(state);
        var watchdog = new Watchdog(new CheckOptions { Timeout = Patience, MemoryLimit = Bytes });
        watchdog.Watch(stepper.System.Sites);
        TickExplanation? explanation = null;
        return watchdog.Run(() => explanation = ExplainUnwatched(state)) ? explanation!
            : stuck = new($"There is no explanation, since {watchdog.Stuck} did not return, and may loop forever.", [], []);
    }

    public TickSurvey Survey(ulong[] state) => new(stepper, state, kept.List(state), () => ListComposable(state));

    TickExplanation ExplainUnwatched(ulong[] state)
    {
        try
        {
            return Survey(state).Explain();
        }
        catch (FaultException fault)
        {
            return new($"The tick has a fault: {fault.Message}", [], []);
        }
    }

    // The real tick finds these too, under the strategy that keeps everything. A fault there may lie in a clique that is never kept.
    List<BoundAction[]>? ListComposable(ulong[] state)
    {
        composable ??= new(new(stepper.System, new(Strategy.All, 0, stepper.Tick.Settings.Order), Bytes));
        try
        {
            return composable.List(state);
        }
        catch (FaultException)
        {
            return null;
        }
    }

    /// <summary>Lists a tick's cliques unless they are too many, and gives up for good on a system in which they often are.</summary>
    sealed class CliqueLister(Stepper stepper)
    {
        static readonly TimeSpan Longest = TimeSpan.FromSeconds(10);

        int failuresInARow;

        public List<BoundAction[]>? List(ulong[] state)
        {
            if (failuresInARow >= 3) return null;
            StopSignal stop = stepper.Tick.Stop;
            try
            {
                // Under `best`, a tick can try endless cliques without keeping any, so that memory alone is no bound.
                using var timer = new Timer(_ => stop.Request(StopReason.TimeLimit), null, Longest, Timeout.InfiniteTimeSpan);
                stepper.Run(state);
                failuresInARow = 0;
                return stepper.Cliques();
            }
            catch (StopException stopped) when (stopped.Reason != StopReason.Cancelled)
            {
                failuresInARow++;
                return null;
            }
            finally
            {
                if (stop.Reason == StopReason.TimeLimit) stop.Reset();
            }
        }
    }
}
