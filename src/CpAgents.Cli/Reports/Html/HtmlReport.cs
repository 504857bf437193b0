using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace CpAgents.Cli;

/// <summary>Writes report.html: one page with its style, its script and its data, which loads nothing else.</summary>
static class HtmlReport
{
    const string DataMark = "{{data}}";

    static readonly string[] Scripts = ["core.js", "picture.js", "lanes.js", "state.js", "plots.js", "system.js", "player.js"];

    public static void Write(Stream output, CheckResult result, ModelBinding model) => Write(output, ReportContent.Of(result), model);

    public static void Write(Stream output, SimulationResult result, ModelBinding model) => Write(output, ReportContent.Of(result), model);

    static void Write(Stream output, ReportContent content, ModelBinding model)
    {
        string script = $"\n'use strict';\n{string.Join('\n', Scripts.Select(Asset))}";
        string[] halves = Asset("report.html").Split(DataMark);
        string hash = "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        string head = halves[0]
            .Replace("{{hash}}", hash, StringComparison.Ordinal)
            .Replace("{{style}}", Asset("report.css"), StringComparison.Ordinal);
        output.Write(Encoding.UTF8.GetBytes(head));

        // The writer's default encoder escapes angle brackets, so no text can end the element that holds the data.
        using (var json = new Utf8JsonWriter(output)) WriteData(json, content, model);
        output.Write(Encoding.UTF8.GetBytes(halves[1].Replace("{{script}}", script, StringComparison.Ordinal)));
    }

    // Browsers normalize line ends before they check a script's hash.
    static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("Html/" + name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    static void WriteData(Utf8JsonWriter json, ReportContent content, ModelBinding model)
    {
        json.WriteStartObject();
        json.Text("model", model.Model.Name);
        json.Text("parameters",
            string.Join(", ", model.Parameters.Where(given => given.Text is not null).Select(given => $"{given.Name}={given.Text}")));
        json.Texts("facts", content.Facts);
        json.Texts("notes", content.Notes);
        json.Texts("assumptions", content.Assumptions);
        json.Objects("tables", content.Tables, table => WriteTable(json, table));
        if (content.Coverage is { } coverage)
        {
            json.Objects("coverage", coverage, group =>
            {
                json.Text("title", group.Title);
                json.Texts("items", group.Items);
            });
        }

        SystemInstance? system = Start(model);
        SystemData.Write(json, system);
        var traces = system is null ? null : new TraceData(json, system);
        json.Objects("entries", content.Entries, entry =>
        {
            json.Text("name", entry.Name);
            json.Text("verdict", entry.Verdict);
            json.Text("tone", Words.Name(entry.Tone));
            json.Text("detail", entry.Detail);
            json.Text("story", entry.Story);
            if (entry.Trace is not null) traces?.Write(entry.Trace, entry.EndsInFault);
        });
        traces?.WriteShared();
        json.WriteEndObject();
    }

    static void WriteTable(Utf8JsonWriter json, ReportTable table)
    {
        json.Text("title", table.Title);
        json.Texts("heads", table.Heads);
        json.WriteStartArray("rows");
        foreach (string[] row in table.Rows) json.Texts(null, row);
        json.WriteEndArray();
    }

    // A system that cannot start has no traces either, and the result already says why.
    static SystemInstance? Start(ModelBinding model)
    {
        try
        {
            return new(SystemDescription.Of(model.Factory));
        }
        catch (Exception fault) when (fault is FaultException or ModelException)
        {
            return null;
        }
    }
}
