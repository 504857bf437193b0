namespace CpAgents.Engine;

/// <summary>Explains the ticks of one copy of a system. It belongs to one thread.</summary>
sealed class Explainer(Stepper stepper)
{
    const long Bytes = 8 << 20;

    readonly CliqueLister kept = new(stepper);
    CliqueLister? composable;

    public Explainer(TraceSource source) : this(new Stepper(new(SystemDescription.Of(source.Factory)), source.Settings, Bytes)) { }

    /// <summary>What becomes of each proposal. A fault in the tick is part of the explanation, and is not thrown.</summary>
    public TickExplanation Explain(ulong[] state)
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

    public TickSurvey Survey(ulong[] state) => new(stepper, state, kept.List(state), () => ListComposable(state));

    // The real tick finds these too, under the strategy that keeps everything. A fault there may lie in a clique that is never kept.
    List<Act[]>? ListComposable(ulong[] state)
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
        static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

        int failuresInARow;

        public List<Act[]>? List(ulong[] state)
        {
            if (failuresInARow >= 3) return null;
            StopSignal stop = stepper.Tick.Stop;
            try
            {
                // Under `best`, a tick can try endless cliques without keeping any, so that memory alone is no bound.
                using var timer = new Timer(_ => stop.Request(StopReason.TimeLimit), null, Patience, Timeout.InfiniteTimeSpan);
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
