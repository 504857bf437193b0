namespace CpAgents.Distributed;

/// <summary>A level that no checkpoint has yet.</summary>
/// <param name="Order">The order that found it, or null for the initial states.</param>
/// <param name="Shares">How many of its states each shard has.</param>
sealed record UnsavedLevel(ExpandOrder? Order, long[] Shares);

/// <summary>
/// Which levels the workers hold, and how each can be had again: the first ones from the checkpoint, and the rest by their orders.
/// </summary>
sealed class LevelLedger
{
    readonly List<long> starts = [0];

    /// <summary>How many levels are whole.</summary>
    public int Count => starts.Count - 1;

    /// <summary>How many of those are in the checkpoint.</summary>
    public int Saved => Count - Unsaved.Count;

    public List<UnsavedLevel> Unsaved { get; } = [];

    /// <summary>By shard: how many of its states are in the checkpoint. They come first in its list.</summary>
    public long[] SavedShares { get; set; } = [];

    /// <summary>How many states the levels before one have.</summary>
    public long StartOf(int level) => starts[level];

    public long SizeOf(int level) => starts[level + 1] - starts[level];

    /// <summary>How many levels the first so many states make up.</summary>
    public int LevelsIn(long states) => starts.BinarySearch(states);

    /// <summary>Adds a level of the checkpoint that is resumed.</summary>
    public void AddSaved(long end) => starts.Add(end);

    public void Add(UnsavedLevel level)
    {
        starts.Add(starts[^1] + level.Shares.Sum());
        Unsaved.Add(level);
    }

    /// <summary>Notes that the checkpoint now has so many levels.</summary>
    public void MarkSaved(int levels)
    {
        int added = levels - Saved;
        foreach (UnsavedLevel level in Unsaved.Take(added))
        {
            for (int shard = 0; shard < SavedShares.Length; shard++) SavedShares[shard] += level.Shares[shard];
        }

        Unsaved.RemoveRange(0, added);
    }
}
