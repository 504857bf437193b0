using CpAgents.Messaging;

namespace CpAgents.Examples.TaskSharing;

public abstract record Message([property: Bounded(0, Errands.MostTasks - 1)] int Task);

public sealed record Offer(int Task) : Message(Task);

public sealed record Bid(int Task) : Message(Task);

public sealed record Award(int Task) : Message(Task);

public sealed record Done(int Task) : Message(Task);

/// <summary>
/// A dispatcher shares out tasks among a fleet, over a radio that delays messages and loses some. It offers each task to all, awards
/// it to the first bidder, and repeats itself until it hears that the task is done. An impatient one offers it anew instead.
/// </summary>
[AgentSystem]
public sealed partial class Errands
{
    internal const int MostTasks = 4, RetryTicks = 6;

    readonly Dispatcher dispatcher;
    readonly Rover[] rovers;
    readonly RadioLog log = new();
    readonly TimedNetwork<Message> radio;
    readonly int tasks;

    public Errands(int rovers = 2, int tasks = 2, double loss = 0.2, bool impatient = false)
    {
        if (rovers < 1) throw new ArgumentException("There must be at least 1 rover.", nameof(rovers));
        if (tasks is < 1 or > MostTasks) throw new ArgumentException("There must be from 1 to 4 tasks.", nameof(tasks));
        this.tasks = tasks;
        dispatcher = new(tasks, RetryTicks, impatient);
        this.rovers = [.. Enumerable.Range(0, rovers).Select(_ => new Rover(dispatcher, tasks))];
        radio = new(
            [dispatcher, .. this.rovers],
            new NetworkOptions { Capacity = (tasks * rovers) + tasks + rovers, Timers = 1 },
            new NetworkTiming { MinDelay = 1, MaxDelay = 2, LongestTimer = RetryTicks, LossProbability = loss });
        radio.Start(dispatcher, dispatcher.Chase());
        foreach (Rover rover in this.rovers) Connect(rover, radio);
        Connect(radio, log);
    }

    [Never]
    bool ATaskIsDoneTwice
    {
        get
        {
            for (int task = 0; task < tasks; task++)
            {
                int times = 0;
                foreach (Rover rover in rovers) times += rover.HasDone(task) ? 1 : 0;
                if (times > 1) return true;
            }

            return false;
        }
    }

    [AlwaysReachable]
    bool AllAreReportedDone => dispatcher.IsFinished;

    [Reachable]
    bool FinishesDespiteALoss => dispatcher.IsFinished && log.HasSeenALoss;
}

[Agent]
public sealed partial class Dispatcher(int tasks, int retryTicks, bool isImpatient)
{
    readonly AgentRef[] owners = new AgentRef[tasks];
    readonly bool[] isDone = new bool[tasks];

    public bool IsFinished => !isDone.Contains(false);

    /// <summary>Says again whatever is needed to get each open task done.</summary>
    public Outbox<Message> Chase()
    {
        Outbox<Message> outbox = new();
        for (int task = 0; task < tasks; task++)
        {
            if (isDone[task]) continue;
            if (owners[task].IsNone) outbox.SendToAll(new Offer(task));
            else outbox.Send(owners[task], new Award(task));
        }

        outbox.SetTimer(retryTicks);
        return outbox;
    }

    [Reacts]
    void Receive(Envelope<Message> envelope, out Outbox<Message> outbox)
    {
        outbox = new();
        switch (envelope.Message)
        {
            case Bid(int task):
                if (isDone[task] || !owners[task].IsNone) break;
                owners[task] = envelope.From;
                outbox.Send(envelope.From, new Award(task));
                break;
            case Done(int task):
                isDone[task] = true;
                if (IsFinished) outbox.CancelTimer();
                break;
            default:
                throw envelope.Unhandled();
        }
    }

    [Reacts]
    void Retry(Timeout<Message> timeout, out Outbox<Message> outbox)
    {
        if (isImpatient) Array.Clear(owners);
        outbox = Chase();
    }
}

/// <summary>Does one task at a time, for as long as that takes.</summary>
[Agent]
public sealed partial class Rover(AgentRef dispatcher, int tasks)
{
    readonly int lastTask = tasks - 1;
    readonly bool[] hasDone = new bool[tasks];

    [Bounded(0, nameof(lastTask))]
    int? current;

    public bool HasDone(int task) => hasDone[task];

    [Proposes]
    void Decide(Proposals propose)
    {
        if (current is { } task) propose.Add(new Send<Message>(dispatcher, new Done(task)));
    }

    [Action]
    void Finish(Send<Message> report)
    {
        hasDone[report.Message.Task] = true;
        current = null;
    }

    [Reacts]
    void Receive(Envelope<Message> envelope, out Outbox<Message> outbox)
    {
        outbox = new();
        switch (envelope.Message)
        {
            case Offer(int task):
                if (current is null) outbox.Send(dispatcher, new Bid(task));
                break;
            case Award(int task) when hasDone[task]:
                outbox.Send(dispatcher, new Done(task));
                break;
            case Award(int task):
                // A busy rover lets the award pass, and gets it again later.
                current ??= task;
                break;
            default:
                throw envelope.Unhandled();
        }
    }
}

/// <summary>A monitor: it hears of the radio's events, and takes no part in them.</summary>
[Agent]
public sealed partial class RadioLog
{
    public bool HasSeenALoss { get; private set; }

    [Reacts]
    void Note(Lose<Message> lose) => HasSeenALoss = true;
}
