using System.Net;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Runtime;
using Orleans.Runtime.Services;

namespace CpAgents.Distributed;

/// <summary>Passes a silo's calls on to its <see cref="WorkerService"/>.</summary>
sealed class WorkerGrainService(GrainId id, Silo silo, ILoggerFactory loggers, WorkerService service, WorkerPlace place)
    : GrainService(id, silo, loggers), IWorkerService
{
    public Task<bool> Greet() => Task.FromResult(true);

    public Task<int> GatewayPort() => Task.FromResult(place.Gateway.Port);

    public Task<Reply> Ask(Request request) => service.Ask(request);

    public Task<bool> Deliver(Batch batch) => service.Deliver(batch);

    public Task<long> Close(Guid search) => Task.FromResult(service.Close(search));
}

/// <summary>Reads Orleans' membership.</summary>
sealed class WorkerDirectory(IServiceProvider services, IClusterMembershipService membership, ILocalSiloDetails local)
    : GrainServiceClient<IWorkerService>(services)
{
    /// <summary>The active members: this one, and then the others from the oldest on.</summary>
    public Peer[] Members() =>
    [
        .. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress)
            .OrderBy(silo => !silo.Equals(local.SiloAddress)).ThenBy(silo => silo.Generation).ThenBy(silo => silo.Endpoint.Port)
            .Select(silo => new Peer(silo.Endpoint.ToString(), GetGrainService(silo))),
    ];

    public Peer? At(IPEndPoint address) => Array.Find(Members(), peer => peer.Address == address.ToString());
}

/// <summary>How a check, which is only a client of the cluster, learns of the workers.</summary>
interface IRosterGrain : IGrainWithGuidKey
{
    Task<Peer[]> Members();
}

[StatelessWorker]
sealed class RosterGrain(WorkerDirectory directory) : Grain, IRosterGrain
{
    public Task<Peer[]> Members() => Task.FromResult(directory.Members());
}
