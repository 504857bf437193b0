using CpAgents.Tests.Scaling.Pumps;

namespace CpAgents.Tests.Scaling;

[AgentSystem]
sealed partial class Climbers
{
    public Climbers() => Interchangeable(All);

    public Climber[] All { get; } = [new(4, -1), new(4, -1), new(4, -1)];
}

/// <summary>Adds doubles, so a clique's value depends on the order of its actions by a rounding error.</summary>
readonly record struct Price(double Value) : ISemiring<Price>
{
    public static Price Zero => new(double.NegativeInfinity);

    public static Price One => new(0);

    public static Price Sum(Price left, Price right) => left.Value > right.Value ? left : right;

    public static Price Product(Price left, Price right) => new(left.Value + right.Value);
}

readonly record struct Bid;

readonly record struct Buy;

[Agent]
sealed partial class Bidder(double low, double middle, double high, int rank)
{
    [Bounded(0, 3)]
    int rank = rank;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (rank > 0) propose.Add(new Bid(), new Price(rank switch { 1 => low, 2 => middle, _ => high }));
    }

    [Action] void Offer(Bid bid) => rank = 0;
}

[Agent]
sealed partial class Buyer(double price)
{
    bool hasBought;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (!hasBought) propose.Add(new Buy(), new Price(price));
    }

    [Action] void Pay(Buy buy) => hasBought = true;
}

/// <summary>The buyer offers what the three bidders do together, so the two tie unless the sum is rounded.</summary>
[AgentSystem(Best = 1, Semiring = typeof(Price))]
sealed partial class Auction
{
    readonly Bidder[] bidders;
    readonly Buyer buyer;

    public Auction(double low, double middle, double high)
    {
        bidders = [.. Enumerable.Range(1, 3).Select(rank => new Bidder(low, middle, high, rank))];
        buyer = new(high + middle + low);
        Interchangeable(bidders);
    }

    [Composable] static bool Compete(Bid bid, Buy buy) => false;
}

/// <summary>Notes the position of a pump that closes.</summary>
[Agent]
sealed partial class Notebook
{
    [Bounded(0, 2)]
    public int Last { get; private set; }

    [Reacts] void Note(Close close, Actor pump) => Last = pump.Index;
}

[Agent]
sealed partial class Veto
{
    [Reacts] static Reaction Forbid(Close close) => Reaction.Refuse("pumps stay open");
}

/// <summary>The notebook tells the pumps apart, but only in an action that is always refused.</summary>
[AgentSystem(CheckDeadlock = false)]
sealed partial class Vetoed
{
    readonly Pump[] pumps = [new(), new(), new()];
    readonly Notebook notebook = new();
    readonly Veto veto = new();

    public Vetoed()
    {
        foreach (Pump pump in pumps) Connect(pump, notebook, veto);
        Interchangeable(pumps);
    }

    [Always] bool IsBlank => notebook.Last == 0;
}

[Agent]
sealed partial class Valve(bool isBroken)
{
    public bool IsBroken { get; private set; } = isBroken;

    [TickEnd] Reaction Hold() => IsBroken ? throw new InvalidOperationException("It leaks.") : Reaction.Refuse("it is shut");
}

/// <summary>One valve throws at tick end, unless the other refuses first.</summary>
[AgentSystem(CheckDeadlock = false)]
sealed partial class Valves
{
    readonly Valve[] valves = [new(isBroken: true), new(isBroken: false)];

    public Valves() => Interchangeable(valves);
}

[AgentSystem(CheckDeadlock = false)]
sealed partial class ReversedValves
{
    readonly Valve[] valves = [new(isBroken: false), new(isBroken: true)];

    public ReversedValves() => Interchangeable([valves[1], valves[0]]);
}
