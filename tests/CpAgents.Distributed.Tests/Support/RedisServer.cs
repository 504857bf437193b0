using System.Diagnostics;
using System.Globalization;
using System.Net;

namespace CpAgents.Distributed.Tests;

/// <summary>A test that needs Redis. Continuous integration installs it, and must not skip the test.</summary>
sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute()
    {
        bool isThere = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? "redis-server.exe" : "redis-server")));
        if (!isThere && Environment.GetEnvironmentVariable("CI") != "true")
            Skip = "Redis is not installed: there is no redis-server on PATH.";
    }
}

/// <summary>A real Redis server on a free port of loopback, which stores nothing on disk.</summary>
sealed class RedisServer : IDisposable
{
    readonly Process process;

    public RedisServer(string? password = null, Credentials? tls = null)
    {
        string port = Addresses.Reserve(new(IPAddress.Loopback, 0), withGateway: false).Port.ToString(CultureInfo.InvariantCulture);
        Address = $"{(tls is null ? "redis" : "rediss")}://127.0.0.1:{port}";
        string[] listen = tls is null ? ["--port", port] :
        [
            "--port", "0", "--tls-port", port, "--tls-cert-file", tls.Certificate, "--tls-key-file", tls.Key, "--tls-ca-cert-file", tls.Ca,
        ];
        string[] arguments = ["--bind", "127.0.0.1", "--save", "", "--requirepass", password ?? "", .. listen];
        process = Process.Start(new ProcessStartInfo("redis-server", arguments) { RedirectStandardOutput = true })!;
        string log = "";
        while (!log.Contains("Ready to accept connections", StringComparison.Ordinal))
            log += process.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"Redis did not start: {log}");
        _ = process.StandardOutput.ReadToEndAsync();
    }

    public string Address { get; }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
