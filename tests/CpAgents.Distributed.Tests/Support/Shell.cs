using CpAgents.Cli;

namespace CpAgents.Distributed.Tests;

static class Shell
{
    /// <summary>Runs the command line in this process.</summary>
    public static (int Code, string Output, string Error) Run(string arguments)
    {
        using StringWriter output = new(), error = new();
        int code = CommandLineApp.Run(arguments.Split(' '), Samples.Catalog, output, error, extensions: [new ClusterCommands()]);
        return (code, output.ToString(), error.ToString());
    }

    public static void AssertRefused(string arguments, string expected)
    {
        (int code, string output, string error) = Run(arguments);
        Assert.Equal((2, ""), (code, output));
        string line = Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => !line.StartsWith("connecting", StringComparison.Ordinal));
        Assert.Contains(expected, line, StringComparison.Ordinal);
    }
}
