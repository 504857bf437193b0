using CpAgents.Cli;

namespace CpAgents.Distributed.Tests;

static class Shell
{
    /// <summary>Runs the command line in this process. The console can be borrowed, since these tests run one at a time.</summary>
    public static (int Code, string Output, string Error) Run(string arguments)
    {
        using StringWriter output = new(), error = new();
        (TextWriter realOutput, TextWriter realError) = (Console.Out, Console.Error);
        Console.SetOut(output);
        Console.SetError(error);
        try
        {
            int code = CommandLineApp.Run(arguments.Split(' '), Samples.Catalog, new ClusterCommands());
            return (code, output.ToString(), error.ToString());
        }
        finally
        {
            Console.SetOut(realOutput);
            Console.SetError(realError);
        }
    }

    public static void AssertRefused(string arguments, string expected)
    {
        (int code, string output, string error) = Run(arguments);
        Assert.Equal((2, ""), (code, output));
        string line = Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries),
            line => !line.StartsWith("connecting", StringComparison.Ordinal));
        Assert.Contains(expected, line, StringComparison.Ordinal);
    }
}
