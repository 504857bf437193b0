using Orleans.Hosting;

namespace CpAgents.Distributed;

/// <summary>Which workers a check runs on. Set either <see cref="Address"/> or <see cref="LocalWorkers"/>.</summary>
public sealed record ClusterCheckOptions
{
    internal const int MostLocalWorkers = 64;

    /// <summary>What the workers of a running cluster joined: the <c>HOST:PORT</c> of the first, or <c>redis://HOST:PORT</c>.</summary>
    public string? Address { get; init; }

    /// <summary>
    /// Waits up to a minute for this many workers at <see cref="Address"/>, and uses no more. The default is all that answer.
    /// </summary>
    public int? Workers { get; init; }

    /// <summary>Starts this many worker processes on loopback for the check. They share the machine's cores and memory evenly.</summary>
    public int? LocalWorkers { get; init; }

    /// <summary>
    /// The executable or DLL that local workers run, whose command line has <see cref="ClusterCommands"/>. The default is this app.
    /// </summary>
    public string? WorkerApp { get; init; }

    /// <summary>Permits an <see cref="Address"/> that is not on loopback.</summary>
    public bool AllowRemote { get; init; }

    /// <summary>Turns on mutual TLS with the workers at <see cref="Address"/>.</summary>
    public ClusterTls? Tls { get; init; }

    /// <summary>
    /// Leaves properties of whole runs inconclusive. Without it a model that has one is refused, since workers cannot judge them.
    /// </summary>
    public bool SkipLiveness { get; init; }

    /// <summary>Adds to the set-up of the Orleans client, for example to turn on logging.</summary>
    public Action<IClientBuilder>? ConfigureClient { get; init; }

    /// <summary>The table of members, if it is in Redis.</summary>
    internal RedisMembers? Redis() => RedisMembers.At(Address, Tls, AllowRemote);

    internal void Validate()
    {
        Require((Address is null) != (LocalWorkers is null), "Set either Address or LocalWorkers.");
        Require(LocalWorkers is null or (>= 1 and <= MostLocalWorkers), "LocalWorkers must be from 1 to 64.");
        Require(Workers is null or >= 1, "Workers must be 1 or more.");
        Require(Workers is null || Address is not null, "Workers goes with Address. LocalWorkers is a number already.");
        Require(Tls is null || Address is not null, "Tls goes with Address. Local workers stay on loopback, without TLS.");
        Require(WorkerApp is null || LocalWorkers is not null, "WorkerApp goes with LocalWorkers.");

        // Each such process would start more, without end.
        Require(LocalWorkers is null || !Distributed.LocalWorkers.IsOne, "This process was started as a worker, but runs a check.");
        if (Address is not null && Redis() is null) Addresses.Parse(Address, AllowRemote);
    }

    static void Require(bool holds, string otherwise)
    {
        if (!holds) throw new ArgumentException(otherwise);
    }
}
