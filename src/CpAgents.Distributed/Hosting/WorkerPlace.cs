using System.Net;

namespace CpAgents.Distributed;

/// <summary>Where a worker listens, and who keeps its cluster's table of members: Redis, a first worker, or else this one.</summary>
/// <param name="Own">Its address for other workers.</param>
/// <param name="Gateway">Its address for checks. If it has joined a first worker, only a check that has lost that one comes here.</param>
/// <param name="First">The first worker, if that is another.</param>
/// <param name="Redis">The table, if it is in Redis.</param>
sealed record WorkerPlace(IPEndPoint Own, IPEndPoint Gateway, IPEndPoint? First, RedisMembers? Redis)
{
    /// <exception cref="ArgumentException">An option is wrong, or a port is taken.</exception>
    public static WorkerPlace Of(ClusterWorkerOptions options)
    {
        ((string, int) listen, (string, int)? join) = options.Validate();
        RedisMembers? redis = options.Redis();
        IPEndPoint? first = join is null || redis is not null ? null : Addresses.Resolve(join.Value);
        IPEndPoint own = Addresses.Reserve(Addresses.Resolve(listen), withGateway: first is null);
        IPEndPoint gateway = first is null ? WorkerEntrance.AtNextPort(own).Gateway : own;
        while (gateway.Port == own.Port) gateway = Addresses.Reserve(new(own.Address, 0), withGateway: false);
        return new(own, gateway, first, redis);
    }
}
