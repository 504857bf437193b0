using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>
/// Compares immutable values by their bytes, which runs none of the model's code and tells the two zeros apart. Equal values may
/// differ in their padding or in the objects that they refer to, so this serves only caches.
/// </summary>
/// <remarks>
/// A value has mostly just been written, field by field or by vectors that overlap. The processor cannot pass two writes to one read,
/// and stalls until both are done, so values are read in parts of four bytes.
/// </remarks>
static class RawValues
{
    const ulong GoldenRatio = 0x9E3779B97F4A7C15, Multiplier = 0x3779B97F;

    /// <summary>
    /// Changes whenever the references in values may have moved. One object can take the address that another had, so a comparison
    /// of values with references counts only if this is the same before and after it.
    /// </summary>
    public static int Epoch => GC.CollectionCount(0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly byte FirstByteOf<T>(in T value) => ref Unsafe.As<T, byte>(ref Unsafe.AsRef(in value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreSame<T>(in T first, in T second) =>
        AreSame(in FirstByteOf(in first), in FirstByteOf(in second), Unsafe.SizeOf<T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Hash<T>(in T value) => Hash(in FirstByteOf(in value), Unsafe.SizeOf<T>(), seed: 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreSame(in byte first, in byte second, nint bytes)
    {
        ulong differences = 0;
        nint at = 0;
        for (; at + 8 <= bytes; at += 8)
            differences |= (Part(in first, at) ^ Part(in second, at)) | (Part(in first, at + 4) ^ Part(in second, at + 4));
        if (at < bytes) differences |= Rest(in first, at, bytes) ^ Rest(in second, at, bytes);
        return differences == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Hash(in byte value, nint bytes, ulong seed)
    {
        ulong hash = seed;
        nint at = 0;
        for (; at + 8 <= bytes; at += 8) hash = (hash * Multiplier) + (Part(in value, at) + (Part(in value, at + 4) << 32));
        if (at < bytes) hash = (hash * Multiplier) + Rest(in value, at, bytes);
        return (int)(((hash ^ (hash >> 32)) * GoldenRatio) >> 36);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong Part(in byte value, nint at) => Unsafe.ReadUnaligned<uint>(in Unsafe.Add(ref Unsafe.AsRef(in value), at));

    /// <summary>The last bytes, which are fewer than eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong Rest(in byte value, nint at, nint bytes)
    {
        if (bytes - at == sizeof(uint)) return Part(in value, at);
        ulong rest = 0;
        for (; at < bytes; at++) rest = (rest << 8) | Unsafe.Add(ref Unsafe.AsRef(in value), at);
        return rest;
    }
}
