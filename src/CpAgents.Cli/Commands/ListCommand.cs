using System.CommandLine;
using System.Text.Json;

namespace CpAgents.Cli;

static class ListCommand
{
    public static Command Create(App app)
    {
        var command = new AppCommand("list", "List the models, with their parameters.") { Examples = ["list", "list --json"] };
        Flag json = Flag.Json(command);
        command.SetAction(parsed =>
        {
            if (json.IsIn(parsed)) app.Terminal.Json(writer => Write(writer, app.Models));
            else Write(app.Terminal.Page, app.Models);
            return ExitCode.Success;
        });
        return command;
    }

    static void Write(Page page, IReadOnlyList<ModelInfo> models)
    {
        if (models.Count == 0) page.Line("There are no models. Mark a partial class with [AgentSystem].");
        foreach (ModelInfo model in models)
        {
            page.Gap();
            page.Line(ModelBinding.NameOf(model, models), Tone.Strong);
            if (model.Summary.Length > 0) page.Line("  ", model.Summary);
            foreach (ModelParameter parameter in model.Parameters)
            {
                string? text = ModelBinding.TextOf(parameter, parameter.DefaultValue);
                string setting = text is null ? parameter.Name : $"{parameter.Name}={text}";
                if (text is null && !parameter.IsOptional) setting += " (required)";
                page.Line($"    {setting}  ".PadRight(28), parameter.Accepts, Tone.Faint);
            }
        }
    }

    static void Write(Utf8JsonWriter json, IReadOnlyList<ModelInfo> models)
    {
        json.WriteStartObject();
        json.WriteStartArray("models");
        foreach (ModelInfo model in models)
        {
            json.WriteStartObject();
            json.WriteString("name", ModelBinding.NameOf(model, models));
            json.WriteString("summary", model.Summary);
            json.WriteStartArray("parameters");
            foreach (ModelParameter parameter in model.Parameters)
            {
                json.WriteStartObject();
                json.WriteString("name", parameter.Name);
                json.WriteString("type", parameter.Type.Name);
                json.WriteBoolean("required", !parameter.IsOptional);
                JsonParts.WriteValue(json, "default", parameter.DefaultValue, ModelBinding.TextOf(parameter, parameter.DefaultValue));
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
