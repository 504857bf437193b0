namespace CpAgents.Cli;

static class ExitCode
{
    public const int Success = 0, Violated = 1, BadUsage = 2, Inconclusive = 3;

    /// <summary>A fault outweighs a violation, which outweighs what is undecided.</summary>
    public static int Of(CheckResult result) => result.Fault is not null ? BadUsage : result.Verdict switch
    {
        Verdict.Holds => Success,
        Verdict.Violated => Violated,
        _ => Inconclusive,
    };
}
