using CpAgents;
using CpAgents.Cli;
using CpAgents.Distributed;
using CpAgents.Examples;

if (args.Length > 0) return RunCommand(args);
PaperStudy.Run(Console.Out);
return 0;

// In a method of its own, so that the study starts without loading the command line.
static int RunCommand(string[] args) => args is ["demo", .. var rest]
    ? DemoMenu.Run(rest, Console.Out, Console.Error)
    : CommandLineApp.Run(args, ModelCatalog.All, new ClusterCommands());
