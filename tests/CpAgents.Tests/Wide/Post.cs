using System.Collections.Immutable;
using CpAgents.Tests.Reference;

namespace CpAgents.Tests.Wide;

enum Holder { Bag, Set, Queue }

/// <summary>A random protocol: clerks answer letters by a fixed function of the seed, and one wide office holds the letters.</summary>
/// <param name="Seed">Decides every answer.</param>
/// <param name="Holder">How the office holds letters.</param>
/// <param name="IsLossy">Whether the office may drop a reply, by a choice.</param>
sealed record PostSpec(int Seed, Holder Holder, bool IsLossy)
{
    public const int Clerks = 3;
    public const int Moods = 4;
    public const int Topics = 4;
    public const int Capacity = 5;

    /// <summary>A clerk's next mood and its reply, or null if it refuses.</summary>
    public (int Mood, int To, int Topic, int Copies)? Answer(int clerk, int mood, int topic)
    {
        int Roll(int what, int sides) => Hash.Of(Hash.Of(Seed, clerk, mood, topic), what, 0, 1) % sides;
        if (Roll(0, 6) == 0) return null;
        return (Roll(1, Moods), Roll(2, Clerks), Roll(3, Topics), Math.Max(Roll(4, 3), Roll(5, 3)));
    }
}

/// <summary>It has a reference, padding, and more than one word of bits.</summary>
readonly record struct Letter(AgentRef To, [property: Bounded(0, PostSpec.Topics - 1)] byte Topic, long Stamp);

readonly record struct Slip([property: Bounded(0, PostSpec.Clerks - 1)] int To, [property: Bounded(0, 1023)] int Topic, bool? Urgent);

readonly record struct Delivery(int To, int Topic);

readonly record struct Reply(int To, int Topic, int Copies);

[Agent]
sealed partial class Clerk(PostSpec spec, int number)
{
    [Bounded(0, PostSpec.Moods - 1)] public int Mood { get; private set; }

    [Reacts]
    Reaction Read(Delivery delivery, out Reply reply)
    {
        reply = default;
        if (spec.Answer(number, Mood, delivery.Topic) is not { } answer) return Reaction.Refuse("the table says so");
        Mood = answer.Mood;
        reply = new(answer.To, answer.Topic, answer.Copies);
        return Reaction.Accept;
    }
}

/// <summary>Holds each letter twice, with long keys and with short ones, and checks that the engine restores the two alike.</summary>
[Agent]
abstract partial class Office
{
    readonly BoundedBag<Letter> letters = new(PostSpec.Capacity);
    readonly BoundedBag<Slip> bag = new(PostSpec.Capacity);
    readonly BoundedSet<Slip> set = new(PostSpec.Capacity);
    readonly BoundedQueue<Slip> queue = new(PostSpec.Capacity);

    protected Office(PostSpec spec, ImmutableArray<AgentRef> clerks)
    {
        Spec = spec;
        Clerks = clerks;
        for (int clerk = 0; clerk < PostSpec.Clerks; clerk++) Put(clerk, clerk);
    }

    public int Load => letters.Count;

    protected PostSpec Spec { get; }

    protected ImmutableArray<AgentRef> Clerks { get; }

    protected ReadOnlySpan<Slip> Due => Spec.Holder switch
    {
        Holder.Bag => bag.AsSpan(),
        Holder.Set => set.AsSpan(),
        _ => queue.AsSpan()[..Math.Min(1, queue.Count)],
    };

    protected void Take(int to, int topic)
    {
        if (!letters.Remove(LetterOf(to, topic))) throw new InvalidOperationException("The two collections differ.");
        bag.Remove(SlipOf(to, topic));
        set.Remove(SlipOf(to, topic));
        queue.TryDequeue(out _);
    }

    protected void Send(Reply reply)
    {
        for (int copy = 0; copy < reply.Copies; copy++) Put((reply.To + copy) % PostSpec.Clerks, reply.Topic);
    }

    static Slip SlipOf(int to, int topic) => new(to, topic, topic == 0 ? null : topic == 1);

    Letter LetterOf(int to, int topic) => new(Clerks[to], (byte)topic, -1000L * topic);

    void Put(int to, int topic)
    {
        if (letters.IsFull || (Spec.Holder == Holder.Set && !set.Add(SlipOf(to, topic)))) return;
        letters.Add(LetterOf(to, topic));
        if (Spec.Holder == Holder.Bag) bag.Add(SlipOf(to, topic));
        if (Spec.Holder == Holder.Queue) queue.Enqueue(SlipOf(to, topic));
    }
}

[Agent]
sealed partial class SureOffice(PostSpec spec, ImmutableArray<AgentRef> clerks) : Office(spec, clerks)
{
    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (Slip slip in Due) propose.Add(new Delivery(slip.To, slip.Topic), to: Clerks[slip.To]);
    }

    [Action]
    void Deliver(Delivery delivery, Reply reply)
    {
        Take(delivery.To, delivery.Topic);
        Send(reply);
    }
}

[Agent]
sealed partial class LossyOffice(PostSpec spec, ImmutableArray<AgentRef> clerks) : Office(spec, clerks)
{
    [Proposes]
    void Decide(Proposals propose)
    {
        foreach (Slip slip in Due) propose.Add(new Delivery(slip.To, slip.Topic), to: Clerks[slip.To]);
    }

    [Action]
    void Deliver(Delivery delivery, Reply reply, Choice choose)
    {
        Take(delivery.To, delivery.Topic);
        if (choose.Flip()) Send(reply);
    }
}

[AgentSystem(Strategy = Strategy.Interleaved, CheckDeadlock = false)]
sealed partial class Post
{
    readonly Clerk[] clerks;
    readonly Office office;

    public Post(PostSpec spec)
    {
        clerks = [.. Enumerable.Range(0, PostSpec.Clerks).Select(number => new Clerk(spec, number))];
        office = spec.IsLossy ? new LossyOffice(spec, [.. clerks]) : new SureOffice(spec, [.. clerks]);
    }

    [Reachable] bool Agreed => clerks[0].Mood == 3 && clerks[1].Mood == 3 && clerks[2].Mood == 3;

    [Reachable] bool Swamped => office.Load == PostSpec.Capacity && clerks[1].Mood == 2;
}
