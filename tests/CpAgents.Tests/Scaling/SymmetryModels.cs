using System.Collections.Immutable;
using CpAgents.Examples;
using CpAgents.Robotics;

namespace CpAgents.Tests.Scaling;

readonly record struct Request;

readonly record struct Leave;

/// <summary>Takes a lock some times over.</summary>
[Agent]
sealed partial class Client(int rounds, int done = 0)
{
    public bool Asked { get; private set; }

    [Bounded(0, 2)]
    public int Done { get; private set; } = done;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Asked) propose.Add(new Leave());
        else if (Done < rounds) propose.Add(new Request());
    }

    [Action] void Ask(Request request) => Asked = true;

    [Action] void Go(Leave leave) => (Asked, Done) = (false, Done + 1);
}

/// <summary>Serves in order of arrival.</summary>
[Agent]
sealed partial class Turnstile(ImmutableArray<AgentRef> known, AgentRef favourite = default, bool shunsSecond = false)
{
    readonly BoundedQueue<AgentRef> waiting = new(known.Length + 1);
    AgentRef last;

    [Reacts]
    Reaction Admit(Request request, Actor actor)
    {
        if ((actor == last && actor != favourite) || !known.Contains(actor) || (shunsSecond && actor.Index == 1 && waiting.Count == 2))
            return Reaction.Refuse("not now");
        waiting.Enqueue(actor);
        return Reaction.Accept;
    }

    [Reacts]
    Reaction Dismiss(Leave leave, Actor actor)
    {
        if (waiting.Peek() != actor) return Reaction.Refuse("others come first");
        last = waiting.Dequeue();
        return Reaction.Accept;
    }
}

enum Flaw { None, Overflow, Rounds, Period, Wiring, Favourite, Unknown, Index, Property, Twice, Stranger }

[AgentSystem]
sealed partial class Queueing
{
    readonly Client[] clients;
    readonly Turnstile turnstile;
    readonly Flaw flaw;

    public Queueing(int n, Flaw flaw = Flaw.None)
    {
        this.flaw = flaw;
        clients = [.. Enumerable.Range(0, n).Select(i =>
            new Client(flaw == Flaw.Overflow ? 3 : flaw == Flaw.Rounds && i == 1 ? 1 : 2, done: i == n - 1 ? 1 : 0))];
        turnstile = new([.. clients.Skip(flaw == Flaw.Unknown ? 1 : 0)], flaw == Flaw.Favourite ? clients[1] : null, flaw == Flaw.Index);
        foreach (Client client in clients.Skip(flaw == Flaw.Wiring ? 1 : 0)) Connect(client, turnstile);
        if (flaw == Flaw.Period) SetPeriod(clients[2], 2);
        Interchangeable(clients);
        if (flaw == Flaw.Twice) Interchangeable([clients[0]]);
        if (flaw == Flaw.Stranger) Interchangeable([new Client(2)]);
    }

    [Reachable] bool AllDone => Array.TrueForAll(clients, client => client.Done == 2);

    [Never] bool Greedy => flaw == Flaw.Property ? clients[1].Done == 2 : clients.Count(client => client.Done == 2) == 2;
}

/// <summary>The floor keeps its tiles in an array, by <c>actor.Index</c>.</summary>
[AgentSystem]
sealed partial class IndexedWarehouse
{
    readonly Rover[] rovers = [new(), new()];
    readonly Battery[] batteries = [new(3), new(3)];
    readonly Floor floor = new(3, [new(0, 0), new(1, 0)]);

    public IndexedWarehouse(bool withBatteries = true)
    {
        for (int i = 0; i < 2; i++) Connect(rovers[i], batteries[i], floor);
        if (withBatteries) Interchangeable(rovers, batteries);
        else Interchangeable(rovers);
    }
}

[AgentSystem]
sealed partial class LiveLock
{
    readonly Queueing inner = new(2);

    [Eventually] static bool Ends => true;
}

[AgentSystem]
sealed partial class PartlyCovered
{
    readonly Spider[] spiders = [new(), new()];
    readonly Hub hub;

    public PartlyCovered()
    {
        hub = new(spiders[..1]);
        Interchangeable(spiders);
    }
}
