namespace CpAgents.Distributed;

/// <summary>Searches a system's behaviour on several processes or machines.</summary>
public static class ClusterChecker
{
    /// <summary>Does what <see cref="Checker.Check"/> does, with the states spread over workers.</summary>
    /// <param name="model">The system's class, as in <c>ModelInfo.Of&lt;Commit&gt;()</c>. Each worker builds its own.</param>
    /// <param name="cluster">Which workers to use.</param>
    /// <param name="parameters">Values of the constructor's parameters, as the text that <c>--set</c> takes.</param>
    /// <param name="options">How to search. <c>Threads</c> and <c>MemoryLimit</c> count for each worker.</param>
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
        Func<StopSignal, IWorkerPool>? connect = null, Patience? patience = null)
    {
        cluster.Validate();
        options.Validate();
        var shared = SharedOptions.Of(cluster.LocalWorkers is not { } count ? options : options with
        {
            Threads = options.Threads ?? Math.Clamp(Environment.ProcessorCount / count, 1, 255),
            MemoryLimit = options.MemoryLimit ?? new MemoryBudget().Limit / count,
        });
        var plan = new ClusterPlan(model, shared, connect ?? (stop => Connection.Open(cluster, stop)), patience ?? Patience.Usual);
        ClusterSearch? search = null;
        CheckResult result = Checker.Check(model.Factory, options with
        {
            // This process only replays traces.
            Threads = 1,
            Progress = options.Progress is { } progress ? new WorkersProgress(progress, () => search?.Memory ?? 0) : null,
            Engine = session => cluster.SkipLiveness || session.System.Description.Properties.Find(IsLiveness) is not { } property
                ? search = new(session, plan)
                : throw new ArgumentException($"{property.Name} is a property of whole runs, which a cluster cannot judge. "
                    + "Check it on one machine, or leave it inconclusive with --skip-liveness (SkipLiveness)."),
        });
        result.Workers = search?.Usage ?? [];
        return result;
    }

    static bool IsLiveness(SystemProperty property) => !Worker.Judges(property);

    sealed class WorkersProgress(IProgress<SearchProgress> inner, Func<long> memory) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => inner.Report(value with { Memory = memory() });
    }
}
