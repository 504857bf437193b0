using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace CpAgents.Engine.Foundation;

/// <summary>Zeroed words in native memory, aligned to cache lines, on huge pages where the system has them.</summary>
sealed unsafe partial class NativeWords : IDisposable
{
    const long HugePage = 2 << 20;

    // The arguments of mmap and madvise on Linux.
    const int ReadAndWrite = 3, PrivateAndAnonymous = 0x22, UseHugePages = 14;

    readonly MemoryBudget budget;
    readonly ulong* first;
    readonly nuint reserved;
    void* block;

    public NativeWords(long length, MemoryBudget budget)
    {
        long bytes = length * sizeof(ulong);
        budget.Take(bytes);
        this.budget = budget;
        Length = length;
        bool huge = bytes >= HugePage;
        long alignment = huge ? HugePage : 64;
        reserved = (nuint)(bytes + alignment);
        block = IsMapped ? Map(null, reserved, ReadAndWrite, PrivateAndAnonymous, file: -1, offset: 0) : AllocateZeroed(reserved);
        if (block == null || block == (void*)-1)
        {
            budget.Release(bytes);
            throw new StopException(StopReason.MemoryLimit);
        }

        first = (ulong*)(((long)block + alignment - 1) & -alignment);
        if (IsMapped) _ = Advise(first, (nuint)bytes, UseHugePages);
    }

    public long Length { get; }

    // On Linux large blocks bypass malloc, which would keep freed ones and clear reused ones by hand.
    bool IsMapped => OperatingSystem.IsLinux() && Length * sizeof(ulong) >= HugePage;

    /// <summary>An array with any contents that the collector owns, and that is on huge pages too if it is large.</summary>
    public static ulong[] AllocateManaged(int length) => AllocateManaged<ulong>(length);

    /// <summary>Such an array of zeros, for a hash table. On small pages, most look-ups in a large one would miss the TLB.</summary>
    public static T[] AllocateCleared<T>(int length)
    {
        T[] items = AllocateManaged<T>(length);
        Array.Clear(items);
        return items;
    }

    static T[] AllocateManaged<T>(int length)
    {
        long bytes = (long)length * Unsafe.SizeOf<T>();
        bool huge = OperatingSystem.IsLinux() && bytes >= 2 * HugePage;
        T[] words = GC.AllocateUninitializedArray<T>(length, pinned: huge);
        if (!huge) return words;
        long start = (long)Unsafe.AsPointer(ref words[0]), end = start + bytes;
        start = (start + HugePage - 1) & -HugePage;
        _ = Advise((void*)start, (nuint)((end & -HugePage) - start), UseHugePages);
        return words;
    }

    /// <summary>Starts loading the cache line at a word. It is only a hint, so the word need not be pinned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(StateRef at)
    {
        if (Sse.IsSupported) Sse.Prefetch0(Unsafe.AsPointer(ref at[0]));
        else _ = Volatile.Read(ref at[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef At(long word) => new(ref first[word]);

    public void Dispose()
    {
        if (block == null) return;
        if (IsMapped) _ = Unmap(block, reserved);
        else NativeMemory.Free(block);
        block = null;
        budget.Release(Length * sizeof(ulong));
    }

    static void* AllocateZeroed(nuint bytes)
    {
        try
        {
            return NativeMemory.AllocZeroed(bytes);
        }
        catch (OutOfMemoryException)
        {
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial void* Map(void* address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(void* address, nuint length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);
}
