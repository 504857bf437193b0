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
        option = value is null ? new Option<bool>(name) { Arity = ArgumentArity.Zero }
            : mayRepeat ? new Option<string[]>(name) { Arity = ArgumentArity.OneOrMore, HelpName = value }
            : new Option<string>(name) { Arity = ArgumentArity.ExactlyOne, HelpName = value };
        option.Description = description;
        command.Options.Add(option);
    }

    public string Name => option.Name;

    public static Flag Json(Command command) => new(command, "--json", null, "Print one JSON object.");

    public bool IsIn(ParseResult parsed) => parsed.GetResult(option) is { Implicit: false };

    public IReadOnlyList<Token> Tokens(ParseResult parsed) => parsed.GetResult(option)?.Tokens ?? [];

    public string? Text(ParseResult parsed) => Tokens(parsed) is [.., var last] ? last.Value : null;

    /// <summary>A whole number, in which digits may be grouped as in <c>1_000_000</c> or <c>1,000,000</c>.</summary>
    public long? Whole(ParseResult parsed, long least, long most = long.MaxValue)
    {
        if (Text(parsed) is not { } text) return null;
        string[] groups = text.Split(',', '_');
        bool isGrouped = Array.TrueForAll(groups[1..], group => group.Length == 3);
        if (isGrouped && long.TryParse(string.Concat(groups), NumberStyles.Integer, CultureInfo.InvariantCulture, out long number)
            && number >= least && number <= most)
        {
            return number;
        }

        throw Wrong(text, least == long.MinValue ? "a whole number"
            : most == long.MaxValue || (most == int.MaxValue && text.Length < 10) ? $"a whole number, {Words.Number(least)} or more"
            : $"a whole number from {Words.Number(least)} to {Words.Number(most)}");
    }

    /// <inheritdoc cref="Whole"/>
    public int? Small(ParseResult parsed, int least, int most = int.MaxValue) => (int?)Whole(parsed, least, most);

    /// <summary>A number above 0 and below 1.</summary>
    public double? Fraction(ParseResult parsed) => Text(parsed) is not { } text ? null
        : Quantity(text) is ( > 0 and < 1 and var number, "") ? number : throw Wrong(text, "a number between 0 and 1, such as 0.01");

    /// <summary>A time such as <c>500ms</c>, <c>30s</c>, <c>10m</c> or <c>1.5h</c>. A bare number is seconds.</summary>
    public TimeSpan? Duration(ParseResult parsed)
    {
        if (Text(parsed) is not { } text) return null;
        (double number, string unit) = Quantity(text);
        double seconds =
            number * unit switch { "MS" => 0.001, "" or "S" or "SEC" => 1, "M" or "MIN" => 60, "H" => 3600, "D" => 86400, _ => double.NaN };
        return seconds is > 0 and < 1e11 ? TimeSpan.FromSeconds(seconds)
            : throw Wrong(text, "a time above 0, such as 500ms, 30s, 10m or 2h");
    }

    /// <summary>A size such as <c>64MB</c> or <c>1.5GB</c>, in powers of 1,024. The unit is needed, since no guess would be safe.</summary>
    public long? Size(ParseResult parsed)
    {
        if (Text(parsed) is not { } text) return null;
        (double number, string unit) = Quantity(text);
        double bytes = number * unit switch
        {
            "B" => 1,
            "K" or "KB" or "KIB" => 1L << 10,
            "M" or "MB" or "MIB" => 1L << 20,
            "G" or "GB" or "GIB" => 1L << 30,
            "T" or "TB" or "TIB" => 1L << 40,
            _ => double.NaN,
        };
        return bytes is >= 1 and < 1e18 ? (long)bytes : throw Wrong(text, "a size with its unit, such as 512MB or 2GB");
    }

    /// <summary>The position of the value among some names, in any letter case.</summary>
    public int? OneOf(ParseResult parsed, params string[] names) => Text(parsed) is { } text ? IndexOf(text, names) : null;

    /// <summary>Those of some names that are given, one after another or with commas between them.</summary>
    public string[] SomeOf(ParseResult parsed, params string[] names) => !IsIn(parsed) ? []
        : [.. Tokens(parsed).SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries))
            .Select(text => names[IndexOf(text, names)]).Distinct()];

    static (double Number, string Unit) Quantity(string text)
    {
        int end = text.Length;
        while (end > 0 && char.IsAsciiLetter(text[end - 1])) end--;
        return double.TryParse(text.AsSpan(0, end), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? (number, text[end..].ToUpperInvariant())
            : (double.NaN, "");
    }

    int IndexOf(string text, string[] names) => Spelling.IndexOf(names, text) is >= 0 and int index ? index
        : throw new ArgumentException($"{Name} cannot be '{text}'. {Spelling.Offer(text, names, "The choices are")}");

    ArgumentException Wrong(string text, string expected) => new($"{Name} must be {expected}, not '{text}'.");
}
