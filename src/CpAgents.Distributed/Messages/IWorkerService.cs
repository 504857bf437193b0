using Orleans.Services;

namespace CpAgents.Distributed;

/// <summary>
/// The one service of each silo. It is addressed by its silo, so unlike a grain it never moves and is never activated anew without its
/// states. Every call may be repeated without harm, and none waits long, so that silence means trouble.
/// </summary>
interface IWorkerService : IGrainService
{
    /// <summary>Shows that the worker is alive.</summary>
    Task<bool> Greet();

    /// <summary>The port at which a check can reach the cluster through this worker.</summary>
    Task<int> GatewayPort();

    /// <summary>Starts an order unless it is started already, waits a moment for its end, and says how it stands.</summary>
    Task<Reply> Ask(Request request);

    /// <summary>Hands over states. False means that there is no room yet, so they must be sent again.</summary>
    Task<bool> Deliver(Batch batch);

    /// <summary>Ends a search and frees its memory. Returns the peak memory of the process.</summary>
    Task<long> Close(Guid search);
}

/// <summary>A worker with the name that people know it by.</summary>
[GenerateSerializer, Immutable]
sealed record Peer(string Address, IWorkerService Service);

/// <summary>Successors of one level, on their way to the shard that owns them.</summary>
/// <param name="Search">The search that they belong to.</param>
/// <param name="Level">The level of their parents.</param>
/// <param name="Sender">The sender's shard.</param>
/// <param name="Number">Counts from 0 for each level, sender and receiver, so that a gap or a repeat shows.</param>
/// <param name="IsLast">Whether no higher number follows.</param>
/// <param name="States">Packed states, end to end.</param>
[GenerateSerializer, Immutable]
sealed record Batch(Guid Search, int Level, int Sender, int Number, bool IsLast, byte[] States);
