namespace CpAgents;

/// <summary>What came of running a saved trace, or a log, on today's code.</summary>
public enum ReplayOutcome
{
    /// <summary>It cannot be told within the limits.</summary>
    Inconclusive,

    /// <summary>The counterexample still violates its property.</summary>
    Reproduced,

    /// <summary>The counterexample can no longer happen, or no longer violates its property. Another run still may.</summary>
    Gone,

    /// <summary>The model allows the log or the plain run, or the witness still reaches its property.</summary>
    Allowed,

    /// <summary>The model does not allow the log or the plain run, or the witness no longer reaches its property.</summary>
    NotAllowed,

    /// <summary>The run meets a fault in the model.</summary>
    Fault,
}

/// <summary>What <see cref="Checker.Replay"/> found.</summary>
public sealed class ReplayResult
{
    internal ReplayResult(ReplayOutcome outcome, string message) => (Outcome, Message) = (outcome, message);

    /// <summary>What came of it.</summary>
    public ReplayOutcome Outcome { get; }

    /// <summary>A few sentences on the outcome, with the tick at which the run now differs and why.</summary>
    public string Message { get; }

    /// <summary>The property that the file is about, if it is about one.</summary>
    public string? Property { get; internal init; }

    /// <summary>
    /// The first tick of the file, from 0, that today's model does not take or that ends otherwise. Null if there is none.
    /// </summary>
    public int? DiffersAt { get; internal init; }

    /// <summary>The run on today's code, as far as it went.</summary>
    public RunTrace? Trace { get; internal init; }

    /// <summary>The fault that the run met, or null.</summary>
    public ModelFault? Fault { get; internal init; }

    /// <summary>The explanation of the last state, if it is a deadlock.</summary>
    internal TickExplanation? Standstill { get; init; }

    bool Passes => Outcome is ReplayOutcome.Gone or ReplayOutcome.Allowed;

    /// <summary>Fails the test unless the outcome is <see cref="ReplayOutcome.Gone"/> or <see cref="ReplayOutcome.Allowed"/>.</summary>
    /// <returns>This result, for further assertions.</returns>
    /// <exception cref="CheckFailedException">The outcome is another.</exception>
    public ReplayResult AssertPasses() => Passes ? this : throw new CheckFailedException(ToString(), Fault?.Exception);

    /// <summary>The message and the run, in lines of 80 columns.</summary>
    public override string ToString() => Page.Render(page =>
    {
        WriteMessage(page);
        WriteTrace(page, TraceDetail.Violations);
    });

    internal void WriteMessage(Page page)
    {
        page.Gap();
        if (Fault is not null) ResultText.WriteFault(page, Fault);
        else page.Line(Message, Passes ? Tone.Good : Outcome == ReplayOutcome.Inconclusive ? Tone.Warning : Tone.Bad);
    }

    internal void WriteTrace(Page page, TraceDetail detail)
    {
        if (Trace is null || detail < (Passes ? TraceDetail.All : TraceDetail.Violations)) return;
        page.Gap();
        page.Line("The run on today's code:", Tone.Strong);
        TraceText.Write(page, Trace, detail != TraceDetail.All);
        if (Standstill is not null) ResultText.WriteStandstill(page, Standstill, detail);
    }
}

public static partial class Checker
{
    /// <summary>Runs a saved trace, or a log of observed actions, on today's code.</summary>
    /// <param name="factory">Builds the system, with the parameters that the file was made with.</param>
    /// <param name="path">A <c>.trace.json</c> file, or a log in JSON Lines.</param>
    /// <param name="options">Limits. A strategy, a K or a declared order replaces that of the file.</param>
    /// <exception cref="InvalidDataException">The file cannot be used. The message names the cause and the place.</exception>
    /// <exception cref="ModelException">The factory threw.</exception>
    public static ReplayResult Replay(Func<SystemBase> factory, string path, CheckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(factory);
        ArgumentNullException.ThrowIfNull(path);
        SavedRun run = RunReader.Read(path);
        options ??= new();
        return Replaying.Run(factory, run, options with
        {
            Strategy = options.Strategy ?? run.Options.Strategy,
            Best = options.Best ?? (options.Strategy is null ? run.Options.Best : null),
            Order = options.Order == default ? run.Options.Order : options.Order,
        });
    }
}
