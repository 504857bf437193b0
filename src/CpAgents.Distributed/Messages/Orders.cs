namespace CpAgents.Distributed;

/// <summary>An order in its place in a search.</summary>
/// <param name="Search">The search.</param>
/// <param name="Number">Counts from 1. A worker runs each number once, however often it is asked.</param>
/// <param name="Order">What to do.</param>
/// <param name="Halt">Whether to break the order off.</param>
[GenerateSerializer, Immutable]
sealed record Request(Guid Search, long Number, Order Order, bool Halt);

/// <summary>Something that all workers do, and finish, before the next order.</summary>
[GenerateSerializer, Immutable]
abstract record Order;

/// <summary>Builds the model, sees that it is the caller's, and stores the shard's initial states as level 0.</summary>
[GenerateSerializer, Immutable]
sealed record OpenOrder(
    string Model, string[] Settings, SharedOptions Options, byte[] Fingerprint, Peer[] Peers, int Shard, Attempt? Attempt) : Order;

/// <summary>Which try this is of a check that goes on when it loses a worker. Each try is a search of its own to the workers.</summary>
[GenerateSerializer, Immutable]
sealed record Attempt(Guid Check, int Number)
{
    public bool Replaces(Attempt? other) => Check == other?.Check && Number > other.Number;
}

/// <summary>Hands out a range of the shard's states, which it numbers level by level.</summary>
[GenerateSerializer, Immutable]
sealed record FetchOrder(long Start, int Count) : Order;

/// <summary>Stores states of a checkpoint that the shard owns.</summary>
/// <param name="States">Packed states, end to end.</param>
/// <param name="LevelEnds">For each level that ends here, how many of these words come before its end.</param>
[GenerateSerializer, Immutable]
sealed record LoadOrder(byte[] States, int[] LevelEnds) : Order;

/// <summary>Examines a level, and exchanges its successors.</summary>
/// <param name="Level">The distance of the states to examine.</param>
/// <param name="Fate">What becomes of their successors.</param>
/// <param name="Decided">By property, and last for the deadlock: whether there is a witness already.</param>
/// <param name="Last">If only a part of the level is wanted, the greatest packed state of that part.</param>
/// <param name="HasWaitedTooLong">See <see cref="Findings.HasWaitedTooLong"/>.</param>
[GenerateSerializer, Immutable]
sealed record ExpandOrder(int Level, SuccessorFate Fate, bool[] Decided, ulong[]? Last, bool HasWaitedTooLong) : Order;

/// <summary>
/// Counts the states of a level that start with the first bytes of <paramref name="Prefix"/>, by the value of their next byte.
/// </summary>
[GenerateSerializer, Immutable]
sealed record HistogramOrder(int Level, ulong[] Prefix, int Bytes) : Order;

/// <summary>Finds the least state of a level that leads to <paramref name="Child"/>.</summary>
[GenerateSerializer, Immutable]
sealed record ParentOrder(int Level, ulong[] Child) : Order;

[GenerateSerializer]
enum SuccessorFate
{
    /// <summary>The new ones are the next level.</summary>
    Store,

    /// <summary>A limit is reached, and all that matters is whether any is new.</summary>
    Probe,

    /// <summary>A limit is passed already.</summary>
    Drop,
}

/// <summary>The options of a check that its workers need.</summary>
[GenerateSerializer, Immutable]
sealed record SharedOptions(
    int? Strategy, int? Best, int Order, bool? CheckDeadlock, bool RecheckEveryStep, bool Symmetry,
    bool FailFast, long? MaxStates, int? MaxDepth, int? Threads, long? MemoryLimit)
{
    public static SharedOptions Of(CheckOptions options) => new(
        (int?)options.Strategy, options.Best, (int)options.Order, options.CheckDeadlock, options.RecheckEveryStep, options.Symmetry,
        options.FailFast, options.MaxStates, options.MaxDepth, options.Threads, options.MemoryLimit);

    public CheckOptions ToOptions() => new()
    {
        Strategy = (Strategy?)Strategy,
        Best = Best,
        Order = (ActionOrder)Order,
        CheckDeadlock = CheckDeadlock,
        RecheckEveryStep = RecheckEveryStep,
        Symmetry = Symmetry,
        FailFast = FailFast,
        MaxStates = MaxStates,
        MaxDepth = MaxDepth,
        Threads = Threads,
        MemoryLimit = MemoryLimit,
    };
}
