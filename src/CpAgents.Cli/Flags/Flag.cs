using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace CpAgents.Cli;

/// <summary>An option of a command. Its value is read in any culture, and a wrong one gets a line that says what is expected.</summary>
sealed class Flag
{
    readonly Option option;

    /// <summary>Adds an option to a command.</summary>
    /// <param name="command">The command.</param>
    /// <param name="name">The name, with its dashes.</param>
    /// <param name="value">What help calls its value, or null for a switch.</param>
    /// <param name="description">A sentence for help.</param>
    /// <param name="mayRepeat">Whether it may be given several times.</param>
    public Flag(Command command, string name, string? value, string description, bool mayRepeat = false)
    {
        option = Create(name, value, mayRepeat);
        option.Description = description;
        command.Options.Add(option);
    }

    public string Name => option.Name;

    public static Flag Json(Command command) => new(command, "--json", null, "Print one JSON object.");

    public bool IsIn(ParseResult parsed) => parsed.GetResult(option) is { Implicit: false };

    public IReadOnlyList<Token> Tokens(ParseResult parsed) => parsed.GetResult(option)?.Tokens ?? [];

    public string? Text(ParseResult parsed) => Tokens(parsed) is [.., var last] ? last.Value : null;

    /// <summary>A whole number, such as <c>1,000,000</c>, <c>1e6</c> or <c>1M</c>.</summary>
    public long? Whole(ParseResult parsed, long least, long most = long.MaxValue)
    {
        if (Text(parsed) is not { } text) return null;
        long? number = Quantities.Count(text);
        if (number >= least && number <= most) return number;
        if (least == long.MinValue) throw Wrong(text, "a whole number");

        // The greatest number of a type is worth naming only to one who has passed it.
        bool namesMost = most < int.MaxValue || number > most;
        throw Wrong(text, namesMost
            ? $"a whole number from {Words.Number(least)} to {Words.Number(most)}"
            : $"a whole number, {Words.Number(least)} or more");
    }

    /// <inheritdoc cref="Whole"/>
    public int? Small(ParseResult parsed, int least, int most = int.MaxValue) => (int?)Whole(parsed, least, most);

    /// <summary>A number above 0 and below 1, or a percentage.</summary>
    public double? Fraction(ParseResult parsed)
    {
        if (Text(parsed) is not { } text) return null;
        bool isPercent = text.EndsWith('%');
        bool isNumber = double.TryParse(isPercent ? text[..^1] : text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (isPercent) number /= 100;
        return isNumber && number is > 0 and < 1 ? number : throw Wrong(text, "a number between 0 and 1, such as 0.01");
    }

    /// <summary>A time such as <c>500ms</c>, <c>1.5h</c> or <c>1h30m</c>. A bare number is seconds.</summary>
    public TimeSpan? Duration(ParseResult parsed)
    {
        if (Text(parsed) is not { } text) return null;
        if (Quantities.Seconds(text) is > 0 and < 1e11 and var seconds) return TimeSpan.FromSeconds(seconds);
        throw Wrong(text, "a time above 0, such as 500ms, 30s, 10m or 1h30m");
    }

    /// <summary>A size such as <c>64MB</c> or <c>1.5Gi</c>, in powers of 1,024. The unit is needed, since no guess would be safe.</summary>
    public long? Size(ParseResult parsed)
    {
        if (Text(parsed) is not { } text) return null;
        if (Quantities.Bytes(text) is >= 1 and < 1e18 and var bytes) return (long)bytes;
        throw Wrong(text, "a size with its unit, such as 512MB or 2GB");
    }

    /// <summary>The position of the value among some names, in any letter case.</summary>
    public int? OneOf(ParseResult parsed, params string[] names) => Text(parsed) is { } text ? IndexOf(text, names) : null;

    /// <summary>Those of some names that are given, one after another or with commas between them.</summary>
    public string[] SomeOf(ParseResult parsed, params string[] names)
    {
        if (!IsIn(parsed)) return [];
        IEnumerable<string> given = Tokens(parsed).SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries));
        return [.. given.Select(text => names[IndexOf(text, names)]).Distinct()];
    }

    static Option Create(string name, string? value, bool mayRepeat)
    {
        if (value is null) return new Option<bool>(name) { Arity = ArgumentArity.Zero };
        if (mayRepeat) return new Option<string[]>(name) { Arity = ArgumentArity.OneOrMore, HelpName = value };
        return new Option<string>(name) { Arity = ArgumentArity.ExactlyOne, HelpName = value };
    }

    int IndexOf(string text, string[] names)
    {
        int index = Spelling.IndexOf(names, text);
        if (index >= 0) return index;
        throw new ArgumentException($"{Name} cannot be '{text}'. {Spelling.Offer(text, names, "The choices are")}");
    }

    ArgumentException Wrong(string text, string expected) => new($"{Name} must be {expected}, not '{text}'.");
}
