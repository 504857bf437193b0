using CpAgents.Messaging;

namespace CpAgents.Tests.Messaging;

/// <summary>A node that is told to shut, with nobody to answer.</summary>
[Agent]
sealed partial class RemoteValve
{
    public bool IsShut { get; private set; }

    public bool HasWoken { get; private set; }

    public bool HasCrashed { get; private set; }

    [Reacts]
    void Receive(Envelope<bool> envelope, out Outbox<bool> outbox)
    {
        IsShut = envelope.Message;
        outbox = new();
    }

    [Reacts] void Wake(Timeout<bool> timeout) => HasWoken = true;

    [Reacts] void Fail(Crash crash) => HasCrashed = true;
}

/// <summary>Changes with time alone, and proposes nothing.</summary>
[Agent]
sealed partial class Hourglass
{
    public const int Full = 5;

    [Bounded(0, Full)]
    public int Ticks { get; private set; }

    [TickEnd] void Run() => Ticks = Math.Min(Full, Ticks + 1);
}

/// <summary>The network is the only agent that acts, so only its own waiting can make a message late.</summary>
[AgentSystem]
sealed partial class RemoteSite
{
    readonly Network<bool> network;

    public RemoteSite(NetworkOptions options, NetworkTiming? timing = null, bool sends = true, bool hasClock = true)
    {
        Clock = hasClock ? new() : null;
        network = timing is null ? new Network<bool>([Valve], options) : new TimedNetwork<bool>([Valve], options, timing);
        Outbox<bool> outbox = new();
        if (sends) outbox.Send(Valve, true);
        if (options.Timers > 0) outbox.SetTimer(ticks: 2);
        network.Start(Valve, outbox);
    }

    public RemoteValve Valve { get; } = new();

    public Hourglass? Clock { get; }

    [Eventually] bool Shuts => Valve.IsShut;
}

/// <summary>Starts with any opinion, tells the others, and thanks each who tells it theirs.</summary>
[Agent]
sealed partial class Pollster(bool answersByPosition)
{
    bool opinion;

    public bool HeardYes { get; private set; }

    public Outbox<bool?> Start()
    {
        Outbox<bool?> outbox = new();
        outbox.SendToAll<Pollster>(opinion);
        return outbox;
    }

    [Initial] void Begin(Choice choose) => opinion = choose.OneOf(false, true);

    [Reacts]
    void Receive(Envelope<bool?> envelope, out Outbox<bool?> outbox)
    {
        outbox = new();
        if (envelope.Message is not { } heard) return;
        HeardYes |= heard;
        if (answersByPosition) outbox.Send(0, null);
        else outbox.Send(envelope.From, null);
    }
}

[AgentSystem(Strategy = Strategy.Interleaved)]
sealed partial class Poll
{
    readonly Pollster[] pollsters;
    readonly Network<bool?> network;

    public Poll(bool answersByPosition = false)
    {
        pollsters = [new(answersByPosition), new(answersByPosition)];
        network = new(pollsters, capacity: 2);
        Interchangeable(pollsters);
    }

    [Reachable] bool AllHearYes => Array.TrueForAll(pollsters, pollster => pollster.HeardYes);

    [Initial]
    void Begin()
    {
        foreach (Pollster pollster in pollsters) network.Start(pollster, pollster.Start());
    }
}

readonly record struct Nudge;

[Agent]
sealed partial class Nudger
{
    [Proposes] void Decide(Proposals propose) => propose.Add(new Nudge());

    [Action] void Push(Nudge nudge) { }
}

/// <summary>Gives outboxes where no network would take them.</summary>
[Agent]
sealed partial class Gateway
{
    [Reacts] void Feel(Nudge nudge, out Outbox<bool> outbox) => outbox = new();

    [Reacts] void Receive(Envelope<bool> envelope, out Outbox<bool> outbox) => outbox = new();

    [Reacts] void ReceiveOther(Envelope<byte> envelope, out Outbox<byte> outbox) => outbox = new();

    [Reacts] void Wake(Timeout<bool> timeout, out Outbox<byte> forAnotherNetwork) => forAnotherNetwork = new();
}

[AgentSystem]
sealed partial class Border
{
    readonly Gateway gateway = new();
    readonly Nudger nudger = new();
    readonly Network<bool> network;
    readonly Network<byte>? other;

    public Border(bool isNudged, bool holdsBoth)
    {
        network = new([gateway], new NetworkOptions { Capacity = 1, Timers = 1 });
        other = holdsBoth ? new([gateway], capacity: 1) : null;
        Outbox<bool> outbox = new();
        if (isNudged) Connect(nudger, gateway);
        else outbox.SetTimer();
        network.Start(gateway, outbox);
    }
}

/// <summary>Asks itself a question of its own accord, and gives up if the answer is late.</summary>
[Agent]
sealed partial class Asker
{
    bool hasAsked;

    public bool HasGivenUp { get; private set; }

    [Proposes]
    void Decide(Proposals propose)
    {
        if (!hasAsked) propose.Add(new SendWithTimer<bool>(this, true, Ticks: 3));
    }

    [Action] void Ask(SendWithTimer<bool> send) => hasAsked = true;

    [Reacts]
    void Receive(Envelope<bool> envelope, out Outbox<bool> outbox)
    {
        outbox = new();
        outbox.CancelTimer();
    }

    [Reacts] void GiveUp(Timeout<bool> timeout) => HasGivenUp = true;
}

[AgentSystem]
sealed partial class Inquiry
{
    readonly Asker asker = new();
    readonly TimedNetwork<bool> network;

    public Inquiry(int maxDelay)
    {
        network = new([asker], new() { Capacity = 1, Timers = 1 }, new() { MaxDelay = maxDelay, LongestTimer = 3 });
        Connect(asker, network);
    }

    [Never] bool GivesUp => asker.HasGivenUp;
}
