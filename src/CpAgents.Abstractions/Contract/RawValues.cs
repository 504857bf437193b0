using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpAgents.Contract;

/// <summary>
/// Compares immutable values by their bytes, which runs none of the model's code and tells the two zeros apart. Equal values may
/// differ in their padding or in the objects that they refer to, so this serves only caches.
/// </summary>
static class RawValues
{
    /// <summary>
    /// Changes whenever the references in values may have moved. One object can take the address that another had, so a comparison
    /// counts only if this is the same before and after it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Epoch<T>() => RuntimeHelpers.IsReferenceOrContainsReferences<T>() ? GC.CollectionCount(0) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreSame<T>(in T first, in T second) => BytesOf(in first).SequenceEqual(BytesOf(in second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Hash<T>(in T value)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        ReadOnlySpan<byte> bytes = BytesOf(in value);
        ulong hash = 0;

        // A value has often just been written field by field, and the processor cannot pass two such writes to one wider read.
        foreach (uint part in MemoryMarshal.Cast<byte, uint>(bytes)) hash = ulong.RotateLeft(hash, 7) + part;
        foreach (byte rest in bytes[(bytes.Length & -sizeof(uint))..]) hash = ulong.RotateLeft(hash, 7) + rest;
        return (int)(((hash ^ (hash >> 31)) * GoldenRatio) >> 34);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ReadOnlySpan<byte> BytesOf<T>(in T value) =>
        MemoryMarshal.CreateReadOnlySpan(in Unsafe.As<T, byte>(ref Unsafe.AsRef(in value)), Unsafe.SizeOf<T>());
}
