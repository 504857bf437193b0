using System.Diagnostics;

namespace CpAgents.Distributed;

/// <summary>Gives a worker to one search at a time, and takes it back from a search whose caller has gone.</summary>
sealed class WorkerService : IDisposable
{
    readonly Lock gate = new();
    readonly IReadOnlyList<ModelInfo> models;
    readonly Func<CheckOptions, CheckOptions> limit;
    readonly Timeouts timeouts;
    readonly Timer sweeper;
    volatile ShardRun? run;
    Guid ended;
    long lastHeard;

    /// <summary>Starts with no search.</summary>
    /// <param name="models">What the worker can search.</param>
    /// <param name="limit">Narrows a caller's options to what the worker may use.</param>
    /// <param name="timeouts">How long to wait for others.</param>
    public WorkerService(IReadOnlyList<ModelInfo> models, Func<CheckOptions, CheckOptions> limit, Timeouts timeouts)
    {
        this.models = models;
        this.limit = limit;
        this.timeouts = timeouts;
        sweeper = new(_ => EndIfSilentFor(timeouts.Lease), null, timeouts.Lease / 8, timeouts.Lease / 8);
    }

    public ShardRun? Current => run;

    public Task<Reply> Ask(Request request)
    {
        ShardRun? asked;
        lock (gate)
        {
            if (request.Order is OpenOrder open && request.Search != run?.Transport.Search && request.Search != ended)
            {
                bool mayStart = run is null || open.Attempt?.Replaces(run.Attempt) == true || IsSilentFor(timeouts.GiveWay);
                if (!mayStart) return Task.FromResult(new Reply(OrderStatus.Busy));
                End(next: new(request.Search, open, models, limit(open.Options.ToOptions()), timeouts));
            }

            asked = request.Search == run?.Transport.Search ? run : null;
            if (asked is not null) lastHeard = Stopwatch.GetTimestamp();
        }

        return asked?.Ask(request) ?? Task.FromResult(new Reply(OrderStatus.Failed, "was stopped, or has dropped this search"));
    }

    // States for a search that is gone may be dropped: its caller hears of that with its next request, and never gets the level.
    public Task<bool> Deliver(Batch batch)
    {
        Transport? transport = run?.Transport;
        return transport?.Search == batch.Search ? transport.Receive(batch) : Task.FromResult(true);
    }

    public long Close(Guid search)
    {
        lock (gate)
        {
            if (search == run?.Transport.Search) End();
        }

        using var process = Process.GetCurrentProcess();
        return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
    }

    public void Dispose()
    {
        sweeper.Dispose();
        EndIfSilentFor(TimeSpan.Zero);
    }

    void EndIfSilentFor(TimeSpan time)
    {
        lock (gate)
        {
            if (IsSilentFor(time)) End();
        }
    }

    bool IsSilentFor(TimeSpan time) => Stopwatch.GetElapsedTime(lastHeard) >= time;

    void End(ShardRun? next = null)
    {
        ended = run?.Transport.Search ?? ended;
        run?.Dispose();
        run = next;
    }
}
