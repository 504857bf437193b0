using System.CommandLine;

namespace CpAgents.Cli;

/// <summary>The options that say what to print and which files to write.</summary>
sealed class OutputFlags
{
    readonly Flag json, traces;
    readonly Flag? folder, export, graphLimit;

    public OutputFlags(Command command, bool writesFiles = true)
    {
        json = Flag.Json(command);
        traces = new(command, "--traces", "WHICH",
            "The traces to print: none, short (default: violations, long ones abridged) or all (in full).");
        if (!writesFiles) return;
        folder = new(command, "--out", "DIR", "Write report.html there, and each trace as .trace.json and .itf.json.");
        export = new(command, "--export", "FORMATS",
            "With --out, also write each trace as csv or mermaid, or the state graph as dot or aut. "
            + "Separate several by commas.", mayRepeat: true);
        graphLimit = new(command, "--graph-limit", "N",
            $"The most states in a dot or aut file. The default is {Words.Number(OutputFolder.DefaultGraphLimit)}.");
    }

    public bool IsJson(ParseResult parsed) => json.IsIn(parsed);

    /// <summary>JSON has traces only if they are asked for.</summary>
    public TraceDetail Detail(ParseResult parsed) =>
        (TraceDetail?)traces.OneOf(parsed, "none", "short", "all") ?? (IsJson(parsed) ? TraceDetail.None : TraceDetail.Violations);

    /// <summary>Makes the folder now, so that a wrong path does not cost a search.</summary>
    public OutputFolder? OpenFolder(ParseResult parsed, Terminal terminal, ModelBinding model)
    {
        string[] formats = export!.SomeOf(parsed, "csv", "mermaid", "dot", "aut");
        int? limit = graphLimit!.Small(parsed, 1, 10_000_000);
        if (limit is not null && !formats.Contains("dot") && !formats.Contains("aut"))
            throw new ArgumentException("--graph-limit needs --export dot or --export aut.");
        if (folder!.Text(parsed) is { } path) return new(path, formats, limit ?? OutputFolder.DefaultGraphLimit, terminal, model);
        return formats.Length == 0 ? null : throw new ArgumentException("--export needs a folder to write to. Add --out DIR.");
    }
}
