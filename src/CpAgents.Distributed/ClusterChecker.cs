namespace CpAgents.Distributed;

/// <summary>Searches a system's behaviour on several processes or machines.</summary>
public static class ClusterChecker
{
    /// <summary>Does what <see cref="Checker.Check"/> does, with the states spread over workers.</summary>
    /// <param name="model">The system's class, as in <c>ModelInfo.Of&lt;Commit&gt;()</c>. Each worker builds its own.</param>
    /// <param name="cluster">Which workers to use.</param>
    /// <param name="parameters">Values of the constructor's parameters, as the text that <c>--set</c> takes.</param>
    /// <param name="options">
    /// How to search. <c>Threads</c> and <c>MemoryLimit</c> count for each worker.
    /// With a <c>CheckpointDirectory</c>, the search goes on when it loses a worker.
    /// </param>
    /// <exception cref="ArgumentException">The workers cannot be had or run other code, or they cannot do what is asked.</exception>
    /// <exception cref="ModelException">The system's constructor threw.</exception>
    public static CheckResult Check(
        ModelInfo model, ClusterCheckOptions cluster, IReadOnlyDictionary<string, string>? parameters = null, CheckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(cluster);
        var binding = ModelBinding.Bind(model, [.. parameters?.Select(parameter => (parameter.Key, parameter.Value)) ?? []]);
        return Check(binding, cluster, options ?? new());
    }

    internal static CheckResult Check(
        ModelBinding model, ClusterCheckOptions cluster, CheckOptions options,
        Connector? connect = null, Timeouts? timeouts = null)
    {
        cluster.Validate();
        options.Validate();
        var shared = SharedOptions.Of(cluster.LocalWorkers is { } count ? ShareOf(options, count) : options);
        connect ??= (stop, earlier) => Connection.Open(cluster, stop, (Connection?)earlier);
        var plan = new ClusterPlan(model, shared, connect, timeouts ?? Timeouts.Default);
        ClusterStore? store = null;
        CheckResult result = Checker.Check(model.Factory, options with
        {
            // This process only replays traces.
            Threads = 1,
            Progress = options.Progress is { } progress ? new WorkersProgress(progress, () => store?.Memory ?? 0) : null,
            Engine = new(CreateStore, SearchAbilities.None, cluster.SkipLiveness ? null : Refusal),
        });
        result.Workers = store?.Usage ?? [];
        return result;

        StateStore CreateStore(SearchSession session)
        {
            store = new(session, plan);
            return store;
        }
    }

    static string Refusal(string property) => $"{property} is a property of whole runs, which a cluster cannot judge. "
        + "Check it on one machine, or leave it inconclusive with --skip-liveness (SkipLiveness).";

    // Local workers share this machine evenly.
    static CheckOptions ShareOf(CheckOptions options, int localWorkers) => options with
    {
        Threads = options.Threads ?? Math.Max(1, RunOptions.DefaultThreads / localWorkers),
        MemoryLimit = options.MemoryLimit ?? MachineMemory.DefaultLimit() / localWorkers,
    };

    sealed class WorkersProgress(IProgress<SearchProgress> inner, Func<long> memory) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => inner.Report(value with { Memory = memory() });
    }
}
