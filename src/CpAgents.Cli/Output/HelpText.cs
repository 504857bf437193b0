using System.CommandLine;

namespace CpAgents.Cli;

/// <summary>Help that fits 80 columns, reads the same in every culture, and has examples.</summary>
static class HelpText
{
    const int NameColumn = 26;

    static string Program => AppDomain.CurrentDomain.FriendlyName;

    public static void Write(Page page, List<Command> commands, string model)
    {
        page.Line("Usage: ", $"{Program} COMMAND [OPTIONS]");
        Heading(page, "Commands");
        foreach (Command command in commands) page.Line($"  {command.Name}".PadRight(12), command.Description ?? "");
        WriteExamples(page, ["list", $"check {model}", $"check {model} --out reports", $"explore {model}", "check --help"]);
        Heading(page, "Exit codes");
        page.Line("  0  ", "all properties hold");
        page.Line("  1  ", "a property is violated");
        page.Line("  2  ", "bad usage, or a fault in the model");
        page.Line("  3  ", "inconclusive: a limit was reached first, or --strict met an assumption");
    }

    public static void Write(Page page, Command command, Option help)
    {
        page.Line(command.Description ?? "");
        page.Gap();
        string arguments = string.Concat(command.Arguments.Select(argument => " " + argument.Name));
        page.Line("Usage: ", $"{Program} {command.Name}{arguments} [OPTIONS]");
        page.Gap();
        foreach (Argument argument in command.Arguments) Entry(page, argument.Name, argument.Description);
        foreach (Option option in command.Options.Where(option => !option.Hidden))
            Entry(page, $"{option.Name} {option.HelpName}", option == help ? "Show this help." : option.Description);
        if (command is AppCommand { Examples: [_, ..] examples }) WriteExamples(page, examples);
    }

    static void Entry(Page page, string name, string? description) =>
        page.Line($"  {name.TrimEnd()}  ".PadRight(NameColumn), description ?? "");

    static void WriteExamples(Page page, string[] examples)
    {
        Heading(page, "Examples");
        foreach (string example in examples) page.Line("  ", $"{Program} {example}", hang: 4);
    }

    static void Heading(Page page, string text)
    {
        page.Gap();
        page.Line(text + ":", Tone.Strong);
    }
}
