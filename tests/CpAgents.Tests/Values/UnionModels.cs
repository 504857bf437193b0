namespace CpAgents.Tests.Values;

readonly record struct Term([property: Bounded(0, 1)] int Round, bool IsFinal);

abstract record Notice;

sealed record Hello : Notice;

sealed record Claim(Term Term, AgentRef By) : Notice;

sealed record Introduce(AgentRef First, [property: Bounded(0, 1)] int Hops, AgentRef Second) : Notice;

sealed record Tally([property: Bounded(0, 7)] int Count) : Notice;

/// <summary>A <see cref="Notice"/> as it is written without unions: a kind, and fields that most kinds leave unused.</summary>
readonly record struct FlatNotice([property: Bounded(0, 4)] int Kind, [property: Bounded(0, 7)] int Number, AgentRef First, AgentRef Second)
{
    public static FlatNotice Of(Notice notice) => notice switch
    {
        Hello => new(1, 0, default, default),
        Claim(var term, var by) => new(2, (2 * term.Round) + (term.IsFinal ? 1 : 0), by, default),
        Introduce(var first, var hops, var second) => new(3, hops, first, second),
        _ => new(4, ((Tally)notice).Count, default, default),
    };
}

readonly record struct Pin<T>(T Item);

/// <summary>Pins an item that is not on the board, and takes down one that is.</summary>
[Agent]
sealed partial class Pinboard<T>(int capacity)
{
    readonly BoundedSet<T> pinned = new(capacity);

    public T? Removed { get; private set; }

    public bool IsFull => pinned.IsFull;

    [Reacts]
    Reaction Toggle(Pin<T> pin)
    {
        if (pinned.Remove(pin.Item))
        {
            Removed = pin.Item;
            return Reaction.Accept;
        }

        if (pinned.IsFull) return Reaction.Refuse("the board is full");
        pinned.Add(pin.Item);
        return Reaction.Accept;
    }
}

/// <summary>Posts the kinds of notice that the bits of <paramref name="kinds"/> allow, as unions or as flat structs.</summary>
[Agent]
sealed partial class Poster(int kinds, bool isFlat)
{
    public AgentRef Self { get; set; }

    public AgentRef Met { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if ((kinds & 1) != 0) Post(propose, new Hello());
        if ((kinds & 2) != 0) Post(propose, new Claim(new(1, IsFinal: Met.IsNone), Self));
        if ((kinds & 4) != 0) Post(propose, new Introduce(Self, 1, Met));
        if ((kinds & 8) != 0) Post(propose, new Tally(7));
    }

    void Post(Proposals propose, Notice notice)
    {
        if (isFlat) propose.Add(new Pin<FlatNotice>(FlatNotice.Of(notice)));
        else propose.Add(new Pin<Notice>(notice));
    }

    [Action] void PinUnion(Pin<Notice> pin, Previous previous) => Meet(previous.Poster);

    [Action] void PinFlat(Pin<FlatNotice> pin, Previous previous) => Meet(previous.Poster);

    void Meet(AgentRef poster)
    {
        if ((kinds & 16) != 0 && Met.IsNone && poster != Self) Met = poster;
    }
}

readonly record struct Previous(AgentRef Poster);

[Agent]
sealed partial class Doorman
{
    AgentRef last;

    [Reacts] void SeeUnion(Pin<Notice> pin, Actor actor, out Previous previous) => previous = See(actor);

    [Reacts] void SeeFlat(Pin<FlatNotice> pin, Actor actor, out Previous previous) => previous = See(actor);

    Previous See(AgentRef actor)
    {
        var previous = new Previous(last);
        last = actor;
        return previous;
    }
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Noticeboard
{
    readonly Poster[] posters;
    readonly Doorman doorman = new();
    readonly Pinboard<Notice> unions;
    readonly Pinboard<FlatNotice> flats;

    public Noticeboard(int kinds, int count, int capacity, bool isFlat = false)
    {
        unions = new(capacity);
        flats = new(capacity);
        posters = [.. Enumerable.Range(0, count).Select(_ => new Poster(kinds, isFlat))];
        foreach (Poster poster in posters)
        {
            poster.Self = poster;
            Connect(poster, doorman, unions, flats);
        }

        Interchangeable(posters);
    }

    [Reachable] bool Fills => unions.IsFull || flats.IsFull;

    [Never] bool ClaimIsRemoved => unions.Removed is Claim || flats.Removed.Kind == 2;
}

/// <summary>Its action is the union itself.</summary>
[Agent]
sealed partial class Crier
{
    public Notice? Said { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(new Hello());
        if (Said is Hello) propose.Add(new Tally(2));
        if (Said is Tally) propose.Add(new Claim(new(1, IsFinal: false), default));
    }

    [Action] void Say(Notice notice) => Said = notice;
}

[AgentSystem]
sealed partial class Marketplace
{
    readonly Crier crier = new();

    [Never] bool Claims => crier.Said is Claim;
}
