using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CpAgents.Engine.Foundation;

/// <summary>A number of words that the compiler may know: code that is generic in it has no loops for states of one word.</summary>
interface IWidth
{
    static abstract int Of(int words);
}

readonly struct OneWord : IWidth
{
    public static int Of(int words) => 1;
}

readonly struct TwoWords : IWidth
{
    public static int Of(int words) => 2;
}

readonly struct ManyWords : IWidth
{
    public static int Of(int words) => words;
}

/// <summary>A run of words in the inner loops: a span whose length its user knows, and which is not checked.</summary>
readonly ref struct StateRef
{
    const int Lanes = 4;

    readonly ref ulong first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef(ref ulong first) => this.first = ref first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef(ReadOnlySpan<ulong> words) => first = ref MemoryMarshal.GetReference(words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef(ulong[] words, nint offset)
    {
        Debug.Assert(offset <= words.Length);
        first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(words), offset);
    }

    public ref ulong this[nint word]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref first, word);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StateRef Skip(nint words) => new(ref Unsafe.Add(ref first, words));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> AsSpan(int words) => MemoryMarshal.CreateSpan(ref first, words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo<TWidth>(StateRef target, int words) where TWidth : struct, IWidth
    {
        // The last vector may overlap the one before it.
        if (TWidth.Of(words) >= Lanes)
        {
            for (nint i = 0; i < words - Lanes; i += Lanes) VectorAt(i).StoreUnsafe(ref target[i]);
            VectorAt(words - Lanes).StoreUnsafe(ref target[words - Lanes]);
            return;
        }

        target[0] = first;
        for (nint i = 1; i < TWidth.Of(words); i++) target[i] = this[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches<TWidth>(StateRef other, int words) where TWidth : struct, IWidth
    {
        if (TWidth.Of(words) >= Lanes)
        {
            Vector256<ulong> differences = VectorAt(words - Lanes) ^ other.VectorAt(words - Lanes);
            for (nint i = 0; i < words - Lanes; i += Lanes) differences |= VectorAt(i) ^ other.VectorAt(i);
            return differences == Vector256<ulong>.Zero;
        }

        ulong difference = first ^ other[0];
        for (nint i = 1; i < TWidth.Of(words); i++) difference |= this[i] ^ other[i];
        return difference == 0;
    }

    /// <summary>A hash that is the same in every process. It only places states, and never stands for one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Hash<TWidth>(int words, ulong seed = 0) where TWidth : struct, IWidth
    {
        ulong hash = Mix(seed ^ first);
        nint i = 1;

        // Three words at a time, of which only one waits for the hash so far.
        for (; i + 2 < TWidth.Of(words); i += 3) hash = Mix(hash ^ this[i]) + Mix(Mix(this[i + 1] + (ulong)i) ^ this[i + 2]);
        for (; i < TWidth.Of(words); i++) hash = Mix(hash ^ this[i]);
        return hash * 0xD6E8FEB86659FD93;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Vector256<ulong> VectorAt(nint word) => Vector256.LoadUnsafe(ref this[word]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong Mix(ulong value)
    {
        value *= 0x9E3779B97F4A7C15;
        return value ^ (value >> 32);
    }
}
