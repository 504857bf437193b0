using System.Collections.Immutable;

namespace Channels;

public readonly record struct Ballot([property: Bounded(0, 3)] int Round, [property: Bounded(0, 1)] int Owner);

public abstract record Message;

public sealed record Ping : Message;

public sealed record Prepare(Ballot Ballot) : Message;

public abstract record Numbered([property: Bounded(0, 3)] int Number) : Message;

public sealed record Put(int Number, bool Urgent) : Numbered(Number);

public abstract record Option<T>
{
    public sealed record Nothing : Option<T>;

    public sealed record Some(T Value) : Option<T>;
}

public readonly record struct Send<T>(T Item);

public readonly record struct Deliver<T>(T Item);

public readonly record struct Backlog<T>(ImmutableArray<T> Items);

[Agent]
public sealed partial class Channel<T>(int capacity)
{
    readonly BoundedQueue<T> waiting = new(capacity);

    public Option<T>? Last { get; private set; }

    public int Count => waiting.Count;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (!waiting.IsEmpty) propose.Add(new Deliver<T>(waiting.Peek()));
    }

    [Action] void Pass(Deliver<T> delivery) => Last = new Option<T>.Some(waiting.Dequeue());

    [Reacts]
    Reaction Take(Send<T> send, out Backlog<T> backlog)
    {
        backlog = new([.. waiting]);
        return waiting.TryEnqueue(send.Item) ? Reaction.Accept : Reaction.Refuse("it is full");
    }
}

[AgentSystem]
public sealed partial class Link<T>
{
    public Channel<(T Item, bool Bit)> Forward { get; } = new(1);
}

[Agent]
public sealed partial class Twofold<TFirst, TSecond>
{
    [Reacts] void First(Send<TFirst> send) { }

    [Reacts] void Second(Send<TSecond> send) { }
}

[Agent]
public sealed partial class Recorder
{
    Message? last;

    public bool HasHeard => last is not null;

    [Reacts] void Hear(Message message) => last = message;
}
