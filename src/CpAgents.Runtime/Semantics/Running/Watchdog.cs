using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Runs work on a thread of its own while the calling thread keeps the time, passes on cancellation and reports progress. A thread
/// that is stuck in the model's code cannot be ended, so once a stop is due it is named and left behind.
/// </summary>
sealed class Watchdog(RunOptions options)
{
    const string Constructor = "The system's constructor";
    static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20), ReportEvery = TimeSpan.FromMilliseconds(200);
    static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    readonly long started = Stopwatch.GetTimestamp();
    readonly Lock gate = new();
    CodeSites[] watched = [];
    string[] violated = [];
    (string Phase, long States, long Queued, int Depth) progress = ("starting", 0, 0, 0);
    long constructing, constructed;

    public MemoryBudget Budget { get; } = new(options.MemoryLimit);

    public StopSignal Stop { get; } = new();

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>The code that did not return, such as <c>robots[0].Decide</c>, once <see cref="Run"/> has given up on it.</summary>
    public string? Stuck { get; private set; }

    public void Watch(CodeSites sites) => watched = [.. watched, sites];

    /// <summary>Runs a factory under watch.</summary>
    public SystemDescription Construct(Func<SystemBase> factory)
    {
        Volatile.Write(ref constructing, ++constructed);
        try
        {
            return SystemDescription.Of(factory);
        }
        finally
        {
            Volatile.Write(ref constructing, 0);
        }
    }

    public void Report(string phase, long states, long queued, int depth)
    {
        lock (gate) progress = (phase, states, queued, depth);
    }

    public void Announce(string property)
    {
        lock (gate)
        {
            if (Array.IndexOf(violated, property) < 0) violated = [.. violated, property];
        }
    }

    /// <summary>
    /// Runs the work and rethrows what it throws. Returns false if it is stuck after a stop was due, and was left behind.
    /// </summary>
    public bool Run(Action work)
    {
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        }, WorkerPool.StackBytes)
        { IsBackground = true, Name = "CpAgents search" };
        RequestStopIfDue();
        thread.Start();
        try
        {
            if (!Supervise(thread)) return false;
        }
        catch
        {
            // The caller's progress handler threw, and nobody will read the result.
            Stop.Request(StopReason.Cancelled);
            throw;
        }

        failure?.Throw();
        return true;
    }

    bool Supervise(Thread thread)
    {
        TimeSpan nextReport = Elapsed + ReportEvery;
        int announced = 0;
        Dictionary<int, (long Activity, TimeSpan Since)>? seen = null;
        while (!thread.Join(Poll))
        {
            RequestStopIfDue();
            if (Stop.Reason != StopReason.None && FindStuck(seen ??= []) is { } stuck)
            {
                Stuck ??= stuck;
                watched = [];
                constructing = 0;
                return false;
            }

            if (Elapsed < nextReport && violated.Length == announced) continue;
            (nextReport, announced) = (Elapsed + ReportEvery, violated.Length);
            options.Progress?.Report(Snapshot());
        }

        options.Progress?.Report(Snapshot());
        return true;
    }

    void RequestStopIfDue()
    {
        if (options.Cancellation.IsCancellationRequested) Stop.Request(StopReason.Cancelled);
        if (Elapsed >= options.Timeout) Stop.Request(StopReason.TimeLimit);
    }

    string? FindStuck(Dictionary<int, (long Activity, TimeSpan Since)> seen)
    {
        CodeSites[] all = watched;
        for (int i = -1; i < all.Length; i++)
        {
            long activity = i < 0 ? Volatile.Read(ref constructing) : all[i].Activity;
            if (activity == 0 || !seen.TryGetValue(i, out (long Activity, TimeSpan Since) last) || last.Activity != activity)
                seen[i] = (activity, Elapsed);
            else if (Elapsed - last.Since >= Patience)
                return i < 0 ? Constructor
                    : all[i].Running(activity) is var (agent, member) && agent is null ? member : $"{agent}.{member}";
        }

        return null;
    }

    SearchProgress Snapshot()
    {
        lock (gate)
        {
            return new()
            {
                Phase = progress.Phase,
                States = progress.States,
                Queued = progress.Queued,
                Depth = progress.Depth,
                Memory = Budget.Used,
                Elapsed = Elapsed,
                Violated = violated,
            };
        }
    }
}
