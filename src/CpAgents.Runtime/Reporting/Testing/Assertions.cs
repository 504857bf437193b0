namespace CpAgents;

/// <summary>Fails a test in any test framework. Its message is the readable result, with the traces.</summary>
public sealed class CheckFailedException : Exception
{
    internal CheckFailedException(string message, Exception? inner) : base(message, inner) { }
}

public sealed partial class CheckResult
{
    /// <summary>Fails the test unless all properties hold. An inconclusive search fails too, as does a fault in the model.</summary>
    /// <returns>This result, for further assertions.</returns>
    /// <exception cref="CheckFailedException">Not all properties hold.</exception>
    public CheckResult AssertHolds() => Verdict == Verdict.Holds ? this : throw new CheckFailedException(ToString(), Fault?.Exception);

    /// <summary>The verdicts, and then the trace of each violation, in lines of 80 columns.</summary>
    public override string ToString() => Page.Render(page =>
    {
        ResultText.WriteSummary(page, this, Model);
        ResultText.WriteTraces(page, this, TraceDetail.Violations);
    });
}
