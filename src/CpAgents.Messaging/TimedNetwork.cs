namespace CpAgents.Messaging;

/// <summary>
/// A network whose delays and timers are counted in ticks, and whose losses and crashes can have probabilities. It does one thing in a
/// tick. If several are due at once they take a tick each, in any order, and its clocks stand still until the last of them.
/// </summary>
/// <typeparam name="TMessage">A plain value, or a union of records.</typeparam>
[Agent]
public sealed partial class TimedNetwork<TMessage> : Network<TMessage>
{
    /// <summary>Whether something was due when the tick began, and the network has not acted since.</summary>
    bool mustAct;

    /// <summary>Sets the network up.</summary>
    /// <param name="nodes">The agents that send and receive.</param>
    /// <param name="options">What may go wrong, and how much the network holds.</param>
    /// <param name="timing">The delays and the probabilities.</param>
    public TimedNetwork(IEnumerable<IAgent> nodes, NetworkOptions options, NetworkTiming timing)
        : base(nodes, options, timing ?? throw new ArgumentNullException(nameof(timing)))
    {
    }

    private protected override void NoteProgress() => mustAct = false;

    [TickEnd]
    Reaction PassTime(Choice choose)
    {
        if (mustAct) return Reaction.Refuse("a message, a timer or a failure is due, so the network must deal with it in this tick");
        if (!IsAnythingDue())
        {
            AgeMessages(choose);
            CountDown();
            DrawFailures(choose);
        }

        mustAct = IsAnythingDue();
        return Reaction.Accept;
    }

    void AgeMessages(Choice choose)
    {
        for (int i = queued.Count - 1; i >= 0; i--)
        {
            if (HasExpired(ages[i], FateAt(i)))
            {
                RemoveAt(i);
                continue;
            }

            if (IsLost(ages[i], choose)) fates[i] = Fate.Doomed;
            ages[i] = Older(ages[i]);
        }

        // A bag has no places to write to, so each parcel is taken out, and returns behind those that are left.
        for (int left = inTransit.Count; left > 0; left--)
        {
            Parcel<TMessage> parcel = inTransit.AsSpan()[left - 1];
            inTransit.Remove(parcel);
            if (HasExpired(parcel.Age, parcel.Fate)) continue;
            if (IsLost(parcel.Age, choose)) parcel = parcel with { Fate = Fate.Doomed };
            parcel = parcel with { Age = Older(parcel.Age) };
            if (!IsRedundant(parcel)) inTransit.Add(parcel);
        }
    }

    byte Older(int age) => (byte)Math.Min(age + 1, oldestAge);

    bool IsLost(int age, Choice choose) => age == 0 && choose.Flip(timing!.LossProbability);

    /// <summary>No copy of a message arrives later than the message itself could have.</summary>
    bool HasExpired(int age, Fate fate) => fate == Fate.Delivered && age == timing!.MaxDelay;

    /// <summary>A second copy adds nothing once the first can arrive any number of times, at any time.</summary>
    bool IsRedundant(Parcel<TMessage> parcel) =>
        options.Duplicating && timing!.MaxDelay is null && parcel.Age == oldestAge && parcel.Fate == Fate.Flying
        && inTransit.Contains(parcel);

    void CountDown()
    {
        foreach (PerAgent<int> timer in timers)
        {
            foreach (AgentRef node in timer.Agents)
            {
                if (timer[node] > RunOut) timer[node]--;
            }
        }
    }

    void DrawFailures(Choice choose)
    {
        int room = options.MaxCrashed - CountOf(down);
        foreach (AgentRef node in switching.Agents)
        {
            if (IsDown(node))
            {
                switching[node] = choose.Flip(timing!.RestartProbability);
            }
            else if (room > 0 && choose.Flip(timing!.CrashProbability))
            {
                switching[node] = true;
                room--;
            }
        }
    }
}
