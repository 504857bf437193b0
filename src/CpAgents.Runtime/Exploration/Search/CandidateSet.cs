using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// An exact set of candidates of several words, for one thread. It leaves them where they lie in the filters, and reads their words
/// only when a part of their hashes agrees.
/// </summary>
sealed class CandidateSet(DuplicateFilter[] filters, int words, MemoryBudget budget)
{
    // A slot that is in use holds a tag from the hash, then the filter's number, then the candidate's place there.
    const ulong Occupied = 1UL << 63, TagMask = ulong.MaxValue << 40;
    const int FilterShift = 32, SlotsPerCandidate = 3;

    ulong[] slots = [];
    long mask;
    int shift;

    /// <summary>Empties the set, and makes room for so many candidates.</summary>
    public void Clear(long candidates)
    {
        long length = (long)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(2, candidates * SlotsPerCandidate));
        budget.Ensure(ref slots, length);
        slots.AsSpan(0, (int)length).Clear();
        mask = length - 1;
        shift = 64 - (int)long.Log2(length);
    }

    /// <summary>Adds a filter's candidate, and says whether it is the first of its kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int filter, int place)
    {
        ulong hash = filters[filter].HashAt(place);
        ulong tag = ((hash << 16) | Occupied) & TagMask;
        for (long index = (long)(hash >> shift); ; index = (index + 1) & mask)
        {
            ulong slot = slots[index];
            if (slot == 0)
            {
                slots[index] = tag | ((ulong)filter << FilterShift) | (uint)place;
                return true;
            }

            if ((slot & TagMask) != tag) continue;
            StateRef earlier = filters[(byte)(slot >> FilterShift)].At<ManyWords>((int)slot);
            if (earlier.Matches<ManyWords>(filters[filter].At<ManyWords>(place), words)) return false;
        }
    }
}
