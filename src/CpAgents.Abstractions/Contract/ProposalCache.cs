using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>
/// Knows the numbers of the actions of one type that an agent has lately proposed, by their bytes and their one target or none. A
/// proposal that it knows is neither packed nor looked up by its bits.
/// </summary>
sealed class ProposalCache<TAction>
{
    /// <summary>In place of a number: the proposal is not known.</summary>
    public const int Unknown = -1;

    const int FewestEntries = 16;
    const int MostBytes = 1 << 19;

    Entry[] entries = new Entry[FewestEntries];
    int evictions;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(in TAction action, AgentIdentity? target)
    {
        int epoch = RawValues.Epoch<TAction>();
        int place = PlaceOf(in action, target);
        ref readonly Entry entry = ref entries[place];
        if (!entry.Holds(in action, target))
        {
            entry = ref entries[place ^ 1];
            if (!entry.Holds(in action, target)) return Unknown;
        }

        return RawValues.Epoch<TAction>() == epoch ? entry.NumberPlusOne - 1 : Unknown;
    }

    public void Add(in TAction action, AgentIdentity? target, int number)
    {
        if (Put(new(action, target, number + 1))) evictions++;

        // The cache grows while its entries keep displacing each other.
        if (evictions <= entries.Length / 16 || 4L * entries.Length * Unsafe.SizeOf<Entry>() > MostBytes) return;
        Entry[] old = entries;
        entries = new Entry[4 * old.Length];
        evictions = 0;
        foreach (ref readonly Entry entry in old.AsSpan())
        {
            if (entry.NumberPlusOne != 0) Put(in entry);
        }
    }

    /// <summary>Puts an entry at its place and moves the one there to the place beside it. Says whether that drops a third.</summary>
    bool Put(in Entry entry)
    {
        int place = PlaceOf(in entry.Action, entry.Target);
        bool isTaken = entries[place].NumberPlusOne != 0;
        bool drops = isTaken && entries[place ^ 1].NumberPlusOne != 0;
        if (isTaken) entries[place ^ 1] = entries[place];
        entries[place] = entry;
        return drops;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int PlaceOf(in TAction action, AgentIdentity? target) => (RawValues.Hash(in action) + (7 * (target?.Index ?? 0))) & (entries.Length - 1);

    readonly struct Entry(TAction action, AgentIdentity? target, int numberPlusOne)
    {
        public readonly TAction Action = action;
        public readonly AgentIdentity? Target = target;
        public readonly int NumberPlusOne = numberPlusOne;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Holds(in TAction other, AgentIdentity? otherTarget) => Target == otherTarget && RawValues.AreSame(in Action, in other);
    }
}
