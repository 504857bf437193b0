namespace CpAgents.Distributed;

[GenerateSerializer]
enum OrderStatus
{
    Working,
    Done,

    /// <summary>The order was broken off, as asked.</summary>
    Halted,

    /// <summary>The worker is full. If more memory would not help, the message says so.</summary>
    OutOfMemory,

    /// <summary>The model is faulty outside the examination of a state.</summary>
    Faulted,

    /// <summary>The model's code, which the message names, does not return.</summary>
    Stuck,

    /// <summary>The worker serves another search.</summary>
    Busy,

    /// <summary>The search cannot be done as asked. The message is a sentence.</summary>
    Refused,

    /// <summary>The worker cannot go on. The message follows the worker's name in a sentence.</summary>
    Failed,
}

/// <summary>How a worker's order stands, and what came of it.</summary>
[GenerateSerializer, Immutable]
sealed record Reply(OrderStatus Status, string? Message = null)
{
    [Id(0)]
    public ShardFigures? Figures { get; init; }

    [Id(1)]
    public LevelReport? Level { get; init; }

    [Id(2)]
    public long[]? Histogram { get; init; }

    [Id(3)]
    public ulong[]? Parent { get; init; }

    [Id(4)]
    public FaultReport? Fault { get; init; }

    [Id(5)]
    public byte[]? States { get; init; }
}

/// <summary>A shard's figures at one moment.</summary>
[GenerateSerializer, Immutable]
sealed record ShardFigures(int Threads, long States, long Queued, long Memory, long MemoryLimit, long BytesSent);

/// <summary>What a shard found in one level.</summary>
/// <param name="NewStates">Its share of the next level. For a probe, only whether that is more than 0.</param>
/// <param name="Witnesses">By property, and last for the deadlock: the least state that decides it.</param>
/// <param name="IsDeadlockUndecided">See <see cref="Findings.IsDeadlockUndecided"/>.</param>
/// <param name="Covered">By site: what ran so far.</param>
/// <param name="LongWait">The least state from which a wait was followed far in vain.</param>
/// <param name="SymmetryNotes">See <see cref="Reduction.Notes"/>.</param>
[GenerateSerializer, Immutable]
sealed record LevelReport(
    long NewStates, ulong[]?[] Witnesses, bool IsDeadlockUndecided, bool[] Covered, LongWaitReport? LongWait, string[] SymmetryNotes);

/// <summary>A <see cref="LongWait"/> of a level, whose states have no numbers.</summary>
[GenerateSerializer, Immutable]
sealed record LongWaitReport(ulong[] State, bool IsDeadlock)
{
    public static LongWaitReport? Least(IEnumerable<LongWaitReport?> waits) => PackedOrder.Least(waits, wait => wait.State);
}

/// <summary>A <see cref="FaultException"/> without the model's own exception, which need not be serializable.</summary>
[GenerateSerializer, Immutable]
sealed record FaultReport(string? Agent, string? Member, string Message, string? Value, string? During, ulong[]? State)
{
    public static FaultReport Of(FaultException fault, ulong[]? state) =>
        new(fault.Agent, fault.Member, fault.Message, fault.Value, fault.During, state);

    public static FaultReport? Least(IEnumerable<FaultReport?> faults) => PackedOrder.Least(faults, fault => fault.State);

    public FaultException ToException()
    {
        // The message starts with the agent and the member, which the exception puts in front again.
        int subject = string.Join('.', new[] { Agent, Member }.OfType<string>()).Length;
        return new(Agent, Member, Message[subject..].TrimStart()) { Value = Value, During = During };
    }
}
