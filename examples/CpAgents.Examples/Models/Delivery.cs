namespace CpAgents.Examples;

/// <summary>A courier weighs each route's cost against its chance to arrive in time, and takes none that is worse in both.</summary>
[AgentSystem(Semiring = typeof(Cartesian<Cost, Probability>), Best = 1)]
public sealed partial class Delivery
{
    readonly Courier courier = new();

    [Reachable]
    bool TakesMotorway => courier.Taken == Route.Motorway;

    [Reachable]
    bool TakesLanes => courier.Taken == Route.Lanes;

    [Never]
    bool TakesFerry => courier.Taken == Route.Ferry;
}

public enum Route { Motorway, Lanes, Ferry }

public readonly record struct Travel(Route Route);

/// <summary>Makes one trip.</summary>
[Agent]
public sealed partial class Courier
{
    public Route? Taken { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Taken is not null) return;
        propose.Add(new Travel(Route.Motorway), Offer(cost: 9, inTime: 0.95m));
        propose.Add(new Travel(Route.Lanes), Offer(cost: 4, inTime: 0.7m));
        propose.Add(new Travel(Route.Ferry), Offer(cost: 12, inTime: 0.9m));
    }

    [Action] void Go(Travel travel) => Taken = travel.Route;

    static Cartesian<Cost, Probability> Offer(int cost, decimal inTime) => new(new Cost(cost), new Probability(inTime));
}
