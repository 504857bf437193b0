using CpAgents.Cli;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace CpAgents.Distributed.Tests;

/// <summary>The app that the tests run in other processes.</summary>
static class Program
{
    /// <summary>Names a file that a worker keeps locked for as long as it lives.</summary>
    public const string LifeSign = "TEST_WORKER_LOCK";

    /// <summary>Makes the app list the assemblies that it loaded.</summary>
    public const string ListsAssemblies = "TEST_LIST_ASSEMBLIES";

    /// <summary>Names a directory in which each worker leaves a file that is called after its process.</summary>
    public const string Roll = "TEST_WORKER_ROLL";

    static int Main(string[] args)
    {
        if (args is ["worker", ..] && Environment.GetEnvironmentVariable(Roll) is { } roll)
            File.WriteAllText(Path.Combine(roll, $"{Environment.ProcessId}"), string.Join(' ', args));
        using FileStream? sign = args is ["worker", ..] && Environment.GetEnvironmentVariable(LifeSign) is { } path
            ? new(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0)
            : null;
        sign?.WriteByte(1);
        int code = CommandLineApp.Run(args, Samples.Catalog, new ClusterCommands());
        if (Environment.GetEnvironmentVariable(ListsAssemblies) is not null)
            Console.WriteLine(string.Join(' ', AppDomain.CurrentDomain.GetAssemblies().Select(assembly => assembly.GetName().Name)));
        return code;
    }
}
