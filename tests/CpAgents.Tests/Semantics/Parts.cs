using System.Collections.Immutable;

namespace CpAgents.Tests.Semantics;

readonly record struct Signal(int Number);

/// <summary>Signals until it has done so <paramref name="limit"/> times.</summary>
[Agent]
sealed partial class Counter(int limit = 1, int number = 0, int? preference = null, AgentRef[]? to = null)
{
    readonly ImmutableArray<AgentRef> targets = [.. to ?? []];

    public int Limit { get; } = limit;

    [Bounded(0, nameof(Limit))]
    public int Value { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (Value < Limit) propose.Add(new Signal(number), preference, to: targets.AsSpan());
    }

    [Action] void Count(Signal signal) => Value++;
}

/// <summary>Proposes each of some signals with a preference, and keeps the number of the one that it sends.</summary>
[Agent]
sealed partial class Voter(params (int Number, int Preference)[] offers)
{
    readonly ImmutableArray<(int Number, int Preference)> options = [.. offers];
    int sent;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (sent != 0) return;
        foreach ((int number, int preference) in options) propose.Add(new Signal(number), preference);
    }

    [Action] void Send(Signal signal) => sent = signal.Number;
}

/// <summary>Counts signals, and refuses those past its capacity.</summary>
[Agent]
sealed partial class Tally(int capacity = 9)
{
    int count;

    [Reacts]
    Reaction Hear(Signal signal) => ++count <= capacity ? Reaction.Accept : Reaction.Refuse("it is full");
}

/// <summary>Writes down each actor's index plus 2 as a further digit.</summary>
[Agent]
sealed partial class Ledger
{
    int digits;

    [Reacts] void Hear(Signal signal, Actor actor) => digits = (digits * 10) + actor.Index + 2;
}

/// <summary>Lets a tick end only if the set of its signals' numbers, as a mask, is one of those given.</summary>
[Agent]
sealed partial class Gate(params int[] masks)
{
    readonly ImmutableArray<int> allowed = [.. masks];
    int seen;

    [Reacts] void Hear(Signal signal) => seen |= 1 << signal.Number;

    [TickEnd]
    Reaction End()
    {
        (int label, seen) = (seen, 0);
        return allowed.Contains(label) ? Reaction.Accept : Reaction.Refuse("it does not allow this set");
    }
}

/// <summary>Counts its tick starts and its tick ends, and refuses to end more than <paramref name="ticks"/>.</summary>
[Agent]
sealed partial class Metronome(int ticks)
{
    int starts, ends;

    [TickStart] void Start() => starts++;

    [TickEnd] Reaction End() => ++ends <= ticks ? Reaction.Accept : Reaction.Refuse("time is up");
}

/// <summary>Proposes from the start, but can act only once <paramref name="wait"/> ticks have started.</summary>
[Agent]
sealed partial class Waiter(long wait, bool everActs = true)
{
    long waited;
    bool done;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (!done) propose.Add(new Signal(0));
    }

    [TickStart] void Start() => waited += waited < wait ? 1 : 0;

    [Action]
    Reaction Go(Signal signal)
    {
        done = true;
        return everActs && waited == wait ? Reaction.Accept : Reaction.Refuse("it is too early");
    }
}
