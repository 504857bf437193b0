using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace CpAgents.Distributed;

/// <summary>Worker processes on loopback that run the user's app. Each ends when its input closes, so none outlives this process.</summary>
sealed class LocalWorkers(string? app) : IDisposable
{
    /// <summary>What a worker prints before its address, once it is ready.</summary>
    public const string Ready = "Listening on ";

    const string Marker = "CPAGENTS_LOCAL_WORKER";
    const string Cure = "Its Main must pass its arguments to CommandLineApp.Run, with new ClusterCommands().";
    const int Killed = 128 + 9, Terminated = 128 + 15;
    static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    readonly List<Process> processes = [];
    readonly ConcurrentDictionary<Process, string> addresses = [];

    /// <summary>Whether a check started this process to be its worker.</summary>
    public static bool IsOne => Environment.GetEnvironmentVariable(Marker) is not null;

    /// <summary>Starts a worker, and gives its address once it is ready.</summary>
    /// <param name="first">The address of the worker to join, unless this is the first.</param>
    /// <exception cref="ArgumentException">It did not start.</exception>
    public async Task<string> Start(string? first)
    {
        string[] join = first is null ? [] : ["--join", first];
        string[] command = [.. Command(), "worker", "--listen", "127.0.0.1:0", .. join];
        Process process = Launch(command);
        var ready = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        var complaint = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        process.OutputDataReceived += (_, line) =>
        {
            if (line.Data is null) ready.TrySetResult(null);
            else if (line.Data.StartsWith(Ready, StringComparison.Ordinal)) ready.TrySetResult(line.Data[Ready.Length..]);
        };
        process.ErrorDataReceived += (_, line) => complaint.TrySetResult(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        if (await Within(ready.Task, Limit).ConfigureAwait(false) is { } address)
        {
            addresses[process] = address;
            return address;
        }

        string? error = await Within(complaint.Task, TimeSpan.FromSeconds(2)).ConfigureAwait(false);
        string said = error is not null ? $" It said: {error.TrimEnd('.')}." : "";
        if (process.WaitForExit(TimeSpan.FromSeconds(2)) && process.ExitCode is Killed or Terminated) throw Died(process);
        throw new ArgumentException($"'{string.Join(' ', command)}' did not start a worker.{said} {Cure}");
    }

    public void ThrowIfAnyDied()
    {
        if (addresses.Keys.FirstOrDefault(process => process.HasExited) is { } dead) throw Died(dead);
    }

    public void Dispose()
    {
        foreach (Process process in processes) process.Kill();
        foreach (Process process in processes)
        {
            process.WaitForExit(TimeSpan.FromSeconds(10));
            process.Dispose();
        }
    }

    static async Task<string?> Within(Task<string?> line, TimeSpan limit)
    {
        await ((Task)line.WaitAsync(limit)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return line.IsCompleted ? await line.ConfigureAwait(false) : null;
    }

    static bool IsDotnet(string program) => Path.GetFileNameWithoutExtension(program).Equals("dotnet", StringComparison.OrdinalIgnoreCase);

    ClusterException Died(Process process) => ClusterException.Failure(FormattableString.Invariant(
        $"The worker at {addresses.GetValueOrDefault(process, "127.0.0.1")}, process {process.Id}, ended with code {process.ExitCode}."));

    string[] Command()
    {
        string own = Environment.ProcessPath ?? "dotnet";
        string program = app ?? (IsDotnet(own) ? Assembly.GetEntryAssembly()!.Location : own);
        if (!program.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)) return [program];
        if (IsDotnet(own)) return [own, program];
        string name = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
        string beside = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..", name);
        return [File.Exists(beside) ? Path.GetFullPath(beside) : "dotnet", program];
    }

    Process Launch(string[] command)
    {
        try
        {
            processes.Add(Process.Start(new ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                CreateNoWindow = true,
                Environment = { [Marker] = "1" },
            })!);
            return processes[^1];
        }
        catch (Win32Exception problem)
        {
            throw new ArgumentException($"Cannot start '{command[0]}' as a worker: {new Win32Exception(problem.NativeErrorCode).Message}.");
        }
    }
}
