namespace CpAgents.Engine.Exploration;

/// <summary>Decides when the table of a search is rebuilt, and how large.</summary>
static class TableGrowth
{
    /// <summary>The share of its slots that a table fills before it grows.</summary>
    public const double MostLoad = 0.75;

    /// <summary>The same, for a table that can hardly grow.</summary>
    const double MostLoadWhenShort = 0.92;

    /// <summary>The slots that a table needs for so many states. That is <paramref name="slots"/> if it may stay as it is.</summary>
    /// <param name="states">How many states it must hold.</param>
    /// <param name="slots">How many slots it has, or 0.</param>
    /// <param name="preferredMost">The size past which it grows only when it is nearly full.</param>
    /// <param name="affordableWords">The memory that the table and the list of states may take together.</param>
    /// <param name="wordsPerState">The mean size of a state in that list.</param>
    /// <param name="isCompressed">Whether the list is compressed, so that the table is most of the memory.</param>
    /// <exception cref="StopException">No table that can be had is large enough.</exception>
    public static long SlotsFor(
        long states, long slots, long preferredMost, long affordableWords, double wordsPerState, bool isCompressed = false)
    {
        double allowedLoad = slots < Math.Min(preferredMost, StateTable.MostSlots) ? MostLoad : MostLoadWhenShort;
        if (states <= slots * allowedLoad) return slots;
        if (states > StateTable.MostSlots * MostLoadWhenShort) throw TooManyStates();

        long wanted = 256;
        while (states > wanted * MostLoad) wanted = NextSize(wanted, isCompressed);
        if (wanted > preferredMost) wanted = Math.Max(preferredMost, (long)(states / MostLoad)) + StateTable.BucketSlots;
        wanted = Math.Min(wanted, StateTable.MostSlots);

        // When memory is short, the table takes only its share of what is left, so that it and the list fill up together.
        long share = (long)(affordableWords / (1 + (wordsPerState * MostLoadWhenShort)));
        bool gainsLittle = share < wanted && share < slots * 1.1;
        if (gainsLittle && states <= slots * MostLoadWhenShort) return slots;
        if (states > share * MostLoadWhenShort) throw new StopException(StopReason.MemoryLimit);
        return Math.Min(wanted, share + StateTable.BucketSlots);
    }

    // Small tables grow fourfold, to be rebuilt seldom. Large ones grow by a half or a third, to waste little.
    static long NextSize(long slots, bool isCompressed)
    {
        if (isCompressed && slots is >= 1 << 22 and < 1 << 24) return slots * 2;
        if (slots < 1 << 24) return slots * 4;
        return long.IsPow2(slots) ? slots / 2 * 3 : slots / 3 * 4;
    }

    static StopException TooManyStates() => new(StopReason.MemoryLimit, FormattableString.Invariant(
        $"There are more than {(long)(StateTable.MostSlots * MostLoadWhenShort):N0} states, which is the most that one process can ")
        + "hold in any memory. Make the model smaller or, if it has no property of whole runs, use the disk or more workers.");
}
