namespace CpAgents.Cli;

/// <summary>How an entry reads at a glance. The names are classes of the report's style sheet.</summary>
enum ReportTone { Plain, Good, Bad, Open }

/// <summary>A card at the top of a report.</summary>
/// <param name="Name">The property's name.</param>
/// <param name="Verdict">A word or a figure.</param>
/// <param name="Tone">Whether that is good news.</param>
/// <param name="Detail">What the property claims, and how long its trace is.</param>
sealed record ReportEntry(string Name, string Verdict, ReportTone Tone, string Detail)
{
    public RunTrace? Trace { get; init; }

    /// <summary>What the trace shows, in a sentence.</summary>
    public string Story { get; init; } = "";

    /// <summary>Whether the model's code fails in the trace's last state, so that it must not be run there.</summary>
    public bool EndsInFault { get; init; }
}

sealed record ReportTable(string Title, string[] Heads, List<string[]> Rows);

/// <summary>What a report says, whether it is of a check or of a simulation.</summary>
sealed partial class ReportContent
{
    public List<string> Facts { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>What the verdicts rest on and is not proved.</summary>
    public List<string> Assumptions { get; } = [];

    public List<ReportEntry> Entries { get; } = [];

    public List<ReportTable> Tables { get; } = [];

    /// <summary>The lists of what never happened, or null if that was not recorded.</summary>
    public List<(string Title, IEnumerable<string> Items)>? Coverage { get; private set; }
}
