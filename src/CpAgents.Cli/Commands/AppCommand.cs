using System.CommandLine;

namespace CpAgents.Cli;

/// <summary>A command whose help ends in examples.</summary>
sealed class AppCommand(string name, string description) : Command(name, description)
{
    /// <summary>Each is what follows the program's name.</summary>
    public string[] Examples { get; init; } = [];
}
