namespace CpAgents.Engine.Semantics;

/// <summary>What a memo table needs when it has no answer.</summary>
/// <param name="Executor">Runs the real code.</param>
/// <param name="Budget">Gives the room to remember the answer.</param>
/// <param name="Words">The width of a state.</param>
sealed record MemoTables(StepExecutor Executor, MemoBudget Budget, int Words);

/// <summary>One thread's memo tables and the memory that they may take. They are caches: a full one forgets, and is never wrong.</summary>
sealed class MemoBudget(long bytes, MemoryBudget budget)
{
    // By word and mask: the table that further users with those bits join.
    readonly WordMap<RowTable> open = new();
    long used;

    public bool IsEnabled { get; private set; } = bytes > 0;

    public bool TryTake(long more)
    {
        if (used + more > bytes || !budget.TryTake(more)) return false;
        used += more;
        return true;
    }

    /// <summary>Gives a column in a table over the same bits, or null once there is no room for a further table.</summary>
    public RowTable? Join(LocalTable user, out nint column)
    {
        ReadOnlySpan<ulong> bits = [(ulong)user.Word, user.Mask];
        if (open.TryGet(bits, out RowTable? table) && table.TryAdd(user, out column)) return table;
        table = open.Add(bits, new(this));
        IsEnabled = table.TryAdd(user, out column);
        return IsEnabled ? table : null;
    }

    /// <summary>Gives all memory back. The tables' users must have forgotten them.</summary>
    public void Reset()
    {
        budget.Release(used);
        open.Clear();
        used = 0;
        IsEnabled = bytes > 0;
    }
}
