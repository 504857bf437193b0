namespace CpAgents.Engine.Exploration;

/// <summary>
/// Finds a state's parent with no pointer stored for it. States are numbered in the order of their parents, so it is enough to
/// know where the children of each chunk begin, and to run that chunk's ticks again. When the notes outgrow their share of memory,
/// every other one goes, and a trace runs more ticks.
/// </summary>
sealed class Ancestry(MemoryBudget budget) : IPathNotes
{
    readonly int most = 1 << (int)long.Log2(Math.Clamp(budget.Limit >> 11, 64, 1 << 28));
    long[] firstParents = [], firstChildren = [];
    long stride;
    int count;

    public void Add(long firstParent, long firstChild)
    {
        // The chunk before had no children, so nobody will ask for it.
        if (count > 0 && firstChildren[count - 1] == firstChild) count--;
        else if (count > 0 && firstParent - firstParents[count - 1] < stride) return;
        if (count == most) Thin();
        budget.Ensure(ref firstParents, count + 1L);
        budget.Ensure(ref firstChildren, count + 1L);
        firstParents[count] = firstParent;
        firstChildren[count] = firstChild;
        count++;
    }

    public IEnumerable<(long FirstParent, long FirstChild)> Below(long states)
    {
        for (int i = 0; i < count && firstChildren[i] < states; i++) yield return (firstParents[i], firstChildren[i]);
    }

    /// <summary>Gives the states from <paramref name="first"/> on new numbers, in the same order.</summary>
    public void Renumber(long first, Func<long, long> renumber)
    {
        for (int i = count - 1; i >= 0 && firstChildren[i] >= first; i--)
        {
            firstParents[i] = renumber(firstParents[i]);
            firstChildren[i] = renumber(firstChildren[i]);
        }
    }

    /// <summary>A state at or before the parent of a state, or -1 for an initial state.</summary>
    public long NearParentOf(long child)
    {
        int found = Array.BinarySearch(firstChildren, 0, count, child);
        int note = found >= 0 ? found : ~found - 1;
        return note < 0 ? -1 : firstParents[note];
    }

    void Thin()
    {
        count /= 2;
        for (int i = 0; i < count; i++)
        {
            firstParents[i] = firstParents[2 * i];
            firstChildren[i] = firstChildren[2 * i];
        }

        stride = firstParents[count - 1] / count;
    }
}
