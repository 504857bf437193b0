using System.CommandLine;
using System.Runtime.InteropServices;
using CpAgents.Cli;

namespace CpAgents.Distributed;

static class WorkerCommand
{
    public static Command Create(App app, ClusterCommands settings)
    {
        var command = new AppCommand("worker", "Hold a share of the states of checks that use --cluster.")
        {
            Examples =
            [
                "worker", "worker --join 127.0.0.1:11111", "worker --join redis://127.0.0.1:6379",
                "worker --listen 10.0.0.2 --join 10.0.0.1 --allow-remote",
            ],
        };
        Flag listen = new(command, "--listen", "HOST:PORT", "This worker's address. A first worker takes the next port too, "
            + "as does one that joins Redis. The default is 127.0.0.1:11111, or a free port with --join.");
        Flag join = new(command, "--join", "HOST:PORT", "The first worker of the cluster to join, or redis://HOST:PORT. "
            + "Without it, this is a first worker.");
        Flag allowRemote = new(command, "--allow-remote", null, "Permit addresses that are not on loopback. Only for a private network.");
        var tls = new TlsFlags(command);
        Flag threads = new(command, "--threads", "N", "The most threads that a search gets. The default is one for each core.");
        Flag memory = new(command, "--memory", "SIZE", "The most memory for a search's states. The default is 70% of what there is.");
        command.SetAction(parsed => Run(app, new()
        {
            Listen = listen.Text(parsed),
            Join = join.Text(parsed),
            AllowRemote = allowRemote.IsIn(parsed),
            Tls = tls.Read(parsed),
            Threads = threads.Small(parsed, 1, 255),
            MemoryLimit = memory.Size(parsed),
            ConfigureSilo = settings.ConfigureSilo,
        }));
        return command;
    }

    static int Run(App app, ClusterWorkerOptions options)
    {
        options.Validate();
        if (options is { AllowRemote: true, Tls: null }) TlsFlags.WarnOfNone(app.Terminal, options.ConfigureSilo is not null);
        bool isLocal = LocalWorkers.IsOne && app.Terminal.IsConsole;
        if (isLocal) new Thread(EndWithParent) { IsBackground = true, Name = "CpAgents parent watch" }.Start();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(app.Terminal.Cancellation);

        // Ctrl-C reaches a check's local workers too, but the check needs them to conclude.
        using PosixSignalRegistration? interrupt = app.Terminal.IsConsole ? On(PosixSignal.SIGINT, stops: !isLocal) : null;
        using PosixSignalRegistration? terminate = app.Terminal.IsConsole ? On(PosixSignal.SIGTERM, stops: true) : null;
        return Serve(app, options, stop.Token).GetAwaiter().GetResult();

        PosixSignalRegistration On(PosixSignal signal, bool stops) => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            if (stops) stop.Cancel();
        });
    }

    static async Task<int> Serve(App app, ClusterWorkerOptions options, CancellationToken stop)
    {
        try
        {
            await using ClusterWorker worker = await ClusterWorker.StartAsync(app.Models, options, stop).ConfigureAwait(false);
            app.Terminal.Output.WriteLine(LocalWorkers.Ready + worker.Address);
            app.Terminal.Output.Flush();
            await worker.Completion.WaitAsync(stop).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // This is how a worker ends.
        }

        return ExitCode.Success;
    }

    // The pipe closes however the parent ends, even if it is killed.
    static void EndWithParent()
    {
        Console.OpenStandardInput().CopyTo(Stream.Null);
        Environment.Exit(ExitCode.Success);
    }
}
