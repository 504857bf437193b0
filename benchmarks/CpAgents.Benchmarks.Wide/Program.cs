using CpAgents;
using CpAgents.Cli;

return CommandLineApp.Run(args, ModelCatalog.All);
