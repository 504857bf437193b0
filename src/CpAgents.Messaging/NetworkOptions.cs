namespace CpAgents.Messaging;

/// <summary>What a network does with a message for which it has no room.</summary>
public enum WhenFull
{
    /// <summary>Ends the search with a fault, since the model needs a larger capacity.</summary>
    Fault,

    /// <summary>Refuses the whole step that sends it, so that the sender waits for room.</summary>
    Block,

    /// <summary>Drops the new message, as a full buffer does.</summary>
    Drop,
}

/// <summary>How a network behaves. By default it delivers each message exactly once, in any order, and nothing fails.</summary>
public sealed record NetworkOptions
{
    /// <summary>How many messages can be in flight in all.</summary>
    public required int Capacity { get; init; }

    /// <summary>How many of them can be on their way from one node to another. By default, all.</summary>
    public int? LinkCapacity { get; init; }

    /// <summary>What happens to a message that exceeds either capacity.</summary>
    public WhenFull WhenFull { get; init; }

    /// <summary>Whether the messages from one node to another arrive in the order in which they were sent.</summary>
    public bool Ordered { get; init; }

    /// <summary>Whether any message in flight may be lost.</summary>
    public bool Lossy { get; init; }

    /// <summary>Whether a message that was delivered may be delivered again, any number of times.</summary>
    public bool Duplicating { get; init; }

    /// <summary>How many timers each node has.</summary>
    public int Timers { get; init; }

    /// <summary>How many nodes may be down at one time.</summary>
    public int MaxCrashed { get; init; }

    /// <summary>Whether a node that is down may come back.</summary>
    public bool Restarts { get; init; }

    /// <summary>How many nodes may be cut off from the rest at one time.</summary>
    public int MaxPartitioned { get; init; }

    /// <summary>Whether a message may be lost while its receiver is down or beyond a partition. By default it waits.</summary>
    public bool LosesUnreachable { get; init; }

    /// <summary>
    /// Whether the network may let a tick pass although it could act. It always may in a system in which some agent has a tick start,
    /// a tick end or a period.
    /// </summary>
    public bool MayWait { get; init; }

    internal void Validate()
    {
        Settings.RequireAtLeast(Capacity, 1, nameof(Capacity));
        Settings.RequireAtLeast(LinkCapacity ?? 1, 1, nameof(LinkCapacity));
        Settings.RequireAtLeast(Timers, 0, nameof(Timers));
        Settings.RequireAtLeast(MaxCrashed, 0, nameof(MaxCrashed));
        Settings.RequireAtLeast(MaxPartitioned, 0, nameof(MaxPartitioned));
        if (!Enum.IsDefined(WhenFull)) throw new ArgumentException("A network's WhenFull must be Fault, Block or Drop.");
    }
}
