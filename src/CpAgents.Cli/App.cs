using System.CommandLine;
using System.CommandLine.Help;

namespace CpAgents.Cli;

/// <summary>One run of the command line: its models, its terminal and its commands.</summary>
sealed partial class App
{
    readonly List<(string Name, Func<App, Command> Create)> commands = [];

    public App(IReadOnlyList<ModelInfo> models, Terminal terminal, CommandLineExtension[] extensions)
    {
        Models = models;
        Terminal = terminal;
        Add("list", ListCommand.Create);
        Add("check", CheckCommand.Create);
        Add("simulate", SimulateCommand.Create);
        Add("explore", ExploreCommand.Create);
        Add("replay", ReplayCommand.Create);
        Add("layout", LayoutCommand.Create);
        AddSweep();
        AddScaling();
        foreach (CommandLineExtension extension in extensions) extension.Register(this);
    }

    public IReadOnlyList<ModelInfo> Models { get; }

    public Terminal Terminal { get; }

    /// <summary>The name of a model, for the examples in help.</summary>
    public string ExampleModel => Models.Count == 0 ? "MODEL" : ModelBinding.NameOf(Models[0], Models);

    public string ModelNames => string.Join(", ", Models.Select(model => ModelBinding.NameOf(model, Models)));

    /// <summary>Makes further flags of <c>check</c>. They are applied in this order, after the built-in ones.</summary>
    public List<Func<App, ICheckFlags>> CheckExtensions { get; } = [];

    /// <summary>Adds a command. It is made only if it is asked for, since start-up time counts.</summary>
    public void Add(string name, Func<App, Command> create) => commands.Add((name, create));

    public int Run(string[] args)
    {
        try
        {
            return Dispatch(args);
        }
        catch (ModelException faulty)
        {
            return Terminal.Fail(faulty.Message);
        }
        catch (FaultException faulty)
        {
            return Terminal.Fail(faulty.Message);
        }
        catch (Exception refusal) when (refusal is ArgumentException or IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return Terminal.Fail(refusal.Message);
        }
    }

    partial void AddSweep();

    partial void AddScaling();

    int Dispatch(string[] args)
    {
        if (args is ["help", ..]) args = [.. args[1..], "--help"];
        string[] names = [.. commands.ConvertAll(command => command.Name)];
        int chosen = args.Length == 0 ? -1 : Spelling.IndexOf(names, args[0]);
        if (chosen < 0) return RunWithoutCommand(args, names);

        Command command = commands[chosen].Create(this);
        var help = new HelpOption();
        command.Options.Add(help);
        string[] words = SpacedArguments.Join(args[1..], command, word => IsModel(word) || File.Exists(word));
        ParseResult parsed = command.Parse(words, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is HelpAction)
        {
            HelpText.Write(Terminal.Page, command, help);
            return ExitCode.Success;
        }

        ParseErrors.ThrowIfAny(parsed, command);
        return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, Output = Terminal.Output, Error = Terminal.Error });
    }

    /// <summary>Whether a word is the name of a model, with or without its namespace.</summary>
    bool IsModel(string word) =>
        Models.Any(model => model.Name.Equals(word[(word.LastIndexOf('.') + 1)..], StringComparison.OrdinalIgnoreCase));

    int RunWithoutCommand(string[] args, string[] names)
    {
        if (args is ["--version"])
        {
            Terminal.Page.Line($"CpAgents {typeof(Checker).Assembly.GetName().Version?.ToString(3)}");
            return ExitCode.Success;
        }

        if (args is not ([] or ["--help" or "-h" or "-?" or "/?" or "/h", ..]))
        {
            throw new ArgumentException(IsModel(args[0])
                ? $"'{args[0]}' is a model, and a command comes first. Did you mean: check {args[0]}?"
                : $"There is no command '{args[0]}'. {Spelling.Offer(args[0], names, "The commands are")}");
        }

        HelpText.Write(Terminal.Page, commands.ConvertAll(command => command.Create(this)), ExampleModel);
        return args.Length == 0 ? ExitCode.BadUsage : ExitCode.Success;
    }
}
