using CpAgents.Cli;

// Try: dotnet run -- check plant
return CommandLineApp.Run(args, ModelCatalog.All);
