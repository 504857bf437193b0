namespace CpAgents.Engine.Exploration;

/// <summary>Where a search stood between two blocks. With the states below <see cref="States"/>, it can go on from there.</summary>
/// <remarks>The other fields are those of <see cref="SearchCursor"/>.</remarks>
record struct SearchMark
{
    public long InitialStates, States, Next, LevelEnd;

    public int Level, Depth, BlockSize;
}

/// <summary>Where a search stands. States are numbered in order of distance, so each level is a range of numbers.</summary>
sealed class SearchCursor
{
    /// <summary>How many states are initial. They have the lowest numbers.</summary>
    public long InitialStates { get; set; }

    /// <summary>The first state that is not examined yet.</summary>
    public long Next { get; set; }

    /// <summary>The distance of the states that are being examined.</summary>
    public int Level { get; set; }

    /// <summary>The first state past <see cref="Level"/>.</summary>
    public long LevelEnd { get; set; }

    /// <summary>The distance of the farthest state that is known to be new.</summary>
    public int Depth { get; set; }

    /// <summary>How many states the next block may have.</summary>
    public int BlockSize { get; set; } = 64;

    /// <summary>
    /// The limit that states were left out for. Past it none is added any more, but those that are there are still examined.
    /// </summary>
    public StopReason Cut { get; set; }

    /// <summary>Stands before the first of so many initial states.</summary>
    public void Start(long initialStates)
    {
        InitialStates = initialStates;
        LevelEnd = initialStates;
    }

    public void Restore(SearchMark mark)
    {
        InitialStates = mark.InitialStates;
        Next = mark.Next;
        Level = mark.Level;
        LevelEnd = mark.LevelEnd;
        Depth = mark.Depth;
        BlockSize = mark.BlockSize;
    }

    public SearchMark ToMark(long states) => new()
    {
        InitialStates = InitialStates,
        States = states,
        Next = Next,
        Level = Level,
        LevelEnd = LevelEnd,
        Depth = Depth,
        BlockSize = BlockSize,
    };
}
