using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Expands a run of states of one level on all threads, and yields the new states in the very order in which one thread would
/// have found them. That order makes every count, verdict and trace the same on any number of threads.
/// </summary>
/// <remarks>
/// <see cref="Expand"/> hands out chunks, and only reads the table. <see cref="Settle"/> gives each thread the candidates of one
/// shard of the hashes, and marks the first of each kind. <see cref="Append"/> copies those to the list, each chunk to its place.
/// </remarks>
sealed class Block
{
    public const int MostStates = 1 << 13;

    const int MostChunkStates = 128;

    readonly SearchSession session;
    readonly StateList states;
    readonly DuplicateFilter[] filters;
    readonly WordSet[] distinct;
    readonly uint[][] firsts;
    readonly Action<int> expand, settle, append;
    readonly int words;
    Chunk[] chunks = [];
    StateTable? table;
    long room;
    int chunkCount, nextChunk, shards;

    public Block(SearchSession session, StateList states)
    {
        (this.session, this.states, words) = (session, states, states.Words);
        filters = Array.ConvertAll(session.Workers, _ => new DuplicateFilter(words, session.Workers.Length, session.Budget));
        distinct = Array.ConvertAll(session.Workers, _ => new WordSet(session.Budget));
        firsts = Array.ConvertAll(session.Workers, _ => Array.Empty<uint>());
        if (words == 1) (expand, settle, append) = (ExpandChunks<OneWord>, SettleShard<OneWord>, AppendChunks<OneWord>);
        else (expand, settle, append) = (ExpandChunks<ManyWords>, SettleShard<ManyWords>, AppendChunks<ManyWords>);
    }

    /// <summary>How many successors the last block had, repeats included.</summary>
    public long Successors { get; private set; }

    public ReadOnlySpan<Chunk> Chunks => chunks.AsSpan(0, chunkCount);

    /// <summary>
    /// Examines the states from <paramref name="start"/> up to <paramref name="end"/>. With no table, their successors are dropped.
    /// </summary>
    public void Expand(long start, long end, StateTable? known)
    {
        table = known;
        int size = (int)(end - start), threads = session.Workers.Length;

        // A handful of cheap states is not worth waking the other threads for.
        shards = size < 32 && (size < 2 || Successors < 1024) ? 1 : threads;
        int chunkSize = Math.Clamp(size / (shards * 8), shards == 1 ? 16 : 1, MostChunkStates);
        chunkCount = (size + chunkSize - 1) / chunkSize;
        session.Budget.Ensure(ref chunks, chunkCount);
        for (int i = 0; i < chunkCount; i++)
            chunks[i] = new() { Start = start + (i * chunkSize), End = Math.Min(end, start + ((i + 1) * chunkSize)) };
        for (int member = 0; member < shards; member++) filters[member].Begin(size, states[0]);
        Run(expand);
        Successors = 0;
        foreach (ref readonly Chunk chunk in Chunks) Successors += chunk.Successors;
    }

    /// <summary>Works out which candidates are new and where each goes, and returns how many there are.</summary>
    public long Settle()
    {
        int masks = 0;
        foreach (ref Chunk chunk in chunks.AsSpan(0, chunkCount))
        {
            chunk.FirstMask = masks;
            masks += chunk.Masks;
        }

        for (int shard = 0; shard < shards; shard++) session.Budget.Ensure(ref firsts[shard], masks);
        Run(settle);
        long next = states.Count;
        foreach (ref Chunk chunk in chunks.AsSpan(0, chunkCount))
        {
            chunk.FirstChild = next;
            for (int mask = chunk.FirstMask; mask < chunk.FirstMask + chunk.Masks; mask++)
            {
                for (int shard = 1; shard < shards; shard++) firsts[0][mask] |= firsts[shard][mask];
                next += BitOperations.PopCount(firsts[0][mask]);
            }
        }

        return next - states.Count;
    }

    /// <summary>Adds the new states to the list and the table until the list has <paramref name="total"/>. Both must have room.</summary>
    public void Append(StateTable target, long total)
    {
        (table, room) = (target, total);
        Run(append);
        states.Commit(total);
    }

    void Run(Action<int> job)
    {
        nextChunk = 0;
        if (shards == 1) job(0);
        else session.WorkerPool.Run(job);
    }

    void ExpandChunks<TWidth>(int member) where TWidth : struct, IWidth
    {
        for (int next; (next = Interlocked.Increment(ref nextChunk) - 1) < chunkCount;)
        {
            long number = chunks[next].Start;
            try
            {
                ExpandChunk<TWidth>(ref chunks[next], member, ref number);
            }
            catch (FaultException fault)
            {
                // The chunks before this one are in other hands and get finished, so the first fault is found whoever meets it.
                session.Workers[member].Faulted(fault, states[number], number);
                Volatile.Write(ref nextChunk, chunkCount);
                return;
            }
        }
    }

    void ExpandChunk<TWidth>(ref Chunk chunk, int member, ref long number) where TWidth : struct, IWidth
    {
        (Worker worker, DuplicateFilter filter, StateTable? known) = (session.Workers[member], filters[member], table);
        (StopSignal stop, Successors successors) = (session.Stop, worker.Tick.Successors);
        (int first, long end, long total) = (filter.Count, chunk.End, 0);
        for (; number < end; number++)
        {
            stop.ThrowIfRequested();
            StateRef state = states.At<TWidth>(number);
            worker.Examine<TWidth>(state, number);
            total += successors.Count;
            if (known is not null) filter.Take<TWidth>(state, successors, known);
        }

        if (known is not null) filter.Flush<TWidth>(known);
        (chunk.Member, chunk.FirstCandidate, chunk.Candidates, chunk.Successors) = (member, first, filter.Count - first, total);
    }

    [MethodImpl(Hot.Loop)]
    void SettleShard<TWidth>(int shard) where TWidth : struct, IWidth
    {
        (WordSet seen, uint[] masks, int width) = (distinct[shard], firsts[shard], TWidth.Of(words));
        seen.Clear(width);
        foreach (ref readonly Chunk chunk in Chunks)
        {
            DuplicateFilter filter = filters[chunk.Member];
            for (int mask = 0; mask < chunk.Masks; mask++)
            {
                int offset = mask * DuplicateFilter.Lanes, start = chunk.FirstCandidate + offset;
                uint mine = uint.MaxValue >> Math.Max(0, offset + DuplicateFilter.Lanes - chunk.Candidates), isFirst = 0;
                Vector256<byte> owners = Vector256.Create(filter.Owners, start);
                if (shards > 1) mine &= Vector256.Equals(owners, Vector256.Create((byte)shard)).ExtractMostSignificantBits();
                for (; mine != 0; mine &= mine - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(mine);
                    StateRef state = filter.At<TWidth>(start + lane);
                    if (seen.Add<TWidth>(state, state.Hash<TWidth>(width))) isFirst |= 1u << lane;
                }

                masks[chunk.FirstMask + mask] = isFirst;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    void AppendChunks<TWidth>(int member) where TWidth : struct, IWidth
    {
        foreach (ref readonly Chunk chunk in Chunks)
        {
            // Each member copies its own candidates, which are still in its cache.
            if (chunk.Member != member) continue;
            DuplicateFilter filter = filters[member];
            long next = chunk.FirstChild;
            for (int mask = 0; mask < chunk.Masks; mask++)
            {
                for (uint lanes = firsts[0][chunk.FirstMask + mask]; lanes != 0 && next < room; lanes &= lanes - 1)
                {
                    StateRef state = filter.At<TWidth>(chunk.FirstCandidate + (mask * DuplicateFilter.Lanes) + BitOperations.TrailingZeroCount(lanes));
                    state.CopyTo<TWidth>(states.At<TWidth>(next++), words);
                }
            }

            table!.AddRange(chunk.FirstChild, next, shards > 1);
        }
    }

    /// <summary>States that one thread expands in one go, and where their candidates lie in its filter.</summary>
    public struct Chunk
    {
        public long Start, End, FirstChild, Successors;
        public int Member, FirstCandidate, Candidates, FirstMask;

        public readonly int Masks => (Candidates + DuplicateFilter.Lanes - 1) / DuplicateFilter.Lanes;
    }
}
