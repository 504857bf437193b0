using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Engine.Foundation;

/// <summary>A zeroed array in native memory, which gives its bytes back to the budget when it is disposed.</summary>
sealed class NativeArray<T> : IDisposable where T : unmanaged
{
    readonly MemoryBudget budget;
    NativeWords memory;

    public NativeArray(long length, MemoryBudget budget)
    {
        this.budget = budget;
        memory = Allocate(length);
        Length = (int)length;
    }

    public int Length { get; private set; }

    /// <summary>The elements, until the array grows or is disposed.</summary>
    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<ulong, T>(ref memory.At(0)[0]), Length);
    }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Span[index];
    }

    /// <summary>Makes the array at least <paramref name="length"/> long, keeping its contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ensure(long length)
    {
        if (Length < length) Grow(Math.Max(length, Math.Min(2L * Length, Array.MaxLength)));
    }

    public void Dispose()
    {
        memory.Dispose();
        Length = 0;
    }

    NativeWords Allocate(long length)
    {
        if (length > Array.MaxLength) throw StopException.ArrayTooLong();
        return new(1 + (length * Unsafe.SizeOf<T>() / sizeof(ulong)), budget);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Grow(long length)
    {
        Span<T> kept = Span;
        NativeWords old = memory;
        memory = Allocate(length);
        Length = (int)length;
        kept.CopyTo(Span);
        old.Dispose();
    }
}
