using static System.FormattableString;

namespace CpAgents.Messaging;

// Timers and deadlines.
public partial class Network<TMessage>
{
    private protected const int Stopped = 0;
    private protected const int RunOut = 1;

    private protected readonly int longestCountdown;

    /// <summary>For each timer's number and each node: stopped, or a count that falls by one in each tick until it has run out.</summary>
    [Bounded(0, nameof(longestCountdown))]
    private protected readonly PerAgent<int>[] timers;

    /// <summary>Whether something must happen before more time may pass.</summary>
    private protected bool IsAnythingDue()
    {
        for (int i = 0; i < Count; i++)
        {
            if (IsDue(i)) return true;
        }

        foreach (PerAgent<int> timer in timers)
        {
            if (timer.Values.Contains(RunOut)) return true;
        }

        return CountOf(switching) > 0;
    }

    bool IsDue(int index) => FateAt(index) switch
    {
        Fate.Flying => AgeAt(index) == timing?.MaxDelay && (options.LosesUnreachable || CanReach(this[index])),
        Fate.Doomed => true,
        _ => false,
    };

    bool IsAnyClockRunning()
    {
        for (int i = 0; i < Count; i++)
        {
            if (AgeAt(i) < oldestAge || (FateAt(i) == Fate.Delivered && timing?.MaxDelay is not null)) return true;
        }

        foreach (PerAgent<int> timer in timers)
        {
            foreach (int countdown in timer.Values)
            {
                if (countdown > RunOut) return true;
            }
        }

        return false;
    }

    bool ProposeTimeouts(Proposals propose)
    {
        bool any = false;
        for (int timer = 0; timer < timers.Length; timer++)
        {
            foreach (AgentRef node in timers[timer].Agents)
            {
                if (timers[timer][node] != RunOut) continue;
                propose.Add(new Timeout<TMessage>(node, timer), to: node);
                any = true;
            }
        }

        return any;
    }

    [Action]
    Reaction Fire(Timeout<TMessage> timeout, ReadOnlySpan<Outbox<TMessage>> outboxes)
    {
        timers[timeout.Timer][timeout.Node] = Stopped;
        NoteProgress();
        return Obey(timeout.Node, outboxes);
    }

    void SetTimer(AgentRef node, Order<TMessage> order)
    {
        if (order.Number < 0 || order.Number >= timers.Length)
        {
            throw new InvalidOperationException(Invariant($"{NameOf(node)} uses timer {order.Number}, but the network's Timers is ")
                + Invariant($"{timers.Length}, and they are numbered from 0. Raise Timers."));
        }

        timers[order.Number][node] = order.Kind == OrderKind.CancelTimer ? Stopped : Countdown(node, order.Ticks);
    }

    int Countdown(AgentRef node, int ticks)
    {
        if (ticks < 1) throw new InvalidOperationException(Invariant($"{NameOf(node)} sets a timer for {ticks} ticks. Give it 1 or more."));
        if (timing is null) return RunOut;
        if (ticks <= timing.LongestTimer) return RunOut + ticks;
        throw new InvalidOperationException(Invariant($"{NameOf(node)} sets a timer for {ticks} ticks, but the network's LongestTimer is ")
            + Invariant($"{timing.LongestTimer}. Raise it."));
    }
}
