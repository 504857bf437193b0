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

    /// <summary>A simulation that made all its runs and met no violation has done what it was asked.</summary>
    public static int Of(SimulationResult result) => result.Fault is not null ? BadUsage
        : result.Properties.Any(property => property.Verdict == Verdict.Violated) ? Violated
        : result.IsComplete ? Success : Inconclusive;

    public static int Of(ReplayResult result) => result.Outcome switch
    {
        ReplayOutcome.Gone or ReplayOutcome.Allowed => Success,
        ReplayOutcome.Reproduced or ReplayOutcome.NotAllowed => Violated,
        ReplayOutcome.Fault => BadUsage,
        _ => Inconclusive,
    };
}
