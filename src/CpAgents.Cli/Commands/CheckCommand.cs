using System.CommandLine;

namespace CpAgents.Cli;

static class CheckCommand
{
    public static Command Create(App app)
    {
        string example = $"check {app.ExampleModel}";
        var command = new AppCommand("check", "Search all of a model's behaviour, and judge its properties.")
        {
            Examples = [example, $"{example} --strategy interleaved --json", $"{example} --timeout 30s --memory 2GB --out reports"],
        };
        var model = new ModelFlags(command, app);
        var flags = new CheckFlags(command);
        var output = new OutputFlags(command);
        List<ICheckFlags> extensions = app.CheckExtensions.ConvertAll(create => create(app));
        foreach (ICheckFlags extension in extensions) extension.AddTo(command);
        command.SetAction(parsed =>
        {
            ModelBinding binding = model.Bind(parsed);
            CheckOptions options = flags.Read(parsed);
            foreach (ICheckFlags extension in extensions) options = extension.Apply(parsed, binding, options);
            TraceDetail detail = output.Detail(parsed);
            OutputFolder? folder = output.OpenFolder(parsed, app.Terminal, binding);
            CheckResult result = app.Terminal.Watch(options, watched => Check(parsed, binding, watched, extensions), binding.Model);
            if (output.IsJson(parsed)) app.Terminal.Json(writer => ResultJson.Write(writer, result, binding, detail));
            else ResultText.Write(app.Terminal.Page, result, binding.ToString(), detail);
            folder?.Write(TracesOf(result), stream => HtmlReport.Write(stream, result, binding), options);
            return ExitCode.Of(result);
        });
        return command;
    }

    static IEnumerable<NamedTrace> TracesOf(CheckResult result)
    {
        foreach (PropertyResult property in result.Properties)
        {
            if (property.Trace is { } trace) yield return NamedTrace.Of(trace, property.Name, property.Kind);
        }

        if (result.Fault?.Trace is { } faulty) yield return new(faulty, null, SavedRun.FaultKind);
    }

    static CheckResult Check(ParseResult parsed, ModelBinding model, CheckOptions options, List<ICheckFlags> extensions)
    {
        foreach (ICheckFlags extension in extensions)
        {
            if (extension.Check(parsed, model, options) is { } result) return result;
        }

        return Checker.Check(model.Factory, options);
    }
}
