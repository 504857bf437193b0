using System.Runtime.InteropServices;

namespace CpAgents.Distributed;

/// <summary>
/// Moves levels between the shards and a checkpoint's file. All states pass through this process, so the workers need no disk, and the
/// file does not depend on how many there are.
/// </summary>
sealed class StateTransfer(SearchSession session, Coordinator coordinator, LevelLedger ledger)
{
    readonly int words = session.System.Words, shards = coordinator.Shards;

    /// <summary>Gives the states of the unsaved levels below one, level by level. A message may span many small levels.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Fetch(int endLevel)
    {
        int stateBytes = words * sizeof(ulong);
        List<UnsavedLevel> levels = ledger.Unsaved[..(endLevel - ledger.Saved)];
        long[] next = [.. ledger.SavedShares];
        long[] ends = [.. next.Select((start, shard) => start + levels.Sum(level => level.Shares[shard]))];
        var fetched = new ReadOnlyMemory<byte>[shards];
        foreach (UnsavedLevel level in levels)
        {
            long[] bytesLeft = Array.ConvertAll(level.Shares, share => share * stateBytes);
            while (Array.Exists(bytesLeft, left => left > 0))
            {
                if (Enumerable.Range(0, shards).Any(shard => bytesLeft[shard] > 0 && fetched[shard].IsEmpty)) Refill(fetched, next, ends);
                for (int shard = 0; shard < shards; shard++)
                {
                    int taken = (int)Math.Min(bytesLeft[shard], fetched[shard].Length);
                    if (taken > 0) yield return fetched[shard][..taken];
                    fetched[shard] = fetched[shard][taken..];
                    bytesLeft[shard] -= taken;
                }
            }
        }
    }

    /// <summary>Gives each shard its states of the saved levels, but for the initial ones, and says how many each has got.</summary>
    public long[] Load(StateFile file)
    {
        int pieceStates = coordinator.BatchStates * shards;
        var piece = new ulong[(long)pieceStates * words];
        List<ulong>[] owned = [.. Enumerable.Range(0, shards).Select(_ => new List<ulong>())];
        List<int>[] levelEnds = [.. Enumerable.Range(0, shards).Select(_ => new List<int>())];
        var shares = new long[shards];
        long total = ledger.StartOf(ledger.Saved);
        int level = 1;
        for (long start = ledger.StartOf(1); start < total; start += pieceStates)
        {
            session.Report("loading the checkpoint", start, 0, level);
            int count = (int)Math.Min(pieceStates, total - start);
            file.Read(start, piece.AsSpan(0, count * words));
            for (int i = 0; i < count; i++)
            {
                ReadOnlySpan<ulong> state = piece.AsSpan(i * words, words);
                int owner = Router.ShardOf(new StateRef(state).Hash<ManyWords>(words), shards);
                owned[owner].AddRange(state);
                shares[owner]++;
                if (start + i + 1 < ledger.StartOf(level + 1)) continue;
                for (int shard = 0; shard < shards; shard++) levelEnds[shard].Add(owned[shard].Count);
                level++;
            }

            Send(owned, levelEnds);
        }

        return shares;
    }

    void Refill(ReadOnlyMemory<byte>[] fetched, long[] next, long[] ends)
    {
        int most = coordinator.BatchStates;
        int[] counts = [.. fetched.Select((left, shard) => left.IsEmpty ? (int)Math.Min(most, ends[shard] - next[shard]) : 0)];
        Reply[] replies = coordinator.RequireDone(coordinator.Give(shard => new FetchOrder(next[shard], counts[shard])));
        for (int shard = 0; shard < shards; shard++)
        {
            if (counts[shard] > 0) fetched[shard] = replies[shard].States;
            next[shard] += counts[shard];
        }
    }

    void Send(List<ulong>[] owned, List<int>[] levelEnds)
    {
        var orders = new LoadOrder[shards];
        for (int shard = 0; shard < shards; shard++)
        {
            orders[shard] = new(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(owned[shard])).ToArray(), [.. levelEnds[shard]]);
            owned[shard].Clear();
            levelEnds[shard].Clear();
        }

        session.Stop.ThrowIfRequested();
        coordinator.RequireDone(coordinator.Give(shard => orders[shard]));
    }
}
