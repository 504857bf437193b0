using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Remembers what a wide agent proposes, by the number of its local state. Such an agent may have a set of its own in nearly every
/// state, so its sets are not interned: they are kept as plain lists, and the one that is due is written over a set of its length.
/// </summary>
sealed class WideProposer(AgentSlot agent, ProposalTable proposals, MemoTables tables)
{
    readonly AgentMemo memo = tables.MemoOf(agent);
    HitRate rate = new();
    int[] setsByLength = [];

    // The note of a local state is 0, or the place of its list here, shifted by 32, above the list's length plus 1.
    ulong[] lists = [];
    int listed;
    int generation;

    /// <summary>The number of a set that holds the agent's proposals in a state, until the next call.</summary>
    [MethodImpl(Hot.Loop)]
    public int SetIn(StateRef state)
    {
        ReadOnlySpan<ulong> list = ListIn(state);
        if (list.IsEmpty) return ProposalTable.Nothing;

        // A set that has lost all its proposals is still not nothing: the agent did propose.
        if (tables.MaySift) list = (tables.Refusals ??= new(tables.Budget)).Sift(list);
        if (list.Length >= setsByLength.Length) Array.Resize(ref setsByLength, 2 * (list.Length + 1));
        ref int set = ref setsByLength[list.Length];
        if (set == ProposalTable.Nothing) set = proposals.AddSet(list);
        proposals.Rewrite(set, list);
        return set;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ReadOnlySpan<ulong> ListIn(StateRef state)
    {
        int number = !tables.AreWanted || rate.Skips() ? KeyNumbers.NoRoom : memo.NumberIn(state);
        if (number == KeyNumbers.NoRoom) return proposals.List(agent, state.AsSpan(tables.Words));
        ulong note = memo.States!.NoteOf(number);
        ReadOnlySpan<ulong> known = note == 0 ? [] : lists.AsSpan((int)(note >> 32), (int)note - 1);
        if (rate.Trusts(note != 0)) return known;

        ReadOnlySpan<ulong> list = proposals.List(agent, state.AsSpan(tables.Words));
        if (note == 0) Put(number, list);
        else if (!list.SequenceEqual(known)) throw FaultException.NotDeterministic(agent.Name, agent.Proposes!.Member);
        return list;
    }

    void Put(int number, ReadOnlySpan<ulong> list)
    {
        if (generation != memo.Generation) listed = 0;
        generation = memo.Generation;
        if (!tables.Budget.TryEnsure(ref lists, listed + list.Length))
        {
            memo.Clear();
            return;
        }

        list.CopyTo(lists.AsSpan(listed));
        memo.States!.NoteOf(number) = ((ulong)listed << 32) | (uint)(list.Length + 1);
        listed += list.Length;
    }
}
