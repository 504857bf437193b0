namespace CpAgents.Messaging;

// Which messages may arrive or be lost, and what becomes of them.
public partial class Network<TMessage>
{
    /// <summary>Whether every message can always arrive, and none can be lost.</summary>
    bool IsPlain => timing is null && options is { Ordered: false, Lossy: false, MaxCrashed: 0, MaxPartitioned: 0 };

    /// <summary>Says whether it proposed anything, as do the other methods that propose.</summary>
    bool ProposeMessages(Proposals propose)
    {
        if (IsPlain)
        {
            foreach (ref readonly Envelope<TMessage> envelope in inFlight) propose.Add(envelope, to: envelope.To);
            return !inFlight.IsEmpty;
        }

        bool any = false;
        for (int i = 0; i < Count; i++)
        {
            Envelope<TMessage> envelope = this[i];
            bool canArrive = CanArrive(i), canBeLost = CanBeLost(i);
            if (canArrive) propose.Add(envelope, to: envelope.To);
            if (canBeLost) propose.Add(new Lose<TMessage>(envelope.From, envelope.To, envelope.Message, CopyAt(i)));
            any |= canArrive || canBeLost;
        }

        return any;
    }

    [Action]
    Reaction Deliver(Envelope<TMessage> envelope, Outbox<TMessage> outbox)
    {
        if (options.Ordered || timing is not null) TakeArriving(envelope);
        else if (!options.Duplicating) inFlight.Remove(envelope);
        return Obey(envelope.To, outbox);
    }

    [Action]
    void Drop(Lose<TMessage> lose)
    {
        var envelope = new Envelope<TMessage>(lose.From, lose.To, lose.Message);
        int index = 0;
        while (this[index] != envelope || CopyAt(index) != lose.Copy) index++;
        RemoveAt(index);
        NoteProgress();
    }

    void TakeArriving(Envelope<TMessage> envelope)
    {
        int index = IndexOfArriving(envelope);
        if (FateAt(index) == Fate.Delivered) return;
        NoteProgress();
        if (!options.Duplicating)
        {
            RemoveAt(index);
            return;
        }

        // On an ordered link, a message cannot arrive again once a later one has.
        bool followsADelivered = HasOneAhead(index);
        MarkDelivered(index);
        if (followsADelivered) RemoveAt(index - 1);
    }

    /// <summary>Of equal messages, one that has yet to arrive goes first, and then the oldest. That rules out no run.</summary>
    int IndexOfArriving(Envelope<TMessage> envelope)
    {
        int best = -1;
        int bestRank = -1;
        for (int i = 0; i < Count; i++)
        {
            if (this[i] != envelope || !CanArrive(i)) continue;
            int rank = FateAt(i) == Fate.Delivered ? 0 : 1 + AgeAt(i);
            if (rank <= bestRank) continue;
            best = i;
            bestRank = rank;
        }

        return best;
    }

    bool CanArrive(int index)
    {
        if (FateAt(index) == Fate.Doomed || !IsOldEnough(index) || !CanReach(this[index])) return false;
        return !HasOneAhead(index) || FateAt(index - 1) == Fate.Delivered;
    }

    bool CanBeLost(int index) =>
        options.Lossy || FateAt(index) == Fate.Doomed || (options.LosesUnreachable && IsOldEnough(index) && !CanReach(this[index]));

    bool IsOldEnough(int index) => timing is null || AgeAt(index) >= timing.MinDelay;

    bool CanReach(Envelope<TMessage> envelope) => !IsDown(envelope.To) && IsCutOff(envelope.From) == IsCutOff(envelope.To);

    byte CopyAt(int index)
    {
        if (!options.Ordered && timing is null) return 0;
        int copy = 0;
        for (int i = 0; i < index; i++)
        {
            if (this[i] == this[index]) copy++;
        }

        return checked((byte)copy);
    }
}
