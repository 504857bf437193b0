using System.Runtime.InteropServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Finds the number of a probe's view, for one thread. A snapshot decides which views are equal. It is slow to take, so the answers
/// are remembered: by the view's bytes where it has such, and else by the state that it was read from.
/// </summary>
/// <param name="probe">Holds the view.</param>
/// <param name="numberOf">Gives the number of a view that is not remembered.</param>
/// <param name="budget">The limit on memory.</param>
sealed class ViewNumbers(ViewProbe probe, Func<ValueSnapshot, int> numberOf, MemoryBudget budget)
{
    // Each thread has such a table, so it takes only a small share of the limit.
    readonly long mostWords = Math.Min(1 << 19, budget.Limit / 4096);
    readonly WordNumbers remembered = new(budget);
    int[] numbers = [];
    ulong[] key = [];

    /// <summary>The number of the view that the probe has just read from a state.</summary>
    public int Current(ReadOnlySpan<ulong> state)
    {
        bool isFlat = probe.TryGetBytes(out ReadOnlySpan<byte> bytes);
        if (!isFlat) bytes = MemoryMarshal.AsBytes(state);

        // The last word holds the length, or marks a state. The one before it is filled up with zeros.
        int words = ((bytes.Length + sizeof(ulong) - 1) / sizeof(ulong)) + 1;
        budget.Ensure(ref key, words);
        key[Math.Max(0, words - 2)] = 0;
        key[words - 1] = isFlat ? (ulong)bytes.Length : ulong.MaxValue;
        bytes.CopyTo(MemoryMarshal.AsBytes(key.AsSpan()));
        int place = remembered.Find(key.AsSpan(0, words));
        if (place >= 0) return numbers[place];

        int number = numberOf(ValueSnapshot.Of(probe.View));
        if (remembered.Size > mostWords) remembered.Clear();
        budget.Ensure(ref numbers, remembered.Count + 1L);
        numbers[remembered.Add(key.AsSpan(0, words))] = number;
        return number;
    }
}
