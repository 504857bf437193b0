// The source of ReleasedAgents.dll. It uses each part of the contract between generated code and the runtime.
using System.Collections.Immutable;
using CpAgents;
using static CpAgents.ActionPattern;

namespace ReleasedAgents;

public enum Size { Small, Large }

public readonly record struct Order(Size Size);

public readonly record struct Collect;

public readonly record struct Ticket(int Number);

[Agent]
public sealed partial class Customer(int wanted)
{
    public int Wanted => wanted;

    [Bounded(0, nameof(Wanted))] public int Served { get; private set; }

    public Size? Waiting { get; private set; }

    [Bounded(0, 3)] public int LastTicket { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Waiting is not null) propose.Add(new Collect());
        if (Waiting is not null || Served == wanted) return;
        propose.Add(new Order(Size.Small));
        propose.Add(new Order(Size.Large));
    }

    [Action]
    void Ask(Order order, Ticket ticket)
    {
        Waiting = order.Size;
        LastTicket = ticket.Number;
    }

    [Action]
    void Take(Collect collect)
    {
        Waiting = null;
        LastTicket = 0;
        Served++;
    }
}

[Agent]
public sealed partial class Counter(Customer[] customers)
{
    readonly BoundedQueue<AgentRef> line = new(2);
    readonly BoundedBag<Size> cooking = new(2);
    readonly PerAgent<Size> lastOrder = new(customers);

    [Bounded(0, 1.5, Step = 0.5)] public Fixed Heat { get; private set; }

    [Reacts]
    Reaction Accept(Order order, Actor actor, out Ticket ticket)
    {
        ticket = new(line.Count + 1);
        if (!line.TryEnqueue(actor)) return Reaction.Refuse("the line is full");
        cooking.Add(order.Size);
        lastOrder[actor] = order.Size;
        return Reaction.Accept;
    }

    [Reacts]
    Reaction Serve(Collect collect, Actor actor, Choice choice)
    {
        if (line.Peek() != actor) return Reaction.Refuse("somebody else is first");
        cooking.Remove(lastOrder[line.Dequeue()]);
        if (choice.Flip(0.25) && Heat < 1.5m) Heat += 0.5m;
        return Reaction.Accept;
    }
}

[AgentSystem(Strategy = Strategy.Interleaved)]
public sealed partial class Canteen
{
    readonly Customer[] customers;
    readonly Counter counter;

    public Canteen(int count = 3)
    {
        customers = [.. Enumerable.Range(0, count).Select(_ => new Customer(1))];
        counter = new(customers);
        foreach (Customer customer in customers) Connect(customer, counter);
        Interchangeable(customers);
    }

    [Never] bool Overheats => counter.Heat == 1.5m;

    [Always] bool LineIsShort => customers.Count(customer => customer.Waiting is not null) <= 2;

    [Reachable] bool SomeoneServed => customers.Any(customer => customer.Served == 1);

    [Measure] double Heat => (double)counter.Heat;
}

public readonly record struct Promise(bool? Vote);

public readonly record struct Say(string First, string Second);

public readonly record struct Note(Size Size, bool IsUrgent);

public readonly struct Phase(int number)
{
    public int Number { get; } = number;
}

public readonly struct Voltage(int volts)
{
    public int Volts { get; } = volts;
}

public sealed record Map(string Name, ImmutableArray<int> Pits);

/// <summary>Has the values whose print in the release did not tell them from others.</summary>
[Agent]
public sealed partial class Oddity(Map map)
{
    readonly BoundedSet<Note> notes = new(2);
    readonly bool[] visited = new bool[4];

    [Bounded(0, 3)] public int Cell { get; private set; }

    public Promise? Promise { get; private set; }

    public bool HasFallen => map.Pits.Contains(Cell);

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Cell < 3) propose.Add(new Say("a, b", "none"));
    }

    [Action]
    void Speak(Say say, Choice choice)
    {
        visited[Cell++] = true;
        Promise = new(Cell == 1 ? null : choice.OneOf(new Phase(0), new Phase(1)).Number == 1);
        notes.Add(new(Size.Large, Cell > 1));
    }

    [Reacts] Reaction Feel(Voltage voltage) => voltage.Volts > 12 ? Reaction.Refuse("too much") : Reaction.Accept;
}

[AgentSystem]
public sealed partial class Curiosities
{
    readonly Oddity oddity;
    readonly Protocol<Phase> power;

    public Curiosities(int pit = 20)
    {
        oddity = new(new("yard", [pit]));
        power = new ProtocolBuilder<Phase>("Power", new(0))
            .On(new(0), new(1), Own(new Voltage(5)))
            .On(new(1), new(0), Own(new Voltage(12), preference: 2))
            .Build();
        Connect(power, oddity);
        SetPeriod(power, 2);
    }

    [Composable] static bool TakeTurns(Say say, Voltage voltage) => false;

    [Never] bool Falls => oddity.HasFallen;

    [Never] bool Agrees => oddity is { Cell: 3, Promise.Vote: true } && power.State.Number == 1;

    [Eventually] bool Refuses => oddity.Promise?.Vote == false;
}
