using System.Runtime.CompilerServices;

namespace CpAgents.Contract;

/// <summary>
/// Knows the numbers of the actions of one method that an agent has proposed, by their bytes and the address of their one target or
/// none. A proposal that it knows is neither packed nor looked up by its bits. It is valid for one <see cref="RawValues.Epoch"/>.
/// </summary>
/// <param name="bytes">The size of an action.</param>
sealed class ProposalCache(int bytes)
{
    /// <summary>In place of a number: the proposal is not known.</summary>
    public const int Unknown = -1;

    const int FewestRows = 8, SlotsPerRow = 4;
    const int MostBytes = 1 << 19;

    // A row is the target, the number and the action.
    const int NumberOffset = sizeof(long), ActionOffset = NumberOffset + sizeof(int);

    readonly int rowBytes = (ActionOffset + bytes + 3) & -4;
    byte[] rows = [];

    // A slot is 0 or the position of a row plus 1. There are so many that a search seldom needs two.
    ushort[] slots = [0];
    int count;

    public int Bytes => bytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(in byte action, long target)
    {
        ushort[] all = slots;
        for (int place = RawValues.Hash(in action, bytes, (ulong)target); ; place++)
        {
            int slot = all[place & (all.Length - 1)];
            if (slot == 0) return Unknown;
            ref byte row = ref rows[(slot - 1) * rowBytes];
            if (Unsafe.ReadUnaligned<long>(in row) == target && RawValues.AreSame(in Unsafe.Add(ref row, ActionOffset), in action, bytes))
                return Unsafe.ReadUnaligned<int>(in Unsafe.Add(ref row, NumberOffset));
        }
    }

    public void Add(ReadOnlySpan<byte> action, long target, int number)
    {
        if (count * rowBytes == rows.Length) MakeRoom();
        Span<byte> row = rows.AsSpan(count * rowBytes, rowBytes);
        BitConverter.TryWriteBytes(row, target);
        BitConverter.TryWriteBytes(row[NumberOffset..], number);
        action.CopyTo(row[ActionOffset..]);
        Link(count);
        count++;
    }

    public void Clear()
    {
        if (count > 0) Array.Clear(slots);
        count = 0;
    }

    /// <summary>Grows the cache, or at its greatest size starts afresh.</summary>
    void MakeRoom()
    {
        if (2L * rows.Length > MostBytes)
        {
            Clear();
            return;
        }

        int capacity = Math.Max(FewestRows, 2 * count);
        Array.Resize(ref rows, capacity * rowBytes);
        slots = new ushort[capacity * SlotsPerRow];
        for (int position = 0; position < count; position++) Link(position);
    }

    void Link(int position)
    {
        int start = position * rowBytes;
        int place = RawValues.Hash(in rows[start + ActionOffset], bytes, BitConverter.ToUInt64(rows, start));
        while (slots[place & (slots.Length - 1)] != 0) place++;
        slots[place & (slots.Length - 1)] = (ushort)(position + 1);
    }
}
