using System.CommandLine;

namespace CpAgents.Cli;

/// <summary>Joins again what the shell has split at spaces, as in <c>--set n = 3</c> or <c>--timeout 1h 30m</c>.</summary>
static class SpacedArguments
{
    /// <param name="args">What follows the command's name.</param>
    /// <param name="command">The command, whose options say what their values are.</param>
    /// <param name="isOperand">Whether a word names a model or a file, and so may stand for itself.</param>
    public static string[] Join(string[] args, Command command, Predicate<string> isOperand)
    {
        List<string> joined = [];
        Queue<string> rest = new(args);
        while (rest.TryDequeue(out string? word))
        {
            string[] halves = word.Split('=', 2);
            string? kind = ValueKindOf(command, halves[0]);
            if (kind is not null && halves.Length == 1 && rest.Count > 1 && rest.Peek() == "=") rest.Dequeue();
            if (kind is null || (halves.Length == 1 && !HasValue(rest)) || halves is [_, ""])
            {
                joined.Add(word);
                continue;
            }

            string value = halves.Length == 2 ? halves[1] : rest.Dequeue();
            value = halves[0] == "--set" ? JoinSetting(value, rest, isOperand) : JoinQuantity(value, kind, rest, isOperand);
            if (halves.Length == 2) joined.Add($"{halves[0]}={value}");
            else joined.AddRange([word, value]);
        }

        return [.. joined];
    }

    /// <summary>What help calls the value of an option, or null if the word is no option with a value.</summary>
    static string? ValueKindOf(Command command, string word)
    {
        foreach (Option option in command.Options)
        {
            if (option.Name == word) return option.HelpName;
        }

        return null;
    }

    static bool HasValue(Queue<string> rest) => rest.TryPeek(out string? next) && !next.StartsWith("--", StringComparison.Ordinal);

    static string JoinSetting(string setting, Queue<string> rest, Predicate<string> isOperand)
    {
        bool isSpaced = !setting.Contains('=') && HasValue(rest) && rest.Peek().StartsWith('=');
        if (isSpaced) setting += rest.Dequeue();

        // "name=" may also set an empty text, before the model's name.
        while (LacksValue(setting) && HasValue(rest) && (isSpaced || !isOperand(rest.Peek())))
        {
            setting += rest.Dequeue();
            isSpaced = false;
        }

        return setting.Split('=', 2) is [[.., ' '] name, var text] ? $"{name.TrimEnd()}={text.TrimStart()}" : setting;

        static bool LacksValue(string setting) => setting.Split('=', 2) is [_, "" or [.., ',']];
    }

    static string JoinQuantity(string value, string kind, Queue<string> rest, Predicate<string> isOperand)
    {
        while (kind is "TIME" or "SIZE" && HasValue(rest) && !isOperand(rest.Peek()))
        {
            // The next word may be a number whose unit is a word of its own, as in "1 h 30 min".
            string longer = $"{value} {rest.Peek()}";
            double? quantity = kind == "SIZE" ? Quantities.Bytes(longer) : Quantities.Seconds(longer) ?? Quantities.Seconds(longer + "ms");
            if (quantity is null) break;
            value = longer;
            rest.Dequeue();
        }

        return value;
    }
}
