namespace CpAgents.Distributed;

/// <summary>A shard's side of the traffic between shards. It is the only part of a shard that Orleans' threads touch.</summary>
sealed class Transport
{
    readonly Timeouts timeouts;
    readonly CancellationToken closed;
    readonly object signal = new();
    volatile string? failure;
    long bytesSent;
    bool isSignalled;

    public Transport(Guid search, OpenOrder order, Timeouts timeouts, CancellationToken closed)
    {
        Search = search;
        Shard = order.Shard;
        Peers = order.Peers;
        this.timeouts = timeouts;
        this.closed = closed;
        Inbox = new(Peers.Length, Wake);
    }

    public Guid Search { get; }

    public int Shard { get; }

    public Peer[] Peers { get; }

    public Inbox Inbox { get; }

    public long BytesSent => Volatile.Read(ref bytesSent);

    /// <summary>Why a batch could not be delivered, to follow this worker's name in a sentence.</summary>
    public string? Failure => failure;

    public Task<bool> Receive(Batch batch) => Inbox.Add(batch, timeouts.SendAgain / 2);

    /// <summary>Sends a batch until it is taken, and says whether it was.</summary>
    public async Task<bool> Send(Peer receiver, Batch batch)
    {
        try
        {
            while (!await timeouts.Retry(Deliver, timeouts.SendAgain, closed).ConfigureAwait(false))
                closed.ThrowIfCancellationRequested();
            return true;
        }
        catch (IOException lost)
        {
            failure ??= $"lost the worker at {receiver.Address}: {lost.Message}";
            return false;
        }
        catch (OperationCanceledException)
        {
            return false;
        }

        Task<bool> Deliver()
        {
            Interlocked.Add(ref bytesSent, batch.States.Length);
            return receiver.Service.Deliver(batch);
        }
    }

    public void Wake()
    {
        lock (signal)
        {
            isSignalled = true;
            Monitor.Pulse(signal);
        }
    }

    /// <summary>Sleeps until a batch has come or gone, or the order is halted.</summary>
    public void Wait()
    {
        lock (signal)
        {
            while (!isSignalled) Monitor.Wait(signal);
            isSignalled = false;
        }
    }
}
