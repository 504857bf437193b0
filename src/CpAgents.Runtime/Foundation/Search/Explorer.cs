namespace CpAgents.Engine.Foundation;

/// <summary>
/// A plain breadth-first search on one thread. The caller adds the roots, then takes each state in turn and adds its successors.
/// A state is any run of words. States are numbered from 0 in the order in which they were found, and each remembers its parent.
/// </summary>
/// <remarks>An explorer keeps its memory when it is cleared, so a search that is no larger than an earlier one allocates nothing.</remarks>
/// <param name="budget">The limit on memory. Passing it throws a <see cref="StopException"/>.</param>
/// <param name="stop">Is asked before each state is taken.</param>
sealed class Explorer(MemoryBudget budget, StopSignal? stop = null)
{
    /// <summary>The parent of a root.</summary>
    public const int NoParent = -1;

    readonly WordNumbers states = new(budget);
    int[] parents = [];

    /// <summary>How many states have been found.</summary>
    public int Count => states.Count;

    /// <summary>The number of the state that was taken last, or <see cref="NoParent"/> before the first.</summary>
    public int Current { get; private set; } = NoParent;

    /// <summary>How many states have been found but not taken yet.</summary>
    public int Queued => Count - Current - 1;

    /// <summary>A state by its number. The words stay valid until the explorer is cleared.</summary>
    public ReadOnlySpan<ulong> this[int number] => states[number];

    /// <summary>Forgets all states, in constant time.</summary>
    public void Clear()
    {
        states.Clear();
        Current = NoParent;
    }

    /// <summary>Takes the next state from the queue, and makes it the current one. Returns false if the queue is empty.</summary>
    public bool TryTake(out ReadOnlySpan<ulong> state)
    {
        if (Queued == 0)
        {
            state = default;
            return false;
        }

        stop?.ThrowIfRequested();
        Current++;
        state = states[Current];
        return true;
    }

    /// <summary>Gives the number of a state. A new one is queued as a child of the current state, or as a root if there is none.</summary>
    public int Add(ReadOnlySpan<ulong> state) => Add(state, out _);

    /// <inheritdoc cref="Add(ReadOnlySpan{ulong})"/>
    public int Add(ReadOnlySpan<ulong> state, out bool isNew)
    {
        int next = Count;
        budget.Ensure(ref parents, next + 1L);
        int number = states.Add(state);
        isNew = number == next;
        if (isNew) parents[number] = Current;
        return number;
    }

    /// <summary>The number of a state, or -1 if it has not been found.</summary>
    public int Find(ReadOnlySpan<ulong> state) => states.Find(state);

    /// <summary>The state from which another was first found, or <see cref="NoParent"/> for a root.</summary>
    public int ParentOf(int number) => parents[number];

    /// <summary>The numbers of the states on a shortest path from a root to a state, with both ends.</summary>
    public List<int> PathTo(int number)
    {
        List<int> path = [];
        for (int state = number; state != NoParent; state = parents[state]) path.Add(state);
        path.Reverse();
        return path;
    }
}
