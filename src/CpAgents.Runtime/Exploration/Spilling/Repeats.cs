using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// Which of the candidates in memory are on disk already. One pass over the file finds out: a Bloom filter of the candidates turns
/// most stored states away, and the rest are compared exactly.
/// </summary>
sealed class Repeats : IDisposable
{
    /// <summary>The memory that this takes for each candidate.</summary>
    public const double BytesEach = 2;

    const int FilterBitsEach = 14, Batch = 1024;

    readonly NativeWords memory;
    readonly long first, count, bitWords, filterWords;
    readonly int words;

    /// <summary>Starts with no repeat among the states of a list from <paramref name="first"/> on.</summary>
    public Repeats(StateList candidates, long first, MemoryBudget budget)
    {
        this.first = first;
        count = candidates.Count - first;
        words = candidates.Words;
        bitWords = (count / 64) + 1;
        filterWords = (count * FilterBitsEach / 64) + 1;

        // A bit for each candidate, then for each word of those how many bits before it are set, then the filter.
        memory = new((2 * bitWords) + filterWords, budget);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(long place) => (memory.At((place - first) >> 6)[0] >> (int)(place - first) & 1) != 0;

    /// <summary>How many of the first <paramref name="candidates"/> candidates are new.</summary>
    public long NewAmong(long candidates)
    {
        long word = candidates >> 6;
        long inEarlierWords = (long)memory.At(bitWords + word)[0];
        int inThisWord = BitOperations.PopCount(memory.At(word)[0] & ((1UL << (int)candidates) - 1));
        return candidates - inEarlierWords - inThisWord;
    }

    /// <summary>Reads the whole file, on all threads, and marks the candidates that it holds.</summary>
    public void Find(StateSet window, StateFile file, SearchSession session)
    {
        if (words == 1) Find<OneWord>(window, file, session);
        else Find<ManyWords>(window, file, session);
        ulong before = 0;
        for (long word = 0; word < bitWords; word++)
        {
            memory.At(bitWords + word)[0] = before;
            before += (ulong)BitOperations.PopCount(memory.At(word)[0]);
        }
    }

    public void Dispose() => memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong BitsOf(ulong hash) => (1UL << (int)(hash >> 14)) | (1UL << (int)(hash >> 20)) | (1UL << (int)(hash >> 26));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static nint WordOf(ulong hash, long filterWords) => (nint)((hash >> 32) * (ulong)filterWords >> 32);

    void Find<TWidth>(StateSet window, StateFile file, SearchSession session) where TWidth : struct, IWidth
    {
        StateTable table = window.Index(TableGrowth.MostLoad);
        FillFilter<TWidth>(window.List);
        int length = (int)Math.Min(file.Piece, file.Count) * words;
        long next = 0;
        if (file.Count <= file.Piece) Scan(0);
        else session.WorkerPool.Run(Scan);

        long TakePiece() => Interlocked.Add(ref next, file.Piece) - file.Piece;

        void Scan(int thread)
        {
            using var buffer = new NativeWords(length, session.Budget);
            for (long start = TakePiece(); start < file.Count; start = TakePiece())
            {
                window.Stop.ThrowIfRequested();
                int size = (int)Math.Min(file.Piece, file.Count - start);
                file.Read(start, buffer.At(0).AsSpan(size * words));
                for (int at = 0; at < size; at += Batch) Compare<TWidth>(buffer.At((long)at * words), Math.Min(Batch, size - at), table);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    void FillFilter<TWidth>(StateList candidates) where TWidth : struct, IWidth
    {
        StateRef filter = memory.At(2 * bitWords);
        for (long place = first; place < first + count; place++)
        {
            ulong hash = candidates.At<TWidth>(place).Hash<TWidth>(words);
            filter[WordOf(hash, filterWords)] |= BitsOf(hash);
        }
    }

    [MethodImpl(Hot.Loop)]
    void Compare<TWidth>(StateRef stored, int size, StateTable table) where TWidth : struct, IWidth
    {
        const int Ahead = 32;
        Span<ulong> hashes = stackalloc ulong[Batch];
        Span<short> suspects = stackalloc short[Batch];
        StateRef filter = memory.At(2 * bitWords), hash = new(hashes);
        int width = TWidth.Of(words), found = 0;
        long span = filterWords;
        for (nint i = 0; i < size; i++) hash[i] = stored.Skip(i * width).Hash<TWidth>(width);
        for (int i = 0; i < size; i++)
        {
            NativeWords.Prefetch(filter.Skip(WordOf(hash[(i + Ahead) & (Batch - 1)], span)));
            suspects[found] = (short)i;
            found += (BitsOf(hash[i]) & ~filter[WordOf(hash[i], span)]) == 0 ? 1 : 0;
        }

        foreach (short i in suspects[..found]) table.Prefetch(hash[i]);
        foreach (short i in suspects[..found]) table.PrefetchMatch<TWidth>(hash[i]);
        foreach (short i in suspects[..found])
        {
            long candidate = table.Find<TWidth>(stored.Skip(i * width), hash[i]) - first;
            if (candidate >= 0) Interlocked.Or(ref memory.At(candidate >> 6)[0], 1UL << (int)candidate);
        }
    }
}
