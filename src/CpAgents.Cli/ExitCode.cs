namespace CpAgents.Cli;

/// <summary>What the process tells its caller. A fault outweighs a violation, which outweighs what is undecided.</summary>
static class ExitCode
{
    public const int Success = 0, Violated = 1, BadUsage = 2, Inconclusive = 3;

    public static int Of(CheckResult result)
    {
        if (result.Fault is not null) return BadUsage;
        return result.Verdict switch
        {
            Verdict.Holds => Success,
            Verdict.Violated => Violated,
            _ => Inconclusive,
        };
    }

    /// <summary>The code of the worst row.</summary>
    public static int Of(SweepResult sweep)
    {
        HashSet<int> codes = [.. sweep.Rows.Select(row => Of(row.Result))];
        if (codes.Contains(BadUsage)) return BadUsage;
        if (codes.Contains(Violated)) return Violated;
        return codes.Contains(Inconclusive) ? Inconclusive : Success;
    }

    /// <summary>A simulation that made all its runs and met no violation has done what it was asked.</summary>
    public static int Of(SimulationResult result)
    {
        if (result.Fault is not null) return BadUsage;
        if (result.Properties.Any(property => property.Verdict == Verdict.Violated)) return Violated;
        return result.IsComplete ? Success : Inconclusive;
    }

    public static int Of(ReplayResult result) => result.Outcome switch
    {
        ReplayOutcome.Gone or ReplayOutcome.Allowed => Success,
        ReplayOutcome.Reproduced or ReplayOutcome.NotAllowed => Violated,
        ReplayOutcome.Fault => BadUsage,
        _ => Inconclusive,
    };
}
