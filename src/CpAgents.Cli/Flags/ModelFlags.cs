using System.CommandLine;
using System.CommandLine.Parsing;

namespace CpAgents.Cli;

/// <summary><c>MODEL [--set NAME=VALUE]...</c></summary>
sealed class ModelFlags
{
    readonly App app;
    readonly Argument<string> model =
        new("MODEL") { Description = "The model's name, in any letter case.", Arity = ArgumentArity.ZeroOrOne };
    readonly SettingFlags settings;

    public ModelFlags(Command command, App app)
    {
        this.app = app;
        settings = new(command);
        command.Arguments.Add(model);
    }

    public string Name(ParseResult parsed)
    {
        if (parsed.GetResult(model) is { Tokens: [var token] }) return token.Value;
        if (app.Models.Count == 0) throw new ArgumentException("There are no models. Mark a partial class with [AgentSystem].");
        throw new ArgumentException($"Name a model. The models are: {app.ModelNames}.");
    }

    public List<(string Name, string Text)> Settings(ParseResult parsed) => settings.Read(parsed);

    public ModelBinding Bind(ParseResult parsed) => ModelBinding.Bind(app.Models, Name(parsed), Settings(parsed));
}

/// <summary><c>[--set NAME=VALUE]...</c></summary>
sealed class SettingFlags(Command command)
{
    readonly Flag set = new(command, "--set", "NAME=VALUE", "Set a parameter of the model. May be repeated.", mayRepeat: true);

    public List<(string Name, string Text)> Read(ParseResult parsed)
    {
        List<(string, string)> settings = [];
        foreach (Token token in set.Tokens(parsed)) settings.Add(ModelBinding.Split(token.Value));
        return settings;
    }
}
