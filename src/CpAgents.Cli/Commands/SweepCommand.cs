using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;

namespace CpAgents.Cli;

sealed partial class App
{
    partial void AddSweep() => Add("sweep", SweepCommand.Create);
}

static class SweepCommand
{
    const int MostAnswers = 20;
    static readonly TimeSpan BetweenNotes = TimeSpan.FromSeconds(3);

    public static Command Create(App app)
    {
        string example = $"sweep {app.ExampleModel}";
        var command = new AppCommand("sweep", "Check a model for every combination of some parameters' values.")
        {
            Examples = [$"{example} --set NAME=4..12", $"{example} --set NAME=0..1:0.25 --set OTHER=false,true --json"],
        };
        var model = new ModelFlags(command, app);
        Option set = command.Options.First(option => option.Name == "--set");
        set.HelpName = "NAME=VALUES";
        set.Description = "Give a parameter a list such as 1,2,5, or a range such as 4..12 or 0..1:0.25. May be repeated.";
        var flags = new CheckFlags(command);
        var json = new Flag(command, "--json", null, "Print an array with the JSON object of each check.");
        command.SetAction(parsed =>
        {
            ModelInfo info = ModelBinding.Find(app.Models, model.Name(parsed));
            SweepAxis[] axes = [.. model.Settings(parsed).Select(setting => SweepAxis.Parse($"{setting.Name}={setting.Text}"))];
            SweepResult sweep = Run(app.Terminal, info, axes, flags.Read(parsed));
            if (json.IsIn(parsed)) app.Terminal.Json(writer => Write(writer, sweep, info, ModelBinding.NameOf(info, app.Models)));
            else Write(app.Terminal, sweep);
            return ExitCode.Of(sweep);
        });
        return command;
    }

    static SweepResult Run(Terminal terminal, ModelInfo model, SweepAxis[] axes, CheckOptions options)
    {
        using var interrupted = new CancellationTokenSource();
        var sinceNote = Stopwatch.StartNew();
        int done = 0;
        return Sweep.Run(model, axes, options with { Cancellation = interrupted.Token }, Finished, (factory, given) =>
            terminal.Watch(given, watched => Checker.Check(factory, watched), model));

        void Finished(SweepRow row)
        {
            done++;
            if (terminal.WasInterrupted) interrupted.Cancel();
            if (sinceNote.Elapsed < BetweenNotes) return;
            terminal.Note($"{Words.Count(done, "check")} done, the last with {row}");
            sinceNote.Restart();
        }
    }

    static void Write(Utf8JsonWriter json, SweepResult sweep, ModelInfo model, string name)
    {
        json.WriteStartArray();
        foreach (SweepRow row in sweep.Rows) ResultJson.Write(json, row.Result, ModelBinding.Bind(model, row.Settings, name));
        json.WriteEndArray();
    }

    static void Write(Terminal terminal, SweepResult sweep)
    {
        // A table must not be wrapped.
        foreach (string line in sweep.ToString().Split('\n')) terminal.Output.WriteLine(line);
        string[] notes = [.. Reasons(sweep), .. Warnings(sweep), .. Assumptions(sweep), .. Answers(sweep)];
        if (notes.Length > 0) terminal.Output.WriteLine();
        foreach (string note in notes) terminal.Page.Line("", note, hang: 2);
    }

    /// <summary>Why checks ended early.</summary>
    static IEnumerable<string> Reasons(SweepResult sweep) => Notes(sweep, result =>
        result.StopReason is StopReason.None or StopReason.Found ? [] : [result.Fault?.Message ?? result.StopMessage ?? ""]);

    static IEnumerable<string> Warnings(SweepResult sweep) => Notes(sweep, result => result.Warnings);

    static IEnumerable<string> Assumptions(SweepResult sweep) => Notes(sweep, result =>
    {
        string lead = result.IsWithheld ? "Inconclusive under --strict, since this is not proved" : "Assumed, and not proved";
        return result.Assumptions.Select(assumption => $"{lead}: {assumption.Message}");
    });

    /// <summary>Each distinct sentence once, after the first row that has it and the number of the others.</summary>
    static IEnumerable<string> Notes(SweepResult sweep, Func<CheckResult, IEnumerable<string>> sentencesOf) =>
        from row in sweep.Rows
        from sentence in sentencesOf(row.Result).Distinct()
        group row by sentence into rows
        let others = rows.Count() == 1 ? "" : $" and {Words.Number(rows.Count() - 1)} more"
        select Lead(rows.First(), sweep.Axes, others) + rows.Key;

    /// <summary>The smallest value that will do on the first numeric axis, for each combination of the others.</summary>
    static IEnumerable<string> Answers(SweepResult sweep)
    {
        string[] varied = [.. sweep.Axes.Where(name => sweep.Rows.DistinctBy(row => row[name]).Count() > 1)];
        string? axis = Array.Find(varied, name => IsNumber(sweep.Rows[0][name]));
        if (axis is null) yield break;

        // The rows at the axis's first value have each combination of the other axes once.
        string[] others = [.. varied.Except([axis])];
        SweepRow[] combinations = [.. sweep.Rows.Where(row => Equals(row[axis], sweep.Rows[0][axis]))];
        if (combinations.Length > MostAnswers) yield break;
        foreach (SweepRow combination in combinations)
        {
            SweepResult rows = sweep;
            foreach (string other in others) rows = rows.Where(other, combination[other]);
            yield return Lead(combination, others, "") + Smallest(rows, axis);
        }
    }

    static bool IsNumber(object? value) => value is Fixed or (IFormattable and IConvertible and not (Enum or char or DateTime));

    static string Smallest(SweepResult sweep, string axis)
    {
        try
        {
            if (sweep.Smallest(axis) is not { } value) return $"At no {axis} of these do all properties hold.";
            bool isAssumed = sweep.Where(axis, value).Rows.Any(row => row.Result.Assumptions.Count > 0);
            string condition = isAssumed ? ", if the assumptions are true" : "";
            string scope = sweep.Where(axis, value).Rows.Any(row => row.Result.HasCut) ? " within the constraints" : "";
            return $"The smallest {axis} at which all properties hold{scope} is {SweepRow.Show(value)}{condition}.";
        }
        catch (InvalidOperationException)
        {
            return $"The smallest {axis} at which all properties hold is not known.";
        }
    }

    static string Lead(SweepRow row, IReadOnlyList<string> axes, string suffix) =>
        axes.Count == 0 ? "" : $"{string.Join(' ', axes.Select(axis => $"{axis}={SweepRow.Show(row[axis])}"))}{suffix}: ";
}
