using System.Runtime.InteropServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Finds the number of a probe's view, for one thread. A snapshot decides which views are equal. It is slow to take, so the answers
/// are remembered by the view's bytes where it has such.
/// </summary>
/// <param name="probe">Holds the view.</param>
/// <param name="numberOf">Gives the number of a view that is not remembered.</param>
/// <param name="budget">The limit on memory.</param>
sealed class ViewNumbers(ViewProbe probe, Func<ValueSnapshot, int> numberOf, MemoryBudget budget)
{
    const int MostRememberedWords = 1 << 20;

    readonly WordNumbers remembered = new(budget);
    int[] numbers = [];
    ulong[] key = [];

    /// <summary>The number of the view that the probe has just read.</summary>
    public int Current()
    {
        if (!probe.TryGetBytes(out ReadOnlySpan<byte> bytes)) return numberOf(ValueSnapshot.Of(probe.View));

        // The last word holds the length, and the one before it is filled up with zeros.
        int words = (bytes.Length / sizeof(ulong)) + 2;
        budget.Ensure(ref key, words);
        key[words - 2] = 0;
        key[words - 1] = (ulong)bytes.Length;
        bytes.CopyTo(MemoryMarshal.AsBytes(key.AsSpan()));
        int place = remembered.Find(key.AsSpan(0, words));
        if (place >= 0) return numbers[place];

        int number = numberOf(ValueSnapshot.Of(probe.View));
        if (remembered.Size > MostRememberedWords) remembered.Clear();
        budget.Ensure(ref numbers, remembered.Count + 1L);
        numbers[remembered.Add(key.AsSpan(0, words))] = number;
        return number;
    }
}
