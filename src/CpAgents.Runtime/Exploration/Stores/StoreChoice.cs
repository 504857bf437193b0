namespace CpAgents.Engine.Exploration;

/// <summary>What an analysis may need of a search, beyond a visit to every state.</summary>
[Flags]
enum SearchAbilities
{
    None = 0,

    /// <summary>All states stay in a <see cref="MemoryStore"/>, so that a graph can be built over them.</summary>
    WholeGraph = 1,

    /// <summary>Each state stands for itself, and not for all its permutations.</summary>
    NoSymmetry = 2,
}

/// <summary>What an analysis needs of a search, and the property that needs it.</summary>
sealed record SearchNeed(SearchAbilities Abilities, string Property);

/// <summary>A kind of store that a search may use.</summary>
/// <param name="Create">Makes the store. That does no work yet.</param>
/// <param name="Abilities">What the store offers. Symmetry is an option of every store, and is not counted here.</param>
/// <param name="Refusal">
/// Says why the store cannot serve a property, given its name. Null lets the search run, and leaves the property inconclusive.
/// </param>
sealed record StoreChoice(Func<SearchSession, StateStore> Create, SearchAbilities Abilities, Func<string, string>? Refusal)
{
    static readonly StoreChoice Memory = new(session => new MemoryStore(session), SearchAbilities.WholeGraph, Refusal: null);

    static readonly StoreChoice Disk = new(session => new DiskStore(session), SearchAbilities.None,
        property => $"Spilling to disk cannot judge {property}, which needs the whole graph of states in memory. "
            + "Search without spilling, or remove that property.");

    /// <summary>The store that the options ask for.</summary>
    /// <exception cref="ArgumentException">A search with these options cannot meet the need.</exception>
    public static StoreChoice For(CheckOptions options, SearchNeed? need)
    {
        StoreChoice choice = options.Engine ?? (options.SpillDirectory is null ? Memory : Disk);
        if (need is null) return choice;
        if (options.Symmetry && need.Abilities.HasFlag(SearchAbilities.NoSymmetry))
        {
            throw new ArgumentException($"Symmetry cannot judge {need.Property}, because swapping agents can hide or invent a cycle. "
                + "Search without symmetry, or remove that property.");
        }

        if (!choice.Meets(need) && choice.Refusal is not null) throw new ArgumentException(choice.Refusal(need.Property));
        return choice;
    }

    /// <summary>Whether a search that ran out of memory could be run on disk instead.</summary>
    public static bool CouldSpill(CheckOptions options, SearchNeed? need) =>
        options is { Engine: null, SpillDirectory: null } && (need is null || Disk.Meets(need));

    bool Meets(SearchNeed need) => (Abilities | SearchAbilities.NoSymmetry).HasFlag(need.Abilities);
}
