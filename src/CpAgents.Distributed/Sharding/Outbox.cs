using System.Runtime.InteropServices;

namespace CpAgents.Distributed;

/// <summary>Gathers the states for one other shard into batches, and keeps a few of those in flight.</summary>
sealed class Outbox(Transport transport, Peer receiver, int batchWords, MemoryBudget budget)
{
    public const int Window = 4;

    readonly StateBuffer gathered = new(budget);
    int level, sent, inFlight;

    public void Begin(int newLevel)
    {
        level = newLevel;
        sent = 0;
    }

    /// <summary>Adds states, and sends each batch that they fill.</summary>
    /// <param name="states">Whole states.</param>
    /// <param name="meanwhile">What to do while the window is full. It must empty the inbox, or two shards could wait forever.</param>
    public void Add(ReadOnlySpan<ulong> states, Action meanwhile)
    {
        while (!states.IsEmpty)
        {
            int part = Math.Min(states.Length, batchWords - gathered.Length);
            gathered.Add(states[..part]);
            states = states[part..];
            if (gathered.Length == batchWords) Send(isLast: false, meanwhile);
        }
    }

    /// <summary>Sends what is left, even if that is nothing, as the last batch of the level.</summary>
    public void Finish(Action meanwhile) => Send(isLast: true, meanwhile);

    void Send(bool isLast, Action meanwhile)
    {
        while (Volatile.Read(ref inFlight) >= Window) meanwhile();
        byte[] states = MemoryMarshal.AsBytes(gathered.Words.Span).ToArray();
        var batch = new Batch(transport.Search, level, transport.Shard, sent, isLast, states);
        sent++;
        gathered.Clear();
        Interlocked.Increment(ref inFlight);
        _ = Deliver(batch);
    }

    async Task Deliver(Batch batch)
    {
        if (await transport.Send(receiver, batch).ConfigureAwait(false)) Interlocked.Decrement(ref inFlight);
        transport.Wake();
    }
}
