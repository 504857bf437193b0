using System.Numerics;
using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Exploration;

/// <summary>
/// For states that relate no member to another: all that belongs to a member makes one number, and the members are sorted by it.
/// </summary>
sealed class SortingCanonizer : Canonizer
{
    readonly (int First, int Size)[] classes;
    readonly Piece[][] pieces;

    /// <summary>The bits of a state that belong to some member.</summary>
    readonly ulong[] moving;

    // Each of these has a number for each member: in the source state, in the state at hand, and in its representative.
    readonly ulong[] ofSource;
    readonly ulong[] held;
    readonly ulong[] sorted;

    /// <summary>By the position of a moving bit: its member.</summary>
    readonly int[] memberAt;

    public SortingCanonizer(StateCells cells)
    {
        int count = cells.Members.Count;
        classes = cells.Members.Classes;
        pieces = new Piece[count][];
        memberAt = new int[cells.Fixed.Length * 64];
        moving = Array.ConvertAll(cells.Fixed, bits => ~bits);
        ofSource = new ulong[count];
        held = new ulong[count];
        sorted = new ulong[count];
        ILookup<int, StateCell> byMember = ByMember(cells);
        for (int member = 0; member < count; member++)
        {
            pieces[member] = PiecesOf(byMember[member]);
            foreach (StateCell cell in byMember[member]) Array.Fill(memberAt, member, cell.Position, cell.Family.Bits);
        }
    }

    public static bool Suits(StateCells cells) =>
        Array.TrueForAll(cells.All, cell => cell.Family.Kind == ShapeKind.Plain && Math.Max(cell.Owner, cell.Key) == cells.Members.Count)
        && ByMember(cells).All(member => member.Sum(cell => cell.Family.Bits) <= 64);

    public override void Reduce(Span<ulong> state)
    {
        for (int member = 0; member < held.Length; member++) held[member] = KeyOf(state, member);
        Arrange(state);
    }

    [MethodImpl(Hot.Loop)]
    public override void Reduce(ReadOnlySpan<ulong> source, Successors successors)
    {
        for (int member = 0; member < ofSource.Length; member++) ofSource[member] = KeyOf(source, member);
        for (int result = 0; result < successors.Count; result++)
        {
            // A tick changes few members, and the source is sorted.
            Span<ulong> state = successors[result];
            int last = -1;
            for (int word = 0; word < state.Length; word++)
            {
                for (ulong changed = (state[word] ^ source[word]) & moving[word]; changed != 0; changed &= changed - 1)
                {
                    int member = memberAt[(word * 64) + BitOperations.TrailingZeroCount(changed)];
                    if (member == last) continue;
                    if (last < 0) ofSource.AsSpan().CopyTo(held);
                    held[member] = KeyOf(state, member);
                    last = member;
                }
            }

            if (last >= 0) Arrange(state);
        }
    }

    static ILookup<int, StateCell> ByMember(StateCells cells) => cells.All.ToLookup(cell => Math.Min(cell.Owner, cell.Key));

    /// <summary>Cuts a member's cells where they cross from one word into the next.</summary>
    static Piece[] PiecesOf(IEnumerable<StateCell> cells)
    {
        List<Piece> found = [];
        int offset = 0;
        foreach (StateCell cell in cells.OrderBy(cell => cell.Family.Number))
        {
            int end = cell.Position + cell.Family.Bits;
            for (int position = cell.Position; position < end;)
            {
                int bits = Math.Min(end - position, 64 - (position & 63));
                found.Add(new(position >> 6, position & 63, offset, ulong.MaxValue >> (64 - bits)));
                position += bits;
                offset += bits;
            }
        }

        return [.. found];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ulong KeyOf(ReadOnlySpan<ulong> state, int member)
    {
        ulong key = 0;
        foreach (Piece piece in pieces[member]) key |= (state[piece.Word] >> piece.Shift & piece.Mask) << piece.Offset;
        return key;
    }

    [MethodImpl(Hot.Loop)]
    void Arrange(Span<ulong> state)
    {
        // An insertion sort suits members that are nearly in order already.
        ulong[] keys = held;
        ulong[] order = sorted;
        foreach ((int first, int size) in classes)
        {
            for (int next = first; next < first + size; next++)
            {
                int place = next;
                for (; place > first && order[place - 1] < keys[next]; place--) order[place] = order[place - 1];
                order[place] = keys[next];
            }
        }

        for (int member = 0; member < keys.Length; member++)
        {
            ulong flips = keys[member] ^ order[member];
            if (flips == 0) continue;
            foreach (Piece piece in pieces[member]) state[piece.Word] ^= (flips >> piece.Offset & piece.Mask) << piece.Shift;
        }
    }

    /// <summary>Bits of a member within one word of the state, and where they go in its number.</summary>
    readonly record struct Piece(int Word, int Shift, int Offset, ulong Mask);
}
