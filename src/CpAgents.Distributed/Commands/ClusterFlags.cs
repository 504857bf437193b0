using System.CommandLine;
using System.Runtime.CompilerServices;
using CpAgents.Cli;

namespace CpAgents.Distributed;

/// <summary>The options that send a check to workers.</summary>
sealed class ClusterFlags(Terminal terminal, ClusterCommands settings) : ICheckFlags
{
    Flag local = null!, cluster = null!, workers = null!, allowRemote = null!, skipLiveness = null!;
    TlsFlags tls = null!;

    public void AddTo(Command command)
    {
        local = new(command, "--local-workers", "N", "Spread the states over N worker processes, started on this machine.");
        cluster = new(command, "--cluster", "HOST:PORT", "Spread the states over running workers. Name the first one, "
            + "or redis://HOST:PORT. --threads and --memory then count for each worker.");
        workers = new(command, "--workers", "N", "With --cluster, wait for N workers and use no more. The default is all that answer.");
        allowRemote = new(command, "--allow-remote", null, "With --cluster, permit an address that is not on loopback.");
        tls = new(command);
        skipLiveness = new(command, "--skip-liveness", null, "On workers, leave the properties of whole runs inconclusive.");
    }

    public CheckResult? Check(ParseResult parsed, ModelBinding model, CheckOptions options)
    {
        bool isLocal = local.IsIn(parsed);
        bool isCluster = cluster.IsIn(parsed);
        if (isLocal && isCluster) throw new ArgumentException("Give either --cluster or --local-workers, not both.");
        if (!isCluster && Array.Find([workers, allowRemote, .. tls.All], flag => flag.IsIn(parsed)) is { } stray)
            throw new ArgumentException($"{stray.Name} goes with --cluster HOST:PORT. For workers on this machine, use --local-workers N.");
        if (isLocal || isCluster) return OnCluster(parsed, model, options);
        if (skipLiveness.IsIn(parsed)) throw new ArgumentException("--skip-liveness goes with --cluster or --local-workers.");
        return null;
    }

    // Compiling this method loads Orleans.
    [MethodImpl(MethodImplOptions.NoInlining)]
    CheckResult OnCluster(ParseResult parsed, ModelBinding model, CheckOptions options)
    {
        var chosen = new ClusterCheckOptions
        {
            Address = cluster.Text(parsed),
            Workers = workers.Small(parsed, 1),
            LocalWorkers = local.Small(parsed, 1, ClusterCheckOptions.MostLocalWorkers),
            AllowRemote = allowRemote.IsIn(parsed),
            Tls = tls.Read(parsed),
            SkipLiveness = skipLiveness.IsIn(parsed),
            ConfigureClient = settings.ConfigureClient,
        };
        chosen.Validate();
        if (chosen is { AllowRemote: true, Tls: null }) TlsFlags.WarnOfNone(terminal, chosen.ConfigureClient is not null);
        return ClusterChecker.Check(model, chosen, options);
    }
}
