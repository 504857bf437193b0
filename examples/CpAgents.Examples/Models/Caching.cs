namespace CpAgents.Examples;

/// <summary>A write-back cache in front of a store, which together behave as a plain memory. Each write makes a new version.</summary>
[AgentSystem(Strategy = Strategy.Interleaved)]
public sealed partial class Caching
{
    readonly int addresses;
    readonly int writes;
    readonly Cache cache;
    readonly BackingStore store;

    /// <summary>Builds the cache and its store.</summary>
    /// <param name="addresses">How many addresses there are.</param>
    /// <param name="lines">How many of them fit in the cache.</param>
    /// <param name="writes">The search follows at most this many writes to each address.</param>
    /// <param name="writesBack">Whether an evicted line goes back to the store.</param>
    public Caching(int addresses = 3, int lines = 2, int writes = 2, bool writesBack = true)
    {
        if (addresses < 1 || lines < 1) throw new ArgumentException("There must be at least 1 address and 1 line.");
        this.addresses = addresses;
        this.writes = writes;
        cache = new Cache(addresses, lines, writesBack);
        store = new BackingStore(addresses);
        Connect(cache, store);
    }

    [Always]
    StepProperty IsAMemory => StepProperty.Refines(() => new PlainMemory(addresses, writes), memory => memory.Versions, VisibleVersions);

    [Always]
    StepProperty StoreNeverGoesBack =>
        StepProperty.Of(() => store.Versions, (before, after) => before.Zip(after).All(pair => pair.First <= pair.Second));

    /// <summary>Versions grow without end, so the search needs a bound.</summary>
    [Constraint]
    bool FewWrites => VisibleVersions().Max() <= writes;

    /// <summary>What a reader finds: the cache's version of an address if it has one, and else the store's.</summary>
    int[] VisibleVersions() => [.. store.Versions.Select((stored, address) => cache.VersionOf(address) ?? stored)];
}

/// <summary>Reads a line from the store.</summary>
public readonly record struct FetchLine(int Address);

/// <summary>The store's answer to a fetch.</summary>
public readonly record struct StoredLine(int Version);

/// <summary>Makes a new version at an address.</summary>
public readonly record struct WriteLine(int Address);

/// <summary>Takes a line out of the cache, with the version to write back, if any.</summary>
public readonly record struct EvictLine(int Address, int? Version);

/// <summary>Writes only to the lines that it holds, and makes room by evicting the one that was used least recently.</summary>
[Agent]
public sealed partial class Cache(int addresses, int lines, bool writesBack)
{
    [BoundedKeys(0, nameof(addresses))]
    readonly BoundedMap<int, int> versions = new(lines);

    [Bounded(0, nameof(addresses))]
    readonly BoundedList<int> byLastUse = new(lines);

    public int? VersionOf(int address) => versions.TryGetValue(address, out int version) ? version : null;

    [Proposes]
    void Decide(Proposals propose)
    {
        for (int address = 0; address < addresses; address++)
        {
            if (versions.ContainsKey(address)) propose.Add(new WriteLine(address));
            else if (!versions.IsFull) propose.Add(new FetchLine(address));
        }

        if (!versions.IsFull) return;
        int oldest = byLastUse[0];
        propose.Add(new EvictLine(oldest, writesBack ? versions[oldest] : null));
    }

    [Action]
    void Fetch(FetchLine fetch, StoredLine stored)
    {
        versions.Add(fetch.Address, stored.Version);
        byLastUse.Add(fetch.Address);
    }

    [Action]
    void Write(WriteLine write)
    {
        versions[write.Address]++;
        byLastUse.Remove(write.Address);
        byLastUse.Add(write.Address);
    }

    [Action]
    void Evict(EvictLine evict)
    {
        versions.Remove(evict.Address);
        byLastUse.Remove(evict.Address);
    }
}

/// <summary>Keeps the version of each address that it was last given.</summary>
[Agent]
public sealed partial class BackingStore(int addresses)
{
    public int[] Versions { get; } = new int[addresses];

    [Reacts] void Read(FetchLine fetch, out StoredLine stored) => stored = new StoredLine(Versions[fetch.Address]);

    [Reacts] void Keep(EvictLine evict) => Versions[evict.Address] = evict.Version ?? Versions[evict.Address];
}

/// <summary>The specification of <see cref="Caching"/>: each step is a write to one address.</summary>
[AgentSystem]
public sealed partial class PlainMemory(int addresses = 3, int writes = 2)
{
    readonly MemoryCells cells = new(addresses);

    public int[] Versions => cells.Versions;

    [Constraint]
    bool FewWrites => Versions.Max() <= writes;
}

/// <summary>A memory without a cache.</summary>
[Agent]
public sealed partial class MemoryCells(int addresses)
{
    public int[] Versions { get; } = new int[addresses];

    [Proposes]
    void Decide(Proposals propose)
    {
        for (int address = 0; address < Versions.Length; address++) propose.Add(new WriteLine(address));
    }

    [Action] void Write(WriteLine write) => Versions[write.Address]++;
}
