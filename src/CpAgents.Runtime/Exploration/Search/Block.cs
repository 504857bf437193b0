using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Adds a block of successors to a list of states on all threads, in the very order in which one thread would have found them. That
/// order makes every count, verdict and trace the same on any number of threads.
/// </summary>
/// <remarks>
/// There are three phases. <see cref="Expand"/> or <see cref="Receive"/> hands out chunks, and only reads the table.
/// <see cref="Settle"/> gives each thread the candidates whose hashes it owns, and marks the first of each kind.
/// <see cref="Append"/> copies those to the list, each chunk to its place.
/// </remarks>
sealed class Block
{
    public const int MostStates = 1 << 13;

    const int MostChunkStates = 128;

    // Small arrays lie side by side, and two threads must not write to one cache line.
    const int PaddingWords = 8;
    const int Lanes = DuplicateFilter.Lanes;

    readonly SearchSession session;
    readonly StateList states;
    readonly DuplicateFilter[] filters;
    readonly WordSet[] distinct;
    readonly CandidateSet[] distinctWide;

    // By thread: a bit for each candidate that it found to be the first of its kind. Settling gathers them all in those of thread 0.
    readonly uint[][] firsts;

    // By thread: room for the state that it examines, if that is compressed in the list.
    readonly ulong[][] sources;
    readonly Action<int> expand, receive, settle, append;
    readonly int words;
    Chunk[] chunks = [];
    List<ReadOnlyMemory<ulong>> received = [];
    StateTable? table;
    long room;
    int chunkCount, nextChunk, activeThreads;

    public Block(SearchSession session, StateList states)
    {
        this.session = session;
        this.states = states;
        words = states.Words;
        filters = Array.ConvertAll(session.Workers, _ => new DuplicateFilter(words, session.Workers.Length, session.Budget));
        distinct = Array.ConvertAll(session.Workers, _ => new WordSet(session.Budget));
        distinctWide = Array.ConvertAll(session.Workers, _ => new CandidateSet(filters, words, session.Budget));
        firsts = Array.ConvertAll(session.Workers, _ => Array.Empty<uint>());
        sources = Array.ConvertAll(session.Workers, _ => new ulong[words + PaddingWords]);
        expand = words == 1 ? ExpandChunks<OneWord> : ExpandChunks<ManyWords>;
        receive = words == 1 ? ReceiveChunks<OneWord> : ReceiveChunks<ManyWords>;
        settle = words == 1 ? SettleShare<OneWord> : SettleShare<ManyWords>;
        append = words == 1 ? AppendChunks<OneWord> : AppendChunks<ManyWords>;
    }

    /// <summary>How many successors the last expanded block had, repeats included.</summary>
    public long Successors { get; private set; }

    public ReadOnlySpan<Chunk> Chunks => chunks.AsSpan(0, chunkCount);

    /// <summary>
    /// Examines the states from <paramref name="start"/> up to <paramref name="end"/>. With no table, their successors are dropped.
    /// </summary>
    public void Expand(long start, long end, StateTable? known)
    {
        // A handful of cheap states is not worth waking the other threads for.
        int size = (int)(end - start);
        bool isSmall = size < 2 || (size < 32 && Successors < 1024);
        int threads = isSmall ? 1 : filters.Length;
        int chunkSize = Math.Clamp(size / (threads * 8), threads == 1 ? 16 : 1, MostChunkStates);
        Begin((size + chunkSize - 1) / chunkSize, threads, known);
        for (int i = 0; i < chunkCount; i++)
            chunks[i] = new() { Start = start + (i * chunkSize), End = Math.Min(end, start + ((i + 1) * chunkSize)) };
        ReadOnlySpan<ulong> stored = states.Read<ManyWords>(0, sources[0]).AsSpan(words);
        for (int thread = 0; thread < threads; thread++) filters[thread].FitCache(size, stored);
        Run(expand);
        Successors = 0;
        foreach (ref readonly Chunk chunk in Chunks) Successors += chunk.Successors;
    }

    /// <summary>Takes successors that were found elsewhere. Each piece holds states end to end, and is one chunk.</summary>
    public void Receive(List<ReadOnlyMemory<ulong>> pieces, StateTable known)
    {
        received = pieces;
        Begin(pieces.Count, pieces.Count == 1 ? 1 : filters.Length, known);
        Run(receive);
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

        for (int thread = 0; thread < activeThreads; thread++) session.Budget.Ensure(ref firsts[thread], masks);
        Run(settle);
        long next = states.Count;
        foreach (ref Chunk chunk in chunks.AsSpan(0, chunkCount))
        {
            chunk.FirstChild = next;
            for (int mask = chunk.FirstMask; mask < chunk.FirstMask + chunk.Masks; mask++)
            {
                for (int thread = 1; thread < activeThreads; thread++) firsts[0][mask] |= firsts[thread][mask];
                next += BitOperations.PopCount(firsts[0][mask]);
            }
        }

        return next - states.Count;
    }

    /// <summary>Adds the new states to the list and the table until the list has <paramref name="total"/>. Both must have room.</summary>
    public void Append(StateTable target, long total)
    {
        table = target;
        room = total;
        Run(append);
        states.Commit(total);
    }

    void Begin(int count, int threads, StateTable? known)
    {
        session.Budget.Ensure(ref chunks, count);
        chunkCount = count;
        activeThreads = threads;
        table = known;
        for (int thread = 0; thread < threads; thread++) filters[thread].Clear();
    }

    void Run(Action<int> job)
    {
        nextChunk = 0;
        if (activeThreads == 1) job(0);
        else session.WorkerPool.Run(job);
    }

    int TakeChunk() => Interlocked.Increment(ref nextChunk) - 1;

    void ExpandChunks<TWidth>(int thread) where TWidth : struct, IWidth
    {
        for (int next = TakeChunk(); next < chunkCount; next = TakeChunk())
        {
            long number = chunks[next].Start;
            try
            {
                ExpandChunk<TWidth>(ref chunks[next], thread, ref number);
            }
            catch (FaultException fault)
            {
                // The chunks before this one are in other hands and get finished, so the first fault is found whoever meets it.
                session.Workers[thread].Faulted(fault, states[number], number);
                Volatile.Write(ref nextChunk, chunkCount);
                return;
            }
        }
    }

    void ExpandChunk<TWidth>(ref Chunk chunk, int thread, ref long number) where TWidth : struct, IWidth
    {
        Worker worker = session.Workers[thread];
        Successors successors = worker.Tick.Successors;
        DuplicateFilter filter = filters[thread];
        StateTable? known = table;
        StopSignal stop = session.Stop;
        Span<ulong> source = sources[thread];
        int first = filter.Count;
        long total = 0;
        for (long end = chunk.End; number < end; number++)
        {
            stop.ThrowIfRequested();
            StateRef state = states.Read<TWidth>(number, source);
            worker.Examine<TWidth>(state, number);
            total += successors.Count;
            if (known is not null) filter.Take<TWidth>(state, successors, known);
        }

        if (known is not null) filter.Flush<TWidth>(known);
        chunk.Successors = total;
        chunk.SetCandidates(thread, first, filter.Count);
    }

    void ReceiveChunks<TWidth>(int thread) where TWidth : struct, IWidth
    {
        DuplicateFilter filter = filters[thread];
        for (int next = TakeChunk(); next < chunkCount; next = TakeChunk())
        {
            int first = filter.Count;
            filter.TakeAll<TWidth>(received[next].Span, table!);
            chunks[next].SetCandidates(thread, first, filter.Count);
        }
    }

    [MethodImpl(Hot.Loop)]
    void SettleShare<TWidth>(int thread) where TWidth : struct, IWidth
    {
        WordSet seen = distinct[thread];
        CandidateSet seenWide = distinctWide[thread];
        uint[] masks = firsts[thread];
        bool isWide = typeof(TWidth) != typeof(OneWord);
        if (isWide) seenWide.Clear(CandidatesOwnedBy(thread));
        else seen.Clear(1);
        foreach (ref readonly Chunk chunk in Chunks)
        {
            DuplicateFilter filter = filters[chunk.Thread];
            for (int mask = 0; mask < chunk.Masks; mask++)
            {
                int start = chunk.FirstCandidate + (mask * Lanes);
                int lanesPastEnd = Math.Max(0, ((mask + 1) * Lanes) - chunk.Candidates);
                uint mine = uint.MaxValue >> lanesPastEnd;
                Vector256<byte> owners = Vector256.Create(filter.Owners, start);
                if (activeThreads > 1) mine &= Vector256.Equals(owners, Vector256.Create((byte)thread)).ExtractMostSignificantBits();
                uint isFirst = 0;
                for (; mine != 0; mine &= mine - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(mine);
                    StateRef state = filter.At<TWidth>(start + lane);
                    bool isNew = isWide ? seenWide.Add(chunk.Thread, start + lane) : seen.Add<TWidth>(state, state.Hash<TWidth>(1));
                    if (isNew) isFirst |= 1u << lane;
                }

                masks[chunk.FirstMask + mask] = isFirst;
            }
        }
    }

    long CandidatesOwnedBy(int thread)
    {
        if (activeThreads == 1) return filters[0].Count;
        long owned = 0;
        foreach (DuplicateFilter filter in filters) owned += filter.Owners.AsSpan(0, filter.Count).Count((byte)thread);
        return owned;
    }

    [MethodImpl(Hot.Loop)]
    void AppendChunks<TWidth>(int thread) where TWidth : struct, IWidth
    {
        DuplicateFilter filter = filters[thread];
        foreach (ref readonly Chunk chunk in Chunks)
        {
            // Each thread copies its own candidates, which are still in its cache.
            if (chunk.Thread != thread) continue;
            long next = chunk.FirstChild;
            for (int mask = 0; mask < chunk.Masks; mask++)
            {
                int start = chunk.FirstCandidate + (mask * Lanes);
                for (uint lanes = firsts[0][chunk.FirstMask + mask]; lanes != 0 && next < room; lanes &= lanes - 1)
                {
                    StateRef state = filter.At<TWidth>(start + BitOperations.TrailingZeroCount(lanes));
                    state.CopyTo<TWidth>(states.At<TWidth>(next), words);
                    next++;
                }
            }

            table!.AddRange(chunk.FirstChild, next, concurrently: activeThreads > 1);
        }
    }

    /// <summary>The work that one thread does in one go, and where its candidates lie in that thread's filter.</summary>
    public struct Chunk
    {
        public long Start, End, FirstChild, Successors;
        public int Thread, FirstCandidate, Candidates, FirstMask;

        public readonly int Masks => (Candidates + Lanes - 1) / Lanes;

        public void SetCandidates(int thread, int start, int end)
        {
            Thread = thread;
            FirstCandidate = start;
            Candidates = end - start;
        }
    }
}
