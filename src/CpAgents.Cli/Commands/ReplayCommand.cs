using System.CommandLine;
using System.Text.Json;

namespace CpAgents.Cli;

static class ReplayCommand
{
    const string Example = "replay reports/Deadlock.trace.json";

    public static Command Create(App app)
    {
        var command = new AppCommand("replay", "Run a saved trace, or a log of observed actions, on today's code.")
        {
            Examples = [Example, $"{Example} --set NAME=VALUE", $"replay observed.jsonl --model {app.ExampleModel}"],
        };
        var file = new Argument<string>("FILE")
        {
            Description = "A .trace.json from --out, or a log in JSON with one tick on each line.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        command.Arguments.Add(file);
        Flag name = new(command, "--model", "MODEL", "The model, if the file does not name it or it has been renamed.");
        var settings = new SettingFlags(command);
        var tick = new TickFlags(command);
        Flag timeout = RunFlags.Timeout(command), memory = RunFlags.Memory(command);
        Flag strict = new(command, "--strict", null, "Make the outcome inconclusive if it rests on an assumption or has a warning.");
        var output = new OutputFlags(command, writesFiles: false);
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(file)
                ?? throw new ArgumentException("Name the file to replay: a .trace.json from --out, or a log.");
            CheckOptions limits = new()
            {
                Timeout = timeout.Duration(parsed),
                MemoryLimit = memory.Size(parsed),
                Strict = strict.IsIn(parsed),
            };
            TraceDetail detail = output.Detail(parsed);

            // The model stays unknown if a limit is reached before the file has named it.
            ModelBinding? model = null;
            ReplayResult result = app.Terminal.Watch(limits, watched => Replaying.Run(path, watched, run =>
            {
                model = Bind(app, run, name.Text(parsed), settings.Read(parsed));
                CheckOptions saved = watched with { Strategy = run.Options.Strategy, Best = run.Options.Best, Order = run.Options.Order };
                return new(model.Factory, tick.Read(parsed, saved));
            }));
            if (output.IsJson(parsed)) app.Terminal.Json(writer => Write(writer, result, model, detail));
            else Write(app.Terminal.Page, result, model, detail);
            return ExitCode.Of(result);
        });
        return command;
    }

    static ModelInfo FindModel(App app, SavedRun run, string? named)
    {
        if (named is not null) return ModelBinding.Find(app.Models, named);
        if (run.Model is not null) return InFile(run, "model", () => ModelBinding.Find(app.Models, run.Model));
        if (app.Models is [var only]) return only;
        if (run.PossibleModel is not null) return InFile(run, "model", () => ModelBinding.Find(app.Models, run.PossibleModel));

        // A file that is no log at all should hear that first.
        run.Log?.Skim();
        throw SavedRun.Unusable(run.Source, null, $"the log does not name its model. Add --model with one of: {app.ModelNames}.");
    }

    /// <summary>The file's model and parameters, with those of the command line in their place.</summary>
    static ModelBinding Bind(App app, SavedRun run, string? named, List<(string Name, string Text)> settings)
    {
        ModelInfo model = FindModel(app, run, named);
        if (run is { Log: null, Parameters: null } && named is null && settings.Count == 0 && model.Parameters.Count > 0)
        {
            throw SavedRun.Unusable(run.Source, "parameters",
                "the file does not say which parameters it was made with. "
                + $"Give them with --set, or take the defaults with --model {run.Model}.");
        }

        int[] given = [.. settings.Select(setting => ModelBinding.IndexOfParameter(model, setting.Name))];
        if (run.Header is { } header)
        {
            IEnumerable<ModelParameter> open = model.Parameters.Where((_, index) => !given.Contains(index));
            LogHeader.RefuseStrayParameters(header, [.. open.Select(parameter => parameter.Name)]);
        }

        return ModelBinding.Bind(model, [.. InFile(run, "parameters", () => Saved(run, model, given)), .. settings],
            ModelBinding.NameOf(model, app.Models));
    }

    static List<(string Name, string Text)> Saved(SavedRun run, ModelInfo model, int[] replaced)
    {
        List<(string, string)> saved = [];
        foreach ((string name, string? text) in run.Parameters ?? [])
        {
            int index = ModelBinding.IndexOfParameter(model, name);
            ModelParameter parameter = model.Parameters[index];
            if (replaced.Contains(index)) continue;
            if (text is not null)
            {
                ModelBinding.Parse(parameter, text);
                saved.Add((name, text));
            }
            else if (ModelBinding.TextOf(parameter, parameter.DefaultValue) is { } today)
            {
                throw new ArgumentException(
                    $"The parameter {parameter.Name} is null, and its default is {today}. Give it a value with --set.");
            }
        }

        return saved;
    }

    static T InFile<T>(SavedRun run, string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ArgumentException wrong)
        {
            throw SavedRun.Unusable(run.Source, place, wrong.Message);
        }
    }

    static void Write(Page page, ReplayResult result, ModelBinding? model, TraceDetail detail)
    {
        result.WriteTrace(page, detail);
        page.Gap();
        if (model is not null) page.Line("", model.ToString(), Tone.Strong, hang: 2);
        if (result.Trace is { } trace) page.Line(ResultText.Describe(trace.Source.Settings), Tone.Faint);
        result.WriteMessage(page);
        if (result.Outcome == ReplayOutcome.Gone) page.Line("That was one run. To judge them all, use check.", Tone.Faint);
    }

    static void Write(Utf8JsonWriter json, ReplayResult result, ModelBinding? model, TraceDetail detail)
    {
        json.WriteStartObject();
        json.WriteString("model", model?.Name);
        if (model is null) json.WriteNull("parameters");
        else JsonParts.WriteParameters(json, model.Parameters);
        json.WriteString("property", result.Property);
        json.WriteString("outcome", Words.Name(result.Outcome));
        json.WriteString("message", result.Message);
        JsonParts.WriteNumber(json, "differsAt", result.DiffersAt);
        JsonParts.WriteNumber(json, "steps", result.Trace is null ? null : result.Ticks);
        json.WriteNumber("skipped", result.SkippedLines);
        JsonParts.WriteStrings(json, "warnings", result.Warnings);
        ResultJson.WriteAssumptions(json, result.Assumptions);
        ResultJson.WriteFault(json, result.Fault, TraceDetail.None);
        if (detail != TraceDetail.None) ResultJson.WriteTrace(json, result.Trace);
        json.WriteEndObject();
    }
}
