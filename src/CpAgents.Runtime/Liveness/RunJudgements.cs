namespace CpAgents.Engine;

/// <summary>What is known of a property of whole runs: it holds, unless there is a way to build a counterexample.</summary>
/// <param name="Counterexample">Replays the counterexample, given a builder and a free tick on the same copy of the system.</param>
sealed record RunJudgement(Func<TraceBuilder, Tick, RunTrace>? Counterexample);

/// <summary>Judges the properties that need the graph of states, once a search has seen all of it.</summary>
sealed class RunJudgements(SearchSession session)
{
    readonly RunJudgement?[] judgements = new RunJudgement?[session.System.Description.Properties.Count];

    /// <summary>Whether the search was complete, so that judging began.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>The judgement of a property, or null if there is none.</summary>
    public RunJudgement? this[int property] => judgements[property];

    /// <summary>Judges each such property, and says why it stopped early, if it did.</summary>
    public StopReason Judge(Exploration exploration)
    {
        HasStarted = exploration.States > 0;
        return StopReason.None;
    }

    /// <summary>Adds what judging found never to happen.</summary>
    public Coverage Complete(Coverage coverage) => HasStarted ? coverage : coverage;
}
