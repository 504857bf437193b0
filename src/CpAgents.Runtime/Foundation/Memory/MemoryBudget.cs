using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Foundation;

/// <summary>Counts the memory that grows with a search, and stops the search before it passes the limit.</summary>
/// <param name="limit">The most bytes. The default is <see cref="MachineMemory.DefaultLimit"/>.</param>
class MemoryBudget(long? limit = null)
{
    long used;

    public long Limit { get; } = limit ?? MachineMemory.DefaultLimit();

    public long Used => Volatile.Read(ref used);

    public virtual long Free => Limit - Used;

    public virtual bool TryTake(long bytes)
    {
        if (Interlocked.Add(ref used, bytes) <= Limit) return true;
        Interlocked.Add(ref used, -bytes);
        return false;
    }

    public void Take(long bytes)
    {
        if (!TryTake(bytes)) throw new StopException(StopReason.MemoryLimit);
    }

    public virtual void Release(long bytes) => Interlocked.Add(ref used, -bytes);

    /// <summary>Makes the array at least <paramref name="length"/> long, keeping its contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ensure<T>(ref T[] array, long length)
    {
        if (array.Length < length) Grow(ref array, length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Grow<T>(ref T[] array, long length)
    {
        if (length > Array.MaxLength) throw StopException.ArrayTooLong();
        length = Math.Clamp(2L * array.Length, length, Array.MaxLength);

        // The old array is not given back: the collector may keep its pages for a long time.
        Take(length * Unsafe.SizeOf<T>());
        Array.Resize(ref array, (int)length);
    }
}

/// <summary>Draws on another budget for one piece of work. When that ends, it gives back what the work's arrays still hold.</summary>
sealed class ScopedBudget(MemoryBudget outer) : MemoryBudget(outer.Limit), IDisposable
{
    public override long Free => outer.Free;

    // What fits in the outer budget fits in this one, which has the same limit and counts only a part.
    public override bool TryTake(long bytes) => outer.TryTake(bytes) && base.TryTake(bytes);

    public override void Release(long bytes)
    {
        base.Release(bytes);
        outer.Release(bytes);
    }

    public void Dispose() => Release(Used);
}
