using System.CommandLine;
using CpAgents.Engine;

namespace CpAgents.Cli;

/// <summary><c>MODEL [--set NAME=VALUE]...</c></summary>
sealed class ModelFlags
{
    readonly App app;
    readonly Argument<string> model = new("MODEL") { Description = "The model's name, in any letter case.", Arity = ArgumentArity.ZeroOrOne };
    readonly Option<string[]> set = new("--set") { HelpName = "NAME=VALUE", Description = "Set a parameter of the model. May be repeated." };

    public ModelFlags(Command command, App app)
    {
        this.app = app;
        command.Arguments.Add(model);
        command.Options.Add(set);
    }

    /// <summary>The model's name as it was typed, if it was.</summary>
    public string? Typed(ParseResult parsed) => parsed.GetResult(model) is { Tokens: [var token] } ? token.Value : null;

    public string Name(ParseResult parsed) => Typed(parsed) ?? throw new ArgumentException(app.Models.Count == 0
        ? "There are no models. Mark a partial class with [AgentSystem]."
        : $"Name a model. The models are: {string.Join(", ", app.Models.Select(known => ModelBinding.NameOf(known, app.Models)))}.");

    public List<(string Name, string Text)> Settings(ParseResult parsed)
    {
        List<(string, string)> settings = [];
        foreach (System.CommandLine.Parsing.Token token in parsed.GetResult(set)?.Tokens ?? []) settings.Add(ModelBinding.Split(token.Value));
        return settings;
    }

    public ModelBinding Bind(ParseResult parsed) => ModelBinding.Bind(app.Models, Name(parsed), Settings(parsed));
}
