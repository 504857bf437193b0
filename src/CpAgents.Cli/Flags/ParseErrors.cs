using System.CommandLine;
using System.CommandLine.Parsing;

namespace CpAgents.Cli;

/// <summary>Words the parser's complaints as one line that names the cause, in the same language in every culture.</summary>
static class ParseErrors
{
    public static void ThrowIfAny(ParseResult parsed, Command command)
    {
        // The parser takes a mistyped option for an argument if one is free.
        foreach (Argument argument in command.Arguments)
        {
            foreach (Token token in parsed.GetResult(argument)?.Tokens ?? [])
            {
                if (LooksLikeOption(token.Value)) throw UnknownOption(token.Value, command);
            }
        }

        if (parsed.Errors.Count > 0) throw Explain(parsed, command);
    }

    static bool LooksLikeOption(string text) => text.Length > 1 && text[0] == '-';

    static ArgumentException Explain(ParseResult parsed, Command command)
    {
        if (parsed.UnmatchedTokens.FirstOrDefault(LooksLikeOption) is { } unknown) return UnknownOption(unknown, command);
        if (parsed.Errors.Select(error => error.SymbolResult).OfType<OptionResult>().FirstOrDefault() is { Option: var option } given)
        {
            if (given.Tokens.Count == 0) return new($"{option.Name} needs a value: {option.Name} {option.HelpName ?? "VALUE"}.");
            if (given.Tokens.Count > option.Arity.MaximumNumberOfValues)
                return new($"{option.Name} is given more than once. Give it once.");
            return new(parsed.Errors.First(error => error.SymbolResult == given).Message);
        }

        if (parsed.UnmatchedTokens is not [var stray, ..]) return new($"{parsed.Errors[0].Message} See {command.Name} --help.");
        string setting = parsed.UnmatchedTokens is [_, "=", var value, ..] ? $"{stray}={value}" : stray;
        bool isSetting = setting.IndexOf('=') > 0 && command.Options.Any(known => known.Name == "--set");
        string cure = isSetting ? $"Did you mean --set {setting}?" : $"See {command.Name} --help.";
        return new($"{command.Name} did not expect '{stray}'. {cure}");
    }

    static ArgumentException UnknownOption(string text, Command command)
    {
        string name = text.Split('=')[0];
        string[] known = [.. command.Options.Where(option => !option.Hidden).Select(option => option.Name)];
        return new($"{command.Name} has no option '{name}'. {Spelling.Offer(name, known, "Its options are")}");
    }
}
