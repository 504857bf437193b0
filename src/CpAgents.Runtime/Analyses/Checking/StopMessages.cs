using System.Globalization;

namespace CpAgents.Engine.Analyses;

/// <summary>Says why work ended early, and what to do about it.</summary>
static class StopMessages
{
    /// <summary>The sentences for a reason, or null if the work finished.</summary>
    /// <param name="reason">Why it ended.</param>
    /// <param name="options">The limits that the caller set.</param>
    /// <param name="budget">The limit on memory in force.</param>
    /// <param name="couldSpill">Whether the same work would be accepted with a directory to spill to.</param>
    public static string? For(StopReason reason, RunOptions options, MemoryBudget budget, bool couldSpill = false) => reason switch
    {
        StopReason.None => null,
        StopReason.Found => "The search stopped at what it found, as it was asked to.",
        StopReason.StateLimit => Invariant(
            $"There are more than the {(options as CheckOptions)?.MaxStates:N0} states allowed. Raise the limit to see the rest."),
        StopReason.DepthLimit => Invariant(
            $"There are states deeper than the {(options as CheckOptions)?.MaxDepth} ticks allowed. Raise the limit to see the rest."),
        StopReason.TimeLimit => Invariant($"The time limit of {options.Timeout?.TotalSeconds:0.###} s ran out."),
        StopReason.MemoryLimit =>
            Invariant($"The memory limit of {budget.Limit / 1048576.0:0.###} MiB was reached. {MemoryCure(options, couldSpill)}."),
        StopReason.Cancelled => "The work was cancelled.",
        _ => "The work failed.",
    };

    static string MemoryCure(RunOptions options, bool couldSpill)
    {
        if (couldSpill) return "Raise it, narrow fields with [Bounded], or spill to disk";
        return options is CheckOptions { SpillDirectory: not null }
            ? "Even with states on disk, the ticks of this model need more. Raise it, or use fewer threads"
            : "Raise it, narrow fields with [Bounded], or make the model smaller";
    }

    static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
