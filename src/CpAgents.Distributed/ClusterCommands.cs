using CpAgents.Cli;
using Orleans.Hosting;

namespace CpAgents.Distributed;

/// <summary>
/// Adds <c>worker</c>, <c>check --cluster</c> and <c>check --local-workers</c> to a command line:
/// <c>CommandLineApp.Run(args, ModelCatalog.All, new ClusterCommands())</c>. Orleans is loaded only when one of them is used.
/// </summary>
public sealed class ClusterCommands : CommandLineExtension
{
    /// <inheritdoc cref="ClusterWorkerOptions.ConfigureSilo"/>
    public Action<ISiloBuilder>? ConfigureSilo { get; init; }

    /// <inheritdoc cref="ClusterCheckOptions.ConfigureClient"/>
    public Action<IClientBuilder>? ConfigureClient { get; init; }

    internal override void Register(App app)
    {
        app.Add("worker", owner => WorkerCommand.Create(owner, this));
        app.CheckExtensions.Add(owner => new ClusterFlags(owner.Terminal, this));
    }
}
