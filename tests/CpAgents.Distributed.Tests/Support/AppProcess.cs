using System.Diagnostics;

namespace CpAgents.Distributed.Tests;

/// <summary>The tests' app in a process of its own.</summary>
sealed class AppProcess : IDisposable
{
    static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    readonly Process process;
    readonly Task<string> error;
    string? address;

    public AppProcess(string arguments, string? app = null, params (string Name, string Value)[] environment)
    {
        app ??= Dll;
        var start = app.EndsWith(".dll", StringComparison.Ordinal)
            ? new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [app, .. arguments.Split(' ')])
            : new ProcessStartInfo(app, arguments.Split(' '));
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment["DOTNET_ROOT"] =
            Path.GetFullPath(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "../../.."));
        foreach ((string name, string value) in environment) start.Environment[name] = value;
        process = Process.Start(start)!;
        error = process.StandardError.ReadToEndAsync();
    }

    public static string Dll => typeof(AppProcess).Assembly.Location;

    public static string Executable => Path.ChangeExtension(Dll, OperatingSystem.IsWindows() ? ".exe" : null);

    /// <summary>A worker's address, once it is ready.</summary>
    public string Address => address ??= (process.StandardOutput.ReadLineAsync().WaitAsync(Limit).GetAwaiter().GetResult()
        ?? throw new InvalidOperationException(error.GetAwaiter().GetResult()))[LocalWorkers.Ready.Length..];

    public (int Code, string Output, string Error) Finish()
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Assert.True(process.WaitForExit(Limit), "The app did not end.");
        return (process.ExitCode, output.GetAwaiter().GetResult(), error.GetAwaiter().GetResult());
    }

    /// <summary>Ends this process alone, with no chance to clean up.</summary>
    public void Kill() => process.Kill();

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}

/// <summary>Three worker processes on free ports of loopback.</summary>
public sealed class RealCluster : IDisposable
{
    readonly string? redis;

    public RealCluster() : this(null) { }

    /// <param name="redis">Where the members are listed, unless the first worker keeps the list.</param>
    internal RealCluster(string? redis)
    {
        this.redis = redis;
        try
        {
            if (redis is null) Workers.Add(new("worker --listen 127.0.0.1:0 --threads 3"));
            while (Workers.Count < 3) Workers.Add(new($"worker --join {Address} --threads 3 --memory 512MB"));
            Assert.Equal(3, Workers.DistinctBy(worker => worker.Address).Count());
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    internal List<AppProcess> Workers { get; } = [];

    internal string Address => redis ?? Workers[0].Address;

    public void Dispose() => Workers.ForEach(worker => worker.Dispose());

    internal CheckResult Check(int? workers, string model, CheckOptions? options = null) =>
        ClusterChecker.Check(Samples.Bind(model), new() { Address = Address, Workers = workers, SkipLiveness = true }, options ?? new());
}
