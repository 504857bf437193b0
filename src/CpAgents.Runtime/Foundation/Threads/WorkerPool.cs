using System.Runtime.ExceptionServices;

namespace CpAgents.Engine.Foundation;

/// <summary>
/// A fixed number of threads that do one job together at a time. The caller is thread 0; the others start when first needed, and
/// spin briefly between jobs because the next one usually follows at once.
/// </summary>
sealed class WorkerPool(int size) : IDisposable
{
    /// <summary>Cliques are grown by recursion, one frame or two for each agent.</summary>
    public const int StackBytes = 64 << 20;

    readonly object gate = new();
    Thread[]? threads;
    Action<int>? job;
    ExceptionDispatchInfo? failure;
    long started, finished;
    int sleepers, nextItem;

    public int Size { get; } = size;

    /// <summary>Runs the job on every thread with the thread's number, waits for all, and rethrows what any of them threw.</summary>
    public void Run(Action<int> work)
    {
        job = work;
        if (Size > 1)
        {
            threads ??= [.. Enumerable.Range(1, Size - 1).Select(Start)];
            Advance(ref started);
        }

        Work(0);
        Await(ref finished, started * (Size - 1));
        Interlocked.Exchange(ref failure, null)?.Throw();
    }

    /// <summary>Runs the job for each item from 0 up to <paramref name="count"/>. A thread gets its items in rising order.</summary>
    /// <param name="count">How many items there are.</param>
    /// <param name="work">Takes the thread's number and the item's.</param>
    public void ForEach(int count, Action<int, int> work)
    {
        nextItem = 0;
        Run(thread =>
        {
            for (int item = TakeItem(); item < count; item = TakeItem()) work(thread, item);
        });
    }

    public void Dispose()
    {
        job = null;
        Advance(ref started);
    }

    int TakeItem() => Interlocked.Increment(ref nextItem) - 1;

    Thread Start(int number)
    {
        var thread = new Thread(() => Serve(number), StackBytes) { IsBackground = true, Name = "CpAgents worker" };
        thread.Start();
        return thread;
    }

    void Serve(int thread)
    {
        for (long round = 1; ; round++)
        {
            Await(ref started, round);
            if (job is null) return;
            Work(thread);
            Advance(ref finished);
        }
    }

    void Work(int thread)
    {
        try
        {
            job!(thread);
        }
        catch (Exception thrown)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(thrown), null);
        }
    }

    void Advance(ref long counter)
    {
        Interlocked.Increment(ref counter);
        if (Volatile.Read(ref sleepers) == 0) return;
        lock (gate) Monitor.PulseAll(gate);
    }

    void Await(ref long counter, long wanted)
    {
        for (int spins = 0; spins < 400; spins++)
        {
            if (Volatile.Read(ref counter) >= wanted) return;
            Thread.SpinWait(10);
            if ((spins & 15) == 15) Thread.Yield();
        }

        lock (gate)
        {
            Interlocked.Increment(ref sleepers);
            while (Volatile.Read(ref counter) < wanted) Monitor.Wait(gate);
            Interlocked.Decrement(ref sleepers);
        }
    }
}
