namespace CpAgents.Messaging;

// The messages in flight. One of three collections holds them, so that runs which differ in nothing that matters meet in one state.
// The others have no capacity, and so no bits.
public partial class Network<TMessage>
{
    /// <summary>The age at which a message stops ageing, since nothing depends on more.</summary>
    private protected readonly int oldestAge;

    /// <summary>For a network with neither order nor time.</summary>
    private protected readonly BoundedBag<Envelope<TMessage>> inFlight;

    /// <summary>For a network with time but no order.</summary>
    private protected readonly BoundedBag<Parcel<TMessage>> inTransit;

    /// <summary>For an ordered network: link after link, and on each the oldest message first.</summary>
    private protected readonly BoundedList<Envelope<TMessage>> queued;

    [Bounded(0, nameof(oldestAge))]
    private protected readonly int[] ages;

    private protected readonly Fate[] fates;

    /// <summary>How many messages are in flight.</summary>
    public int Count => inFlight.Count + inTransit.Count + queued.Count;

    /// <summary>A message in flight, at a position below <see cref="Count"/>. On an ordered link, older messages come first.</summary>
    public Envelope<TMessage> this[int index]
    {
        get
        {
            if (options.Ordered) return queued[index];
            return timing is null ? inFlight.AsSpan()[index] : inTransit.AsSpan()[index].Envelope;
        }
    }

    /// <summary>How many messages are on their way from one node to another.</summary>
    public int CountBetween(AgentRef from, AgentRef to)
    {
        int count = 0;
        for (int i = 0; i < Count; i++)
        {
            Envelope<TMessage> envelope = this[i];
            if (envelope.From == from && envelope.To == to) count++;
        }

        return count;
    }

    /// <summary>Whether some message in flight passes a test.</summary>
    public bool Carries(Func<Envelope<TMessage>, bool> test)
    {
        for (int i = 0; i < Count; i++)
        {
            if (test(this[i])) return true;
        }

        return false;
    }

    private protected int AgeAt(int index)
    {
        if (timing is null) return 0;
        return options.Ordered ? ages[index] : inTransit.AsSpan()[index].Age;
    }

    private protected Fate FateAt(int index)
    {
        if (fates.Length > 0) return fates[index];
        return inTransit.IsEmpty ? Fate.Flying : inTransit.AsSpan()[index].Fate;
    }

    /// <summary>Removes a message. Those before it keep their positions.</summary>
    private protected void RemoveAt(int index)
    {
        if (options.Ordered)
        {
            queued.RemoveAt(index);
            CloseGap(ages, index);
            CloseGap(fates, index);
        }
        else if (timing is null)
        {
            inFlight.Remove(this[index]);
        }
        else
        {
            inTransit.Remove(inTransit.AsSpan()[index]);
        }
    }

    static void CloseGap<T>(T[] values, int index) where T : struct
    {
        for (int i = index; i < values.Length; i++) values[i] = i + 1 < values.Length ? values[i + 1] : default;
    }

    static void OpenGap<T>(T[] values, int index) where T : struct
    {
        for (int i = values.Length - 1; i >= index; i--) values[i] = i > index ? values[i - 1] : default;
    }

    void Store(Envelope<TMessage> envelope)
    {
        if (options.Ordered)
        {
            int link = LinkOf(envelope);
            int index = queued.Count;
            while (index > 0 && LinkOf(queued[index - 1]) > link) index--;
            queued.Insert(index, envelope);
            OpenGap(ages, index);
            OpenGap(fates, index);
        }
        else if (timing is null)
        {
            inFlight.Add(envelope);
        }
        else
        {
            inTransit.Add(new(envelope.From, envelope.To, envelope.Message, Age: 0, Fate.Flying));
        }
    }

    /// <summary>Marks a message as delivered, so that its copies hold up neither a link nor the clocks.</summary>
    void MarkDelivered(int index)
    {
        if (options.Ordered)
        {
            fates[index] = Fate.Delivered;
            return;
        }

        Parcel<TMessage> parcel = inTransit.AsSpan()[index];
        inTransit.Remove(parcel);
        parcel = parcel with { Fate = Fate.Delivered };
        if (!inTransit.Contains(parcel)) inTransit.Add(parcel);
    }

    bool HasOneAhead(int index) =>
        options.Ordered && index > 0 && queued[index - 1].From == queued[index].From && queued[index - 1].To == queued[index].To;

    int LinkOf(Envelope<TMessage> envelope) => (PositionOf(envelope.From) * nodes.Length) + PositionOf(envelope.To);

    /// <summary>A node's position, or -1 for an agent that is no node.</summary>
    int PositionOf(AgentRef agent)
    {
        for (int position = 0; position < nodes.Length; position++)
        {
            if (nodes[position] == agent) return position;
        }

        return -1;
    }
}
