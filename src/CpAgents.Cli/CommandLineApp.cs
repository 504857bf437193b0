namespace CpAgents.Cli;

/// <summary>Gives a program's models a command line: <c>return CommandLineApp.Run(args, ModelCatalog.All);</c></summary>
public static class CommandLineApp
{
    /// <summary>Runs the command that the arguments name, on the console.</summary>
    /// <param name="args">The program's arguments.</param>
    /// <param name="models">The models to offer. The generated <c>ModelCatalog.All</c> lists those of a project.</param>
    /// <param name="extensions">Commands and options from other CpAgents packages.</param>
    /// <returns>The exit code: 0 if all properties hold, 1 for a violation, 2 for bad usage or a faulty model, 3 if inconclusive.</returns>
    public static int Run(string[] args, IReadOnlyList<ModelInfo> models, params CommandLineExtension[] extensions)
    {
        ArgumentNullException.ThrowIfNull(args);
        ArgumentNullException.ThrowIfNull(models);
        ArgumentNullException.ThrowIfNull(extensions);
        WarmUp.Start();
        using var terminal = Terminal.OfConsole();
        return new App(models, terminal, extensions).Run(args);
    }

    /// <summary>Runs a command in this process, on other streams than the console's.</summary>
    internal static int Run(
        string[] args, IReadOnlyList<ModelInfo> models, TextWriter output, TextWriter error, TextReader? input = null,
        CommandLineExtension[]? extensions = null, CancellationToken cancellation = default)
    {
        using var terminal = new Terminal(output, error, input ?? TextReader.Null) { Cancellation = cancellation };
        return new App(models, terminal, extensions ?? []).Run(args);
    }
}

/// <summary>Commands and options that another CpAgents package adds to the command line.</summary>
public abstract class CommandLineExtension
{
    private protected CommandLineExtension() { }

    /// <summary>Runs before every command, so it must be quick and load nothing that the command may not need.</summary>
    internal abstract void Register(App app);
}
