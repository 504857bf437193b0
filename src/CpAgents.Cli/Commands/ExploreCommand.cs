using System.CommandLine;

namespace CpAgents.Cli;

static class ExploreCommand
{
    const long TickBytes = 16 << 20;

    public static Command Create(App app)
    {
        string example = $"explore {app.ExampleModel}";
        var command = new AppCommand("explore", "Step through a model by hand: take a clique, go back, ask why not.")
        {
            Examples = [example, $"{example} --strategy interleaved"],
        };
        var model = new ModelFlags(command, app);
        var tick = new TickFlags(command);
        command.SetAction(parsed =>
        {
            ModelBinding binding = model.Bind(parsed);
            CheckOptions options = tick.Read(parsed, new CheckOptions());
            var system = new SystemInstance(SystemDescription.Of(binding.Factory));
            Terminal terminal = app.Terminal;
            var session = new ExploreSession(terminal.Page, new(system, TickSettings.For(system.Description, options), TickBytes), binding);
            session.Begin();
            while (true)
            {
                terminal.Page.Gap();
                terminal.Output.Write("> ");
                terminal.Output.Flush();
                string? line = terminal.Input.ReadLine();

                // A terminal has shown what was typed. In a pipe, nothing has.
                if (line is null || !terminal.IsConsole || Console.IsInputRedirected) terminal.Output.WriteLine(Words.Plain(line ?? ""));
                if (line is null || !session.Obey(line)) return ExitCode.Success;
            }
        });
        return command;
    }
}
