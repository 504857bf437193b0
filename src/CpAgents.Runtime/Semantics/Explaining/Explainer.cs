namespace CpAgents.Engine.Semantics;

/// <summary>Explains the ticks of one copy of a system. It belongs to one thread.</summary>
sealed class Explainer(Stepper stepper)
{
    const long Bytes = 8 << 20;

    readonly CliqueLister kept = new(stepper);
    CliqueLister? composable;

    // Once the model's code hangs, its thread still holds this copy of the system, so nothing more can be explained.
    TickExplanation? stuck;

    /// <summary>Explains a trace. No tick may ever have left its last state, so the model's code is run under watch.</summary>
    public Explainer(TraceSource source) : this(new Stepper(new(SystemDescription.Of(source.Factory)), source.Settings, Bytes)) =>
        Timeout = TimeSpan.FromSeconds(4);

    /// <summary>How long to wait before looking for code that does not return, or null to run it on the calling thread.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>What becomes of each proposal. A fault in the tick is part of the explanation, and is not thrown.</summary>
    public TickExplanation Explain(ulong[] state)
    {
        if (stuck is not null) return stuck;
        if (Timeout is null) return ExplainUnwatched(state);

        var watchdog = new Watchdog(new WatchOptions { Timeout = Timeout, MemoryLimit = Bytes });
        watchdog.Watch(stepper.System.Sites);
        TickExplanation? explanation = null;
        if (watchdog.Run(() => explanation = ExplainUnwatched(state))) return explanation!;
        stuck = new($"There is no explanation, since {watchdog.Stuck} did not return, and may loop forever.", [], []);
        return stuck;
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

    /// <summary>Lists the composable cliques by a second tick, under the strategy that keeps them all.</summary>
    List<BoundAction[]>? ListComposable(ulong[] state)
    {
        var keepingAll = new TickSettings(Strategy.All, Best: 0, stepper.Tick.Settings.Order);
        composable ??= new(new Stepper(stepper.System, keepingAll, Bytes));
        try
        {
            return composable.List(state);
        }
        catch (FaultException)
        {
            // The fault may lie in a clique that the real strategy never keeps.
            return null;
        }
    }

    sealed record WatchOptions : RunOptions;

    /// <summary>Lists a tick's cliques unless they are too many, and gives up for good on a system in which they often are.</summary>
    sealed class CliqueLister(Stepper stepper)
    {
        const int MostFailuresInARow = 3;

        static readonly TimeSpan Longest = TimeSpan.FromSeconds(10);

        int failuresInARow;

        public List<BoundAction[]>? List(ulong[] state)
        {
            if (failuresInARow >= MostFailuresInARow) return null;
            StopSignal stop = stepper.Tick.Stop;
            try
            {
                // Under `best`, a tick can try endless cliques without keeping any, so that memory alone is no bound.
                TimeSpan never = System.Threading.Timeout.InfiniteTimeSpan;
                using var timer = new Timer(_ => stop.Request(StopReason.TimeLimit), null, Longest, period: never);
                List<BoundAction[]> cliques = stepper.CliquesIn(state);
                failuresInARow = 0;
                return cliques;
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
