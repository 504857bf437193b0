using System.Numerics;
using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>Applies permutations to packed states, without unpacking them. It belongs to one thread.</summary>
sealed class Renamer(StateCells cells)
{
    readonly ulong[] items = new ulong[cells.All.Select(cell => RoomFor(cell.Family)).DefaultIfEmpty().Max()];

    /// <summary>Writes the state in which each member is in its new place, and every handle has followed it.</summary>
    [MethodImpl(Hot.Loop)]
    public void Apply(ReadOnlySpan<ulong> state, int[] permutation, Span<ulong> image)
    {
        for (int word = 0; word < state.Length; word++) image[word] = state[word] & cells.Fixed[word];
        foreach (ref readonly StateCell cell in cells.All.AsSpan())
        {
            CellFamily family = cell.Family;
            int target = family[permutation[cell.Owner], permutation[cell.Key]];
            if (family.Kind is ShapeKind.SortedItems or ShapeKind.ItemBits)
            {
                WriteItems(family, ItemsOf(state, cell), permutation, image, target);
                continue;
            }

            ulong value = StateCells.Get(state, cell.Position, family.Bits);
            StateCells.Flip(image, target, family.Bits, family.Kind == ShapeKind.Handle ? Rename(value, permutation) : value);
        }
    }

    /// <summary>
    /// A copy of a cell's items, each in whole words, until the next call. Plain zeros and a handle to nobody are no item.
    /// </summary>
    public Span<ulong> ItemsOf(ReadOnlySpan<ulong> state, in StateCell cell)
    {
        CellFamily family = cell.Family;
        int length = 0;
        if (family.Kind == ShapeKind.ItemBits)
        {
            for (int first = 0; first < family.Bits; first += 64)
            {
                ulong present = StateCells.Get(state, cell.Position + first, Math.Min(64, family.Bits - first));
                for (; present != 0; present &= present - 1) items[length++] = (ulong)(first + BitOperations.TrailingZeroCount(present));
            }
        }
        else if (family.Kind == ShapeKind.SortedItems)
        {
            var reader = new BitReader(state, cell.Position);
            for (ulong count = reader.Read(family.CountBits); count > 0; count--)
            {
                for (int left = family.ItemBits; left > 0; left -= 64) items[length++] = reader.Read(Math.Min(64, left));
            }
        }
        else
        {
            items[0] = StateCells.Get(state, cell.Position, family.Bits);
            if (items[0] != 0) length = 1;
        }

        return items.AsSpan(0, length);
    }

    static int RoomFor(CellFamily family) =>
        family.Kind == ShapeKind.ItemBits ? family.Bits : (1 + (family.Bits / family.ItemBits)) * family.ItemWords;

    // The codec of sets and bags sorts its items in this order, and equal sets must have equal bits.
    static void Sort(Span<ulong> all, int words)
    {
        for (int next = words; next < all.Length; next += words)
        {
            for (int at = next; at > 0 && all.Slice(at - words, words).SequenceCompareTo(all.Slice(at, words)) > 0; at -= words)
            {
                for (int word = at; word < at + words; word++) (all[word - words], all[word]) = (all[word], all[word - words]);
            }
        }
    }

    ulong Rename(ulong handle, int[] permutation) => handle == 0 ? 0 : (ulong)cells.Members.Rename((int)handle - 1, permutation) + 1;

    void WriteItems(CellFamily family, Span<ulong> all, int[] permutation, Span<ulong> image, int position)
    {
        if (all.IsEmpty) return;
        for (int at = 0; at < all.Length; at += family.ItemWords)
        {
            foreach ((int offset, int bits) in family.Handles)
            {
                ulong handle = StateCells.Get(all[at..], offset, bits);
                StateCells.Flip(all[at..], offset, bits, handle ^ Rename(handle, permutation));
            }
        }

        if (family.Kind == ShapeKind.ItemBits)
        {
            foreach (ulong item in all) StateCells.Flip(image, position + (int)item, 1, 1);
            return;
        }

        Sort(all, family.ItemWords);
        StateCells.Flip(image, position, family.CountBits, (ulong)(all.Length / family.ItemWords));
        position += family.CountBits;
        for (int at = 0; at < all.Length; position += family.ItemBits)
        {
            for (int done = 0; done < family.ItemBits; done += 64)
                StateCells.Flip(image, position + done, Math.Min(64, family.ItemBits - done), all[at++]);
        }
    }
}
