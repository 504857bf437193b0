using System.Threading.Channels;

namespace CpAgents.Distributed;

/// <summary>
/// The batches that have come to a shard. It has little room, which slows senders down, and it knows when a level is whole.
/// </summary>
sealed class Inbox(int shards, Action wake)
{
    public const int Room = 16;

    readonly Channel<Batch> waiting = Channel.CreateBounded<Batch>(Room);
    readonly HashSet<(int Sender, int Number)> taken = [];
    int level, finishedSenders;
    long announced;

    public bool IsCrowded => waiting.Reader.Count >= Room / 2;

    /// <summary>Whether every other shard has said how many batches it sends for this level, and each of those has been taken.</summary>
    public bool IsComplete => finishedSenders == shards - 1 && taken.Count == announced;

    /// <summary>Queues a batch from any thread, unless there is no room for it in time.</summary>
    public async Task<bool> Add(Batch batch, TimeSpan hold)
    {
        using var timeout = new CancellationTokenSource(hold);
        try
        {
            await waiting.Writer.WriteAsync(batch, timeout.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return false;
        }

        wake();
        return true;
    }

    public void Begin(int newLevel)
    {
        level = newLevel;
        finishedSenders = 0;
        announced = 0;
        taken.Clear();
    }

    /// <summary>
    /// The next batch that is no repeat, or null. None can be early, since no shard starts a level before all have ended the last.
    /// </summary>
    public Batch? Take()
    {
        while (waiting.Reader.TryRead(out Batch? batch))
        {
            if (batch.Level != level || !taken.Add((batch.Sender, batch.Number))) continue;
            if (batch.IsLast)
            {
                finishedSenders++;
                announced += batch.Number + 1;
            }

            return batch;
        }

        return null;
    }
}
