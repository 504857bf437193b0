namespace CpAgents.Engine;

/// <summary>
/// Finds a state's parent with no pointer stored for it. States are numbered in the order of their parents, so it is enough to
/// know where the children of each chunk begin, and to run that chunk's ticks again.
/// </summary>
sealed class Ancestry(MemoryBudget budget)
{
    long[] firstParents = [], firstChildren = [];
    int count;

    /// <summary>Notes that the states from <paramref name="firstChild"/> on have parents from <paramref name="firstParent"/> on.</summary>
    public void Add(long firstParent, long firstChild)
    {
        // The chunk before had no children, so nobody will ask for it.
        if (count > 0 && firstChildren[count - 1] == firstChild) count--;
        budget.Ensure(ref firstParents, count + 1L);
        budget.Ensure(ref firstChildren, count + 1L);
        (firstParents[count], firstChildren[count]) = (firstParent, firstChild);
        count++;
    }

    /// <summary>A state at or shortly before the parent of a state, or -1 for an initial state.</summary>
    public long NearParentOf(long child)
    {
        int found = Array.BinarySearch(firstChildren, 0, count, child);
        return found >= 0 ? firstParents[found] : ~found == 0 ? -1 : firstParents[~found - 1];
    }
}
