using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>
/// Holds the segments of a <see cref="StateList"/> that are compressed, each as several <see cref="CompressedPage"/>s. Which ones those
/// are follows from their states alone: a segment is taken if that saves enough.
/// </summary>
sealed class CompressedSegments : IDisposable
{
    /// <summary>The size of the largest states of which enough fit in a page.</summary>
    public const int MostWords = MostPageWords / FewestPageStates;

    const int MostPageWords = 1 << 17, FewestPageStates = 16, MostSkipped = 15;

    // Reading a compressed state takes longer, which a smaller saving would not repay.
    const double MostKeptShare = 0.6;

    readonly MemoryBudget budget;
    readonly WorkerPool threads;
    readonly int words, pageShift, pagesPerSegment, pageWords;
    readonly long rowMask;
    readonly CompressedPage.Shape?[] shapes;
    readonly List<PageCompressor> compressors = [];

    // The pages lie end to end in slabs as large as a segment, which can thus be on huge pages.
    readonly List<NativeWords> slabs = [];
    CompressedPage[] pages = [];
    long slabUsed;
    int pause, leftToSkip;

    /// <param name="words">The size of a state.</param>
    /// <param name="segmentStates">How many states a segment has: a power of two.</param>
    /// <param name="budget">The limit on memory.</param>
    /// <param name="threads">They share out the pages of a segment.</param>
    public CompressedSegments(int words, long segmentStates, MemoryBudget budget, WorkerPool threads)
    {
        this.words = words;
        this.budget = budget;
        this.threads = threads;
        pageShift = BitOperations.Log2((ulong)PageStates(words, segmentStates));
        rowMask = (1L << pageShift) - 1;
        pagesPerSegment = (int)(segmentStates >> pageShift);
        pageWords = words << pageShift;
        shapes = new CompressedPage.Shape?[pagesPerSegment];
    }

    /// <summary>How many words fewer the pages take than their segments did.</summary>
    public long SavedWords { get; private set; }

    /// <summary>Whether states of this size, in segments of so many, may be worth compressing.</summary>
    public static bool Suits(int words, long segmentStates) =>
        words >= PageCompressor.FewestWords && PageStates(words, segmentStates) >= FewestPageStates;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long index) => pages[index >> pageShift].Prefetch(index & rowMask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(long index, StateRef state) => pages[index >> pageShift].Read(index & rowMask, state, words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(long index, StateRef state) => pages[index >> pageShift].Matches(index & rowMask, state, words);

    /// <summary>Takes in a copy of a full segment, or says that it stays as it is.</summary>
    /// <param name="number">The segment's place in its list.</param>
    /// <param name="segment">Its states.</param>
    /// <param name="scratch">An unused segment.</param>
    public bool TryAdd(int number, NativeWords segment, NativeWords scratch)
    {
        if (leftToSkip > 0)
        {
            leftToSkip--;
            return false;
        }

        long size = Compress(segment, scratch);
        bool isWorthIt = size <= segment.Length * MostKeptShare;

        // States that do not compress are tried ever more seldom, so that they cost next to no time.
        pause = isWorthIt ? 0 : Math.Min(MostSkipped, (2 * pause) + 1);
        leftToSkip = pause;
        if (!isWorthIt) return false;
        Keep(number, scratch);
        SavedWords += segment.Length - size;
        return true;
    }

    public void Dispose()
    {
        foreach (PageCompressor compressor in compressors) compressor.Dispose();
        foreach (NativeWords slab in slabs) slab.Dispose();
        pages = [];
    }

    static long PageStates(int words, long segmentStates) =>
        Math.Min(Math.Min(PageCompressor.MostStates, segmentStates), MostPageWords / words);

    /// <summary>Leaves each page at the same place in the scratch as its states have in the segment, and gives their size.</summary>
    long Compress(NativeWords segment, NativeWords scratch)
    {
        int shares = Math.Min(threads.Size, pagesPerSegment);
        while (compressors.Count < shares) compressors.Add(new(words, 1 << pageShift, budget));
        threads.ForEach(shares, (_, share) =>
        {
            for (int page = share; page < pagesPerSegment; page += shares)
                shapes[page] = compressors[share].TryCompress(segment.At(page * pageWords), scratch.At(page * pageWords));
        });

        long size = 0;
        foreach (CompressedPage.Shape? shape in shapes)
        {
            if (shape is null) return segment.Length;
            size += shape.Value.Words;
        }

        return size;
    }

    void Keep(int number, NativeWords scratch)
    {
        long firstPage = (long)number * pagesPerSegment;
        budget.Ensure(ref pages, firstPage + pagesPerSegment);
        for (int page = 0; page < pagesPerSegment; page++)
        {
            CompressedPage.Shape shape = shapes[page]!.Value;
            if (slabs.Count == 0 || slabUsed + shape.Words > scratch.Length)
            {
                slabs.Add(new(scratch.Length, budget));
                slabUsed = 0;
            }

            StateRef place = slabs[^1].At(slabUsed);
            scratch.At(page * pageWords).AsSpan(shape.Words).CopyTo(place.AsSpan(shape.Words));
            pages[firstPage + page] = new(place, shape);
            slabUsed += shape.Words;
        }
    }
}
