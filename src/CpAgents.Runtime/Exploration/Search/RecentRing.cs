using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// The states of several words that one thread has passed on lately, in a ring. It serves as <see cref="RecentStates"/> does, but a
/// state is written once, next to the one before, and is read again only if its hash comes again. The newest are the batch that waits.
/// </summary>
sealed class RecentRing(int words, MemoryBudget budget)
{
    const int FewestStates = 16, MostStates = 1 << 13, SlotsPerState = 4;

    ulong[] states = [], hashes = [];

    // By the top bits of a hash: where the last state with those was written. Another may have taken that place since.
    ushort[] slots = [];
    int size, shift, firstWaiting, next;

    /// <summary>How many states were added since the last <see cref="Pass"/>. They lie end to end.</summary>
    public int Waiting => next - firstWaiting;

    public StateRef WaitingStates => new(states, (nint)firstWaiting * words);

    public StateRef WaitingHashes => new(hashes, firstWaiting);

    /// <summary>Whether those that wait must be passed on before another is added.</summary>
    public bool IsAtEnd => next == size;

    /// <summary>Grows the ring to about so many states, while none waits. It starts out full of a state that is stored.</summary>
    public void Grow(long wanted, ReadOnlySpan<ulong> stored)
    {
        int length = 1 << (int)long.Log2(Math.Clamp(wanted, FewestStates, MostStates));
        if (length <= size) return;
        budget.Ensure(ref states, (long)length * words);
        budget.Ensure(ref hashes, length);
        budget.Ensure(ref slots, length * SlotsPerState);
        size = length;
        shift = 64 - int.Log2(length * SlotsPerState);
        for (int place = 0; place < length; place++) stored.CopyTo(states.AsSpan(place * words));
    }

    /// <summary>Adds a state unless it is found to be there, and says whether it did.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(StateRef state, ulong hash)
    {
        ref ushort slot = ref slots[hash >> shift];
        if (hashes[slot] == hash && state.Matches<ManyWords>(new(states, (nint)slot * words), words)) return false;
        int place = next;
        slot = (ushort)place;
        hashes[place] = hash;
        state.CopyTo<ManyWords>(new(states, (nint)place * words), words);
        next = place + 1;
        return true;
    }

    /// <summary>Ends the wait of the states that were added.</summary>
    public void Pass()
    {
        if (IsAtEnd) next = 0;
        firstWaiting = next;
    }
}
