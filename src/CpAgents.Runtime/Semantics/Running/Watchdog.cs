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
    static readonly TimeSpan StuckAfter = TimeSpan.FromSeconds(1);

    readonly long started = Stopwatch.GetTimestamp();
    readonly Lock gate = new();
    CodeSites[] watched = [];
    string[] violated = [];
    (string Phase, long States, long Queued, int Depth) progress = ("starting", 0, 0, 0);
    long constructing, constructed;
    TimeSpan graceEnd;

    public MemoryBudget Budget { get; } = new(options.MemoryLimit);

    public StopSignal Stop { get; } = new();

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>The code that did not return, such as <c>robots[0].Decide</c>, once <see cref="Run"/> has given up on it.</summary>
    public string? Stuck { get; private set; }

    public void Watch(CodeSites sites) => watched = [.. watched, sites];

    /// <summary>Runs a factory under watch.</summary>
    public SystemDescription Construct(Func<SystemBase> factory)
    {
        constructed++;
        Volatile.Write(ref constructing, constructed);
        try
        {
            return SystemDescription.Of(factory);
        }
        finally
        {
            Volatile.Write(ref constructing, 0);
        }
    }

    /// <summary>Notes how far the work is. Without a depth, the last one stays.</summary>
    public void Report(string phase, long states, long queued, int? depth)
    {
        lock (gate) progress = (phase, states, queued, depth ?? progress.Depth);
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
        var thread = new Thread(Work, WorkerPool.StackBytes) { IsBackground = true, Name = "CpAgents search" };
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

        void Work()
        {
            try
            {
                work();
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        }
    }

    /// <summary>Holds a stop back for a moment, so that work which has been stopped can make the most of what it has.</summary>
    /// <exception cref="StopException">The moment was not enough.</exception>
    public void RunWithGrace(TimeSpan grace, Action work)
    {
        lock (gate)
        {
            // A thread that was given up on must not touch the model again.
            if (Stuck is not null) return;
            graceEnd = Elapsed + grace;
            Stop.Reset();
        }

        try
        {
            work();
        }
        finally
        {
            lock (gate) graceEnd = TimeSpan.Zero;
            RequestStopIfDue();
        }
    }

    bool Supervise(Thread thread)
    {
        TimeSpan nextReport = Elapsed + ReportEvery;
        int announced = 0;
        Dictionary<int, (long Activity, TimeSpan Since)> seen = [];
        while (!thread.Join(Poll))
        {
            RequestStopIfDue();
            if (Stop.Reason != StopReason.None && FindStuck(seen) is { } stuck)
            {
                lock (gate) Stuck ??= stuck;
                watched = [];
                constructing = 0;
                return false;
            }

            if (Elapsed < nextReport && violated.Length == announced) continue;
            nextReport = Elapsed + ReportEvery;
            announced = violated.Length;
            options.Progress?.Report(Snapshot());
        }

        options.Progress?.Report(Snapshot());
        return true;
    }

    void RequestStopIfDue()
    {
        lock (gate)
        {
            if (Elapsed < graceEnd) return;
            if (options.Cancellation.IsCancellationRequested) Stop.Request(StopReason.Cancelled);
            if (Elapsed >= options.Timeout) Stop.Request(StopReason.TimeLimit);
        }
    }

    string? FindStuck(Dictionary<int, (long Activity, TimeSpan Since)> seen)
    {
        const int ConstructorKey = -1;
        if (HasStalled(ConstructorKey, Volatile.Read(ref constructing))) return Constructor;
        foreach ((int copy, CodeSites sites) in watched.Index())
        {
            long activity = sites.Activity;
            if (!HasStalled(copy, activity)) continue;
            (string? agent, string member) = sites.Running(activity);
            return agent is null ? member : $"{agent}.{member}";
        }

        return null;

        // An activity is 0 outside the model's code, and differs from call to call inside it.
        bool HasStalled(int key, long activity)
        {
            if (activity != 0 && seen.TryGetValue(key, out (long Activity, TimeSpan Since) last) && last.Activity == activity)
                return Elapsed - last.Since >= StuckAfter;
            seen[key] = (activity, Elapsed);
            return false;
        }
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
