using CpAgents.Messaging;

namespace CpAgents.Tests.Messaging;

/// <summary>What a talker does when it is told to go.</summary>
enum Habit { Silent, Burst, ToAll, ToPeers, ToNobody, ToAStranger, ToNodeNine, ToNoSuchClass, ToBase, Alarm, Unhandled, Postpones }

abstract record Word;

sealed record Go : Word;

sealed record Numbered([property: Bounded(0, 7)] int Number) : Word;

[Agent]
sealed partial class Talker(Habit habit, AgentRef stranger)
{
    public const int BurstLength = 6, AlarmTicks = 3;

    public bool HasWoken { get; private set; }

    [Bounded(0, BurstLength)]
    public int Heard { get; private set; }

    public Outbox<Word> Start()
    {
        Outbox<Word> outbox = new();
        if (habit != Habit.Silent) outbox.Send(this, new Go());
        return outbox;
    }

    [Reacts]
    Reaction Receive(Envelope<Word> envelope, out Outbox<Word> outbox)
    {
        outbox = new();
        if (envelope.Message is Numbered)
        {
            Heard++;
            return Reaction.Accept;
        }

        var word = new Numbered(0);
        for (int i = 0; habit == Habit.Burst && i < BurstLength; i++) outbox.Send(2, new Numbered(i));
        if (habit == Habit.ToAll) outbox.SendToAll(word);
        if (habit == Habit.ToPeers) outbox.SendToAll<Talker>(word);
        if (habit == Habit.ToBase) outbox.SendToAll<Audience>(word);
        if (habit == Habit.ToNoSuchClass) outbox.SendToAll<Tap>(word);
        if (habit == Habit.ToNobody) outbox.Send(default(AgentRef), word);
        if (habit == Habit.ToAStranger) outbox.Send(stranger, word);
        if (habit == Habit.ToNodeNine) outbox.Send(9, word);
        if (habit == Habit.Alarm) outbox.SetTimer(AlarmTicks);
        if (habit == Habit.Unhandled) throw envelope.Unhandled();
        return habit == Habit.Postpones ? Reaction.Refuse("not yet") : Reaction.Accept;
    }

    [Reacts] void Wake(Timeout<Word> timeout) => HasWoken = true;

    [Reacts] void Forget(Crash crash) => Heard = 0;

    [Reacts] void Recover(Restart<Word> restart) { }
}

abstract class Audience;

[Agent]
sealed partial class Listener : Audience
{
    [Bounded(0, Talker.BurstLength)]
    public int Heard { get; private set; }

    public bool HeardOutOfOrder { get; private set; }

    [Reacts]
    void Receive(Envelope<Word> envelope, out Outbox<Word> outbox)
    {
        outbox = new();
        HeardOutOfOrder |= envelope.Message is Numbered(int number) && number != Heard;
        Heard++;
    }

    [Reacts] void Forget(Crash crash) => Heard = 0;

    [Reacts] void Recover(Restart<Word> restart) { }
}

[Agent]
sealed partial class Tap
{
    [Bounded(0, Talker.BurstLength)]
    public int Sent { get; private set; }

    [Bounded(0, Talker.BurstLength + 1)]
    public int Lost { get; private set; }

    [Reacts]
    void Watch(Envelope<Word> envelope, Outbox<Word> answer)
    {
        foreach (Word word in answer) Sent += word is Numbered ? 1 : 0;
    }

    [Reacts] void Mourn(Lose<Word> lose) => Lost++;
}

[AgentSystem]
sealed partial class Chat
{
    public Chat(Habit habit, NetworkOptions options, NetworkTiming? timing = null)
    {
        Talker = new(habit, Tap);
        Peer = new(Habit.Silent, Tap);
        IAgent[] nodes = [Talker, Peer, Listener];
        Network = timing is null ? new Network<Word>(nodes, options) : new TimedNetwork<Word>(nodes, options, timing);
        Network.Start(Talker, Talker.Start());
        Connect(Network, Tap);
    }

    public Talker Talker { get; }

    public Talker Peer { get; }

    public Listener Listener { get; } = new();

    public Tap Tap { get; } = new();

    public Network<Word> Network { get; }

    [Measure] int Lost => Tap.Lost;

    [Measure] int IsTalkerDown => Network.IsDown(Talker) ? 1 : 0;
}

/// <summary>Greets everyone once, of its own accord.</summary>
[Agent]
sealed partial class Greeter
{
    bool hasGreeted;

    [Bounded(0, 3)]
    int greetings;

    [Proposes]
    void Decide(Proposals propose)
    {
        if (!hasGreeted) propose.Add(new SendToAll<bool>(true));
    }

    [Action] void Greet(SendToAll<bool> send) => hasGreeted = true;

    [Reacts]
    void Receive(Envelope<bool> envelope, out Outbox<bool> outbox)
    {
        outbox = new();
        greetings++;
    }
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Party
{
    readonly Greeter[] guests = [new(), new(), new()];
    readonly Network<bool> network;

    public Party(int invited = 3, bool ordered = false, int crashes = 0, int connected = 3)
    {
        network = new(guests[..invited], new NetworkOptions { Capacity = 6, Ordered = ordered, MaxCrashed = crashes });
        foreach (Greeter guest in guests[..connected]) Connect(guest, network);
        Interchangeable(guests);
    }
}
