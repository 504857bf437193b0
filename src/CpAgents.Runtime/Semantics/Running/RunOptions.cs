namespace CpAgents;

/// <summary>The orders in which the actions of a clique may be applied.</summary>
public enum ActionOrder
{
    /// <summary>Every order, so that no result depends on how the agents were declared.</summary>
    Any,

    /// <summary>Only the order of the actors' fields in the system, which is faster.</summary>
    Declared,
}

/// <summary>What searches and simulations have in common.</summary>
public abstract record RunOptions
{
    private protected RunOptions() { }

    /// <summary>Which cliques a tick keeps. Naming one replaces both the system's strategy and its <c>Best</c>.</summary>
    public Strategy? Strategy { get; init; }

    /// <summary>Narrows the kept cliques to this many best values. Zero keeps them all.</summary>
    public int? Best { get; init; }

    /// <summary>The permitted orders within a clique.</summary>
    public ActionOrder Order { get; init; }

    /// <summary>How many threads work. The default is one for each core. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Whether the built-in <c>Deadlock</c> property is checked. The default is the system's.</summary>
    public bool? CheckDeadlock { get; init; }

    /// <summary>Runs the model's code twice at every step and compares, where the default does so for a sample. This is slow.</summary>
    public bool RecheckEveryStep { get; init; }

    /// <summary>Stops after this long, even if the model's code never returns.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The most bytes to use for states. The default is 70% of what the machine or container has.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Stops early. The result then holds what is known so far; nothing is thrown.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told a few times a second how far the work is, on the calling thread.</summary>
    public IProgress<SearchProgress>? Progress { get; init; }

    /// <summary>One for each core, as far as threads can be numbered by a byte.</summary>
    internal static int DefaultThreads => Math.Min(Environment.ProcessorCount, byte.MaxValue);

    /// <exception cref="ArgumentException">An option is out of range.</exception>
    internal virtual void Validate()
    {
        Require(Strategy is not { } strategy || strategy is >= CpAgents.Strategy.All and <= CpAgents.Strategy.Largest,
            "Strategy is not a strategy.");
        Require(Order is ActionOrder.Any or ActionOrder.Declared, "Order must be Any or Declared.");
        Require(Best is null or >= 0, "Best must be 0 or more.");
        Require(Threads is null or (>= 1 and <= 255), "Threads must be from 1 to 255.");
        Require(Timeout is not { Ticks: < 0 }, "Timeout must not be negative. Leave it null for no limit.");
        Require(MemoryLimit is null or > 0, "MemoryLimit must be more than 0 bytes.");
    }

    private protected static void Require(bool holds, string otherwise)
    {
        if (!holds) throw new ArgumentException(otherwise);
    }
}
