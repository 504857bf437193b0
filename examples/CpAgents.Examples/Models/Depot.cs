namespace CpAgents.Examples;

/// <summary>
/// Robots in a ring carry parcels to the docks that they share with their neighbours. Simulate a thousand in random order.
/// </summary>
[AgentSystem]
public sealed partial class Depot
{
    // Each dock is an agent of its own. One floor that knew every robot would make each action cost as much as the fleet is large.
    readonly Porter[] porters;
    readonly LoadingDock[] docks;

    public Depot(int robots = 3, int parcels = 2)
    {
        if (robots < 2) throw new ArgumentException("There must be at least 2 robots.", nameof(robots));
        if (parcels < 0) throw new ArgumentException("There must be 0 or more parcels for each robot.", nameof(parcels));
        docks = new LoadingDock[robots];
        porters = new Porter[robots];
        for (int i = 0; i < robots; i++) docks[i] = new LoadingDock();
        for (int i = 0; i < robots; i++) porters[i] = new Porter(parcels, docks[i], docks[(i + 1) % robots]);
    }

    [Never]
    bool Collision
    {
        get
        {
            for (int i = 0; i < porters.Length; i++)
                if (porters[i].Side == DockSide.Right && porters[(i + 1) % porters.Length].Side == DockSide.Left) return true;
            return false;
        }
    }

    [Eventually]
    bool AllDelivered => Array.TrueForAll(porters, porter => porter.Delivered == porter.Parcels);

    [Measure]
    int Delivered => porters.Sum(porter => porter.Delivered);
}

public enum DockSide { Left, Right }

public readonly record struct DriveIn(DockSide Side);

public readonly record struct DriveOut;

/// <summary>Drives into either of its docks, and leaves a parcel there.</summary>
[Agent]
public sealed partial class Porter(int parcels, AgentRef<LoadingDock> left, AgentRef<LoadingDock> right)
{
    public int Parcels => parcels;

    [Bounded(0, nameof(Parcels))] public int Delivered { get; private set; }

    public DockSide? Side { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Side is not null)
        {
            propose.Add(new DriveOut(), to: Side == DockSide.Left ? left : right);
        }
        else if (Delivered < Parcels)
        {
            propose.Add(new DriveIn(DockSide.Left), to: left);
            propose.Add(new DriveIn(DockSide.Right), to: right);
        }
    }

    [Action] void Enter(DriveIn drive) => Side = drive.Side;

    [Action]
    void Leave(DriveOut drive)
    {
        Side = null;
        Delivered++;
    }
}

/// <summary>Has room for one robot.</summary>
[Agent]
public sealed partial class LoadingDock
{
    bool taken;

    [Reacts]
    Reaction Admit(DriveIn drive)
    {
        if (taken) return Reaction.Refuse("the dock is taken");
        taken = true;
        return Reaction.Accept;
    }

    [Reacts] void Vacate(DriveOut drive) => taken = false;
}
