using System.CommandLine;

namespace CpAgents.Cli;

static class SimulateCommand
{
    public static Command Create(App app)
    {
        string example = $"simulate {app.ExampleModel}";
        var command = new AppCommand("simulate", "Make random runs of a model, and estimate how often its properties hold.")
        {
            Examples = [$"{example} --seed 7 --ticks 20", $"{example} --runs 10000 --json", $"{example} --precision 0.01 --out reports"],
        };
        var model = new ModelFlags(command, app);
        Flag seed = new(command, "--seed", "N", "The same seed gives the same runs, on any number of threads. The default is 0.");
        Flag ticks = new(command, "--ticks", "N", "How long a run lasts. The default is 100.");
        Flag runs = new(command, "--runs", "N", "How many runs to make. The default is one, which is printed.");
        Flag precision =
            new(command, "--precision", "E", "Make as many runs as it takes for each 95% interval to reach at most E to either side.");
        Flag scheduler = new(command, "--scheduler", "NAME", "uniform (default) draws from a tick's distinct successors. "
            + "random-order builds one clique, for systems that are too large to list theirs.");
        var flags = new RunFlags(command);
        var output = new OutputFlags(command);
        command.SetAction(parsed =>
        {
            ModelBinding binding = model.Bind(parsed);
            if (runs.IsIn(parsed) && precision.IsIn(parsed))
                throw new ArgumentException("--precision works out the number of runs, so give it or --runs, not both.");
            SimulationOptions defaults = new();
            SimulationOptions options = flags.Read(parsed, defaults) with
            {
                Seed = seed.Whole(parsed, long.MinValue) ?? defaults.Seed,
                Ticks = ticks.Whole(parsed, 0) ?? defaults.Ticks,
                Runs = runs.Whole(parsed, 1),
                Precision = precision.Fraction(parsed),
                Scheduler = (SimulationScheduler?)scheduler.OneOf(parsed, SimulationText.Schedulers) ?? defaults.Scheduler,
            };
            TraceDetail detail = output.Detail(parsed);
            OutputFolder? folder = output.OpenFolder(parsed, app.Terminal, binding);
            SimulationResult result = app.Terminal.Watch(options, watched => Simulator.Run(binding.Factory, watched), binding.Model);
            if (output.IsJson(parsed)) app.Terminal.Json(writer => SimulationJson.Write(writer, result, binding, detail));
            else SimulationText.Write(app.Terminal.Page, result, binding.ToString(), detail);
            folder?.Write(TracesOf(result), stream => HtmlReport.Write(stream, result, binding), options);
            return ExitCode.Of(result);
        });
        return command;
    }

    // A trace that was cut before its violation shows none, and would replay as gone.
    static IEnumerable<NamedTrace> TracesOf(SimulationResult result)
    {
        foreach (PropertyEstimate property in result.Properties)
        {
            if (property is { Verdict: Verdict.Violated, Trace: { IsCut: false } trace })
                yield return NamedTrace.Of(trace, property.Name, property.Kind);
        }

        if (result.Fault?.Trace is { IsCut: false } faulty) yield return new(faulty, null, SavedRun.FaultKind);
        if (result.Trace is { } run) yield return new(run, null, null);
    }
}
