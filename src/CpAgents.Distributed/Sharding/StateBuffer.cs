using System.Runtime.CompilerServices;

namespace CpAgents.Distributed;

/// <summary>States end to end, on their way from one phase to the next. It keeps its memory when it is emptied.</summary>
sealed class StateBuffer(MemoryBudget budget)
{
    ulong[] words = [];

    /// <summary>How many words it holds.</summary>
    public int Length { get; private set; }

    public ReadOnlyMemory<ulong> Words => words.AsMemory(0, Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TWidth>(StateRef state, int width) where TWidth : struct, IWidth
    {
        budget.Ensure(ref words, (long)Length + width);
        state.CopyTo<TWidth>(new(words, Length), width);
        Length += width;
    }

    public void Add(ReadOnlySpan<ulong> states)
    {
        budget.Ensure(ref words, (long)Length + states.Length);
        states.CopyTo(words.AsSpan(Length));
        Length += states.Length;
    }

    public void Clear() => Length = 0;
}
