using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// A shortcut past the <see cref="SingleComposer"/> where a tick is nothing but one action on a state of one word. It remembers all
/// that an actor can do alone, by the bits of the agents that the actor has been seen to use. A search then needs one look-up for each
/// actor, and never meets refusals or self-loops.
/// </summary>
sealed class InterleavingCache(TickContext context, Proposer[] proposers)
{
    /// <summary>With more bits than this, a key seldom comes again.</summary>
    const int MostKeyBits = 26;

    const int Lanes = 4;

    // An entry is the place of a list of changes in the pool, shifted by 32, then these flags, then the list's length.
    const ulong Proposed = 1 << 30;
    const ulong Moved = 1 << 29;
    const ulong LengthMask = Moved - 1;

    readonly SuccessorBuffer results = context.Results;
    readonly MemoTables tables = context.Tables;
    readonly LocalTable[] actors = Array.ConvertAll(proposers, proposer => new LocalTable(0, proposer.Mask));
    readonly int[] longestLists = new int[proposers.Length];
    readonly WordMap<ulong> places = new();
    ulong[] pool = new ulong[Lanes];
    ulong[] changes = [];
    int pooled;

    // The most words that the remembered lists of all actors can write for one state.
    int mostWritten = Lanes;

    public static bool Suits(TickContext context) =>
        SingleComposer.Suits(context) && context.Steps.HasOnlyActions && context.System.Layout.Bits <= LocalTable.MostBits;

    /// <summary>Adds the successors of a state that differ from it. The caller idles if no action is accepted.</summary>
    [MethodImpl(Hot.Loop)]
    public TickOutcome AddChanges(ulong state)
    {
        SuccessorBuffer buffer = results;
        buffer.Reserve<OneWord>(mostWritten);
        StateRef output = buffer.At<OneWord>(buffer.Count);
        LocalTable[] all = actors;
        ulong flags = 0;
        nint count = 0;
        for (int actor = 0; actor < all.Length; actor++)
        {
            if (!all[actor].Peek(state & all[actor].Mask, out ulong entry)) return AddAfterMiss(actor, state, count, flags);
            flags |= entry;
            count += Emit(entry, state, output.Skip(count));
        }

        buffer.Count += (int)count;
        return OutcomeOf(flags);
    }

    /// <summary>Forgets every list. The pool is used again, because the budget never gets back an array that it has counted.</summary>
    public void Forget()
    {
        foreach (LocalTable actor in actors) actor.Forget();
        places.Clear();
        pooled = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static TickOutcome OutcomeOf(ulong flags) => new((flags & Proposed) != 0, (flags & Moved) != 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    nint Emit(ulong entry, ulong state, StateRef output)
    {
        // Whole vectors are written, so a short list costs no branch. The pool and the output have room past their ends.
        var list = new StateRef(pool, (nint)(entry >> 32));
        nint length = (nint)(entry & LengthMask);
        nint done = 0;
        do
        {
            (Vector256.LoadUnsafe(ref list[done]) ^ Vector256.Create(state)).StoreUnsafe(ref output[done]);
            done += Lanes;
        }
        while (done < length);
        return length;
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    TickOutcome AddAfterMiss(int actor, ulong state, nint count, ulong flags)
    {
        results.Count += (int)count;
        for (; actor < actors.Length; actor++)
        {
            results.Reserve<OneWord>(mostWritten);
            if (actors[actor].TryGet(state & actors[actor].Mask, out ulong entry))
                results.Count += (int)Emit(entry, state, results.At<OneWord>(results.Count));
            else
                entry = Learn(actor, state);
            flags |= entry;
        }

        return OutcomeOf(flags);
    }

    /// <summary>Adds an actor's results by applying each of its proposals, and remembers them. Returns the flags.</summary>
    [MethodImpl(Hot.Loop)]
    ulong Learn(int actor, ulong state)
    {
        ProposalTable proposals = context.Steps.Proposals;
        int set = proposers[actor].SetIn<OneWord>(new(ref state), proposals, tables);
        LocalTransition[] transitions = proposals.Sets[set].Transitions;
        int first = results.Count;
        ulong flags = transitions.Length > 0 ? Proposed : 0;
        ulong usedBits = actors[actor].Mask;
        results.Reserve<OneWord>(transitions.Length);
        foreach (LocalTransition transition in transitions)
        {
            StateRef result = results.At<OneWord>(results.Count);
            for (LocalTransition? each = transition; each is not null; each = each.Next) usedBits |= each.Mask;
            if (!transition.Apply<OneWord>(new(ref state), result, tables)) continue;
            context.System.Sites.Taken[transition.Site] = true;
            flags |= Moved;
            if (result[0] != state) results.Count++;
        }

        if (usedBits != actors[actor].Mask) actors[actor] = new(0, usedBits);
        if (ulong.PopCount(usedBits) <= MostKeyBits && tables.Budget.IsEnabled) Remember(actor, state, first, flags);
        return flags;
    }

    void Remember(int actor, ulong state, int first, ulong flags)
    {
        int length = results.Count - first;
        context.Budget.Ensure(ref changes, length);
        Span<ulong> list = changes.AsSpan(0, length);
        for (int i = 0; i < length; i++) list[i] = results[first + i][0] ^ state;
        if (!places.TryGet(list, out ulong place))
        {
            const int BytesOfAnEntry = 64;
            if (!tables.Budget.TryTake(BytesOfAnEntry + (length * sizeof(ulong)))) return;
            context.Budget.Ensure(ref pool, (long)pooled + length + Lanes);
            list.CopyTo(pool.AsSpan(pooled));
            place = places.Add(list, (ulong)pooled);
            pooled += length;
        }

        mostWritten += Math.Max(0, length - longestLists[actor]);
        longestLists[actor] = Math.Max(length, longestLists[actor]);
        actors[actor].Put(state & actors[actor].Mask, (place << 32) | flags | (uint)length, tables.Budget);
    }
}
