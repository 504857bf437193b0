using Orleans.Hosting;

namespace CpAgents.Distributed;

/// <summary>Where a worker listens, which cluster it joins, and how much of its machine it may use.</summary>
public sealed record ClusterWorkerOptions
{
    /// <summary>
    /// The worker's own <c>HOST:PORT</c>; port 0 picks a free one. A first worker, or one that joins Redis, takes the next port too.
    /// The default is <c>127.0.0.1:11111</c> for a first worker, and a free port on loopback for the others.
    /// </summary>
    public string? Listen { get; init; }

    /// <summary>
    /// The <c>HOST:PORT</c> of the cluster's first worker, or <c>redis://HOST:PORT</c> for a cluster whose members are listed in Redis.
    /// Without it, this is the first worker of a new cluster.
    /// </summary>
    public string? Join { get; init; }

    /// <summary>Permits addresses off loopback. Without <see cref="Tls"/> the worker then serves whoever reaches it.</summary>
    public bool AllowRemote { get; init; }

    /// <summary>Turns on mutual TLS with other workers and with checks.</summary>
    public ClusterTls? Tls { get; init; }

    /// <summary>The most threads that a search gets. The default is one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>The most bytes that a search gets for states. The default is 70% of what the machine or container has.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Adds to the set-up of the Orleans silo, for example to turn on logging.</summary>
    public Action<ISiloBuilder>? ConfigureSilo { get; init; }

    /// <summary>The table of members, if it is in Redis.</summary>
    internal RedisMembers? Redis() => RedisMembers.At(Join, Tls, AllowRemote);

    /// <summary>Checks the options and reads the addresses, without touching the network.</summary>
    internal ((string Host, int Port) Listen, (string Host, int Port)? Join) Validate()
    {
        new CheckOptions { Threads = Threads, MemoryLimit = MemoryLimit }.Validate();
        Tls?.RequireFit(asServer: true);
        (string Host, int Port)? join = null;
        if (Redis() is { Address: var redis }) join = (redis.Host, redis.Port);
        else if (Join is not null) join = Addresses.Parse(Join, AllowRemote);
        string usual = join is null ? "127.0.0.1" : "127.0.0.1:0";
        (string Host, int Port) listen = Addresses.Parse(Listen ?? usual, AllowRemote, mayBeAnyPort: true);
        if (join is { } other && !Addresses.IsLoopback(other.Host) && Addresses.IsLoopback(listen.Host))
            throw new ArgumentException("Other machines cannot reach a worker on loopback. Give its address with --listen (Listen).");
        if (join == listen) throw new ArgumentException("A worker cannot join itself. Start the first worker without --join (Join).");
        return (listen, join);
    }

    /// <summary>Narrows a caller's options to what this worker may use. A check may ask for less than that, but not for more.</summary>
    internal CheckOptions Limit(CheckOptions asked) => asked with
    {
        Threads = Math.Min(asked.Threads ?? int.MaxValue, Threads ?? RunOptions.DefaultThreads),
        MemoryLimit = Math.Min(asked.MemoryLimit ?? long.MaxValue, MemoryLimit ?? MachineMemory.DefaultLimit()),
    };
}
