using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Tables all that an actor can do alone by the bits of the agents that it has been seen to use. Where a tick is nothing but one
/// action on a state of one word, a search then needs one look-up for each actor, and never meets refusals or self-loops.
/// </summary>
sealed class MoveTables(Tick tick, Proposer[] proposers, Tables tables)
{
    /// <summary>With more bits than this, a key seldom comes again.</summary>
    const int MostKeyBits = 26;

    const int Lanes = 4;

    // An answer is the place of a list of changes in the pool, shifted by 32, then these flags, then the list's length.
    const ulong Proposed = 1 << 30, Moved = 1 << 29, LengthMask = Moved - 1;

    readonly LocalTable[] actors = Array.ConvertAll(proposers, proposer => new LocalTable(0, proposer.Mask));
    readonly int[] longest = new int[proposers.Length];
    readonly WordMap<ulong> places = new();
    ulong[] pool = new ulong[Lanes], changes = [];
    int pooled, room = Lanes;

    /// <summary>Adds the successors of a state that differ from it.</summary>
    [MethodImpl(Hot.Loop)]
    public TickOutcome Run(ulong state)
    {
        Successors results = tick.Successors;
        results.Reserve<OneWord>(room);
        StateRef output = results.At<OneWord>(results.Count);
        LocalTable[] all = actors;
        ulong flags = 0;
        nint count = 0;
        for (int actor = 0; actor < all.Length; actor++)
        {
            if (!all[actor].Peek(state & all[actor].Mask, out ulong answer)) return RunRest(actor, state, count, flags);
            flags |= answer;
            count += Emit(answer, state, output.Skip(count));
        }

        results.Count += (int)count;
        return new((flags & Proposed) != 0, (flags & Moved) != 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    nint Emit(ulong answer, ulong state, StateRef output)
    {
        // Whole vectors are written, so a short list costs no branch. The pool and the output have room past their ends.
        var list = new StateRef(pool, (nint)(answer >> 32));
        nint length = (nint)(answer & LengthMask), done = 0;
        do
        {
            (Vector256.LoadUnsafe(ref list[done]) ^ Vector256.Create(state)).StoreUnsafe(ref output[done]);
        }
        while ((done += Lanes) < length);
        return length;
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    TickOutcome RunRest(int actor, ulong state, nint count, ulong flags)
    {
        Successors results = tick.Successors;
        results.Count += (int)count;
        for (; actor < actors.Length; actor++)
        {
            results.Reserve<OneWord>(room);
            if (actors[actor].TryGet(state & actors[actor].Mask, out ulong answer))
                results.Count += (int)Emit(answer, state, results.At<OneWord>(results.Count));
            else
                answer = Learn(actor, state);
            flags |= answer;
        }

        return new((flags & Proposed) != 0, (flags & Moved) != 0);
    }

    /// <summary>Adds an actor's results by applying each of its proposals, and remembers them. Returns the flags.</summary>
    [MethodImpl(Hot.Loop)]
    ulong Learn(int actor, ulong state)
    {
        Successors results = tick.Successors;
        int number = proposers[actor].Menu<OneWord>(new(ref state), tick.Book, tables), first = results.Count;
        Part[] parts = tick.Book.Menus[number].Parts;
        ulong flags = parts.Length > 0 ? Proposed : 0, used = actors[actor].Mask;
        results.Reserve<OneWord>(parts.Length);
        foreach (Part part in parts)
        {
            StateRef result = results.At<OneWord>(results.Count);
            for (Part? each = part; each is not null; each = each.Next) used |= each.Mask;
            if (!part.Apply<OneWord>(new(ref state), result, tables)) continue;
            tick.System.Sites.Taken[part.Site] = true;
            flags |= Moved;
            if (result[0] != state) results.Count++;
        }

        if (used != actors[actor].Mask) actors[actor] = new(0, used);
        if (ulong.PopCount(used) <= MostKeyBits && tables.Allowance.IsEnabled) Remember(actor, state, first, flags);
        return flags;
    }

    void Remember(int actor, ulong state, int first, ulong flags)
    {
        int length = tick.Successors.Count - first;
        tick.Budget.Ensure(ref changes, length);
        Span<ulong> list = changes.AsSpan(0, length);
        for (int i = 0; i < length; i++) list[i] = tick.Successors[first + i][0] ^ state;
        if (!places.TryGet(list, out ulong place))
        {
            const int BytesOfAnEntry = 64;
            if (!tables.Allowance.TryTake(BytesOfAnEntry + (length * sizeof(ulong)))) return;
            tick.Budget.Ensure(ref pool, (long)pooled + length + Lanes);
            list.CopyTo(pool.AsSpan(pooled));
            place = places.Add(list, (ulong)pooled);
            pooled += length;
        }

        room += Math.Max(0, length - longest[actor]);
        longest[actor] = Math.Max(length, longest[actor]);
        actors[actor].Put(state & actors[actor].Mask, (place << 32) | flags | (uint)length, tables.Allowance);
    }
}
