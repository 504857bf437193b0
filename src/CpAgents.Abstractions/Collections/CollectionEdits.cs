using System.Runtime.CompilerServices;

namespace CpAgents;

/// <summary>
/// Says which items of a collection are still those that were unpacked into it, so that their bits need not be worked out again. Those
/// are the first <see cref="Kept"/>. They stand in their old order, and one run of the old items may be missing between them.
/// </summary>
/// <param name="unpacked">How many items were unpacked.</param>
struct CollectionEdits(int unpacked)
{
    public int Kept { get; private set; } = unpacked;

    /// <summary>The first position whose item may have changed. It is at most <see cref="Kept"/>.</summary>
    public int Gap { get; private set; } = unpacked;

    /// <summary>How many old items are missing at the gap.</summary>
    public int Missing { get; private set; }

    /// <summary>The old position of an item that is kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int OldPosition(int position) => position < Gap ? position : position + Missing;

    public void NoteRemoval(int position)
    {
        if (position >= Kept) return;
        if (Missing > 0 && position != Gap)
        {
            NoteChangeFrom(position);
            return;
        }

        Gap = position;
        Missing++;
        Kept--;
    }

    /// <summary>Takes all items from a position on to be new.</summary>
    public void NoteChangeFrom(int position)
    {
        Kept = Math.Min(Kept, position);
        Gap = Math.Min(Gap, position);
    }
}
