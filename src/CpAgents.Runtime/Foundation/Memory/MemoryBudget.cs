using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>Counts the memory that grows with a search, and stops the search before it passes the limit.</summary>
sealed class MemoryBudget(long? limit = null)
{
    long used;

    /// <summary>The given limit, or 70% of what the machine or container has.</summary>
    public long Limit { get; } = limit ?? (long)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * 0.7);

    public long Used => Volatile.Read(ref used);

    public long Free => Limit - Used;

    public bool TryTake(long bytes)
    {
        if (Interlocked.Add(ref used, bytes) <= Limit) return true;
        Release(bytes);
        return false;
    }

    public void Take(long bytes)
    {
        if (!TryTake(bytes)) throw new StopException(StopReason.MemoryLimit);
    }

    public void Release(long bytes) => Interlocked.Add(ref used, -bytes);

    /// <summary>Makes the array at least <paramref name="length"/> long, keeping its contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ensure<T>(ref T[] array, long length)
    {
        if (array.Length < length) Grow(ref array, length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Grow<T>(ref T[] array, long length)
    {
        if (length > Array.MaxLength) throw new StopException(StopReason.MemoryLimit);
        length = Math.Clamp(2L * array.Length, length, Array.MaxLength);

        // The old array is not given back: the collector may keep its pages for a long time.
        Take(length * Unsafe.SizeOf<T>());
        Array.Resize(ref array, (int)length);
    }
}

/// <summary>Unwinds a search that must stop before it has finished.</summary>
sealed class StopException(StopReason reason) : Exception($"The search stopped: {reason}.")
{
    public StopReason Reason { get; } = reason;
}
