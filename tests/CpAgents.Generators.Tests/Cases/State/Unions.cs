#pragma warning disable CS0067, CS0169, CS0414, CS0649, CS8618, CS9113

abstract record Message;
sealed record Put(int Value) : Message;
record Get : Message;
abstract record Barren;
abstract record Tree;
sealed record Fork(Tree Left, Tree Right) : Tree;
abstract record Loose;
sealed record Settable : Loose { public int Count { get; set; } }
abstract record Listed;
sealed record Items(int[] Values) : Listed;
abstract record Queued;
sealed record Waiting(BoundedQueue<int> Values) : Queued;
abstract record Wordy;
sealed record Said(string Text) : Wordy;
abstract record Anything;
sealed record Boxed<T>(T Value) : Anything;
abstract record Secretive { sealed record Own : Secretive; }
abstract record Inverted;
sealed record Backwards([property: Bounded(3, 0)] int Value) : Inverted; // CPA106

[Agent]
partial class Refused
{
    Barren barren; // CPA101
    Tree tree; // CPA101
    Loose loose; // CPA101
    Listed listed; // CPA101
    Queued queued; // CPA101
    Wordy wordy; // CPA101
    Anything anything; // CPA101
    Secretive secretive; // CPA101
    Inverted inverted;

    [Reacts] void Hear(Put put) { } // CPA005
    [Reacts] void Tell(Message message, out Loose loose) => loose = new Settable(); // CPA005
}

[Agent]
partial class Comparing
{
    Message? last;

    [Reacts] Reaction Hear(Message message)
    {
        if (ReferenceEquals(last, message)) return Reaction.Refuse("same"); // CPA109
        if ((object?)last == message) return Reaction.Refuse("same"); // CPA109
        if (last == message || Equals(last, message) || ReferenceEquals(last, null)) return Reaction.Refuse("equal");
        last = message;
        return Reaction.Accept;
    }
}

[Agent]
partial class Fine(Tree shape)
{
    readonly Tree kept = shape;
    readonly BoundedSet<Message> seen = new(2);
    readonly Message?[] slots = new Message?[2];
    (Message First, bool Flag) pair;
    Put last = new(0);

    [Proposes]
    void Decide(Proposals propose)
    {
        propose.Add(last with { Value = 1 });
        propose.Add(new Said("hello"));
    }

    [Action] void Send(Message message) => last = message as Put ?? new(0);

    [Action] void Say(Wordy wordy) { }
}
