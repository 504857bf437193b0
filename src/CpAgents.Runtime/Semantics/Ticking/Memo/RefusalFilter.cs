using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Drops the proposals that are known to be refused, before anything is done for them. A network proposes every message in flight, and
/// receivers refuse most. It serves only ticks in which an action comes alone and meets the very state in which it was proposed.
/// </summary>
/// <remarks>
/// The <em>judge</em> of an action is the agent of its first step, and the judge's <em>key</em> stands for its local state. A refusal is
/// the key, in the cell at the key's place plus the action's number. No number is as large as the table, so a cell names one action.
/// </remarks>
sealed class RefusalFilter(MemoBudget budget)
{
    // The key of a small agent is its bits, of which at least two are clear.
    const ulong Empty = ulong.MaxValue, NoKey = ulong.MaxValue - 1;
    const int FewestCells = 1 << 6, MostCells = 1 << 15;
    const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    readonly List<AgentMemo> judges = [];
    ulong[] cells = [];

    // By the number of an action: the position of its judge's key. That is 0, where no key stands, until the action has been refused.
    int[] judgeOf = [];
    ulong[] keys = [NoKey];
    ulong[] survivors = [];
    int notes;

    /// <summary>Notes that an action's first step refuses in a local state.</summary>
    [MethodImpl(Hot.Loop)]
    public void Note(int action, AgentMemo judge, ulong local)
    {
        notes++;
        if (notes > cells.Length) Grow();
        if (action >= cells.Length) return;
        if (judgeOf[action] == 0) judgeOf[action] = PositionOf(judge);
        ulong key = judge.KeyOf(local);
        cells[PlaceOf(key, action) & (cells.Length - 1)] = key;
    }

    /// <summary>Comes before the proposals of a state are sifted.</summary>
    [MethodImpl(Hot.Loop)]
    public void Begin(StateRef state)
    {
        for (int i = 0; i < judges.Count; i++)
        {
            AgentMemo judge = judges[i];
            keys[i + 1] = judge.TryFindLocal(state, out ulong local) ? judge.KeyOf(local) : NoKey;
        }
    }

    /// <summary>The part of a <see cref="ProposalTable.List"/> that may be accepted. It lasts until the next call.</summary>
    [MethodImpl(Hot.Loop)]
    public ReadOnlySpan<ulong> Sift(ReadOnlySpan<ulong> list)
    {
        ulong[] table = cells;
        if (table.Length == 0) return list;
        if (survivors.Length < list.Length) survivors = new ulong[2 * list.Length];
        ulong[] kept = survivors;
        int[] positions = judgeOf;
        int count = 0;
        foreach (ulong entry in list)
        {
            // The answer is hard to predict, so there is no branch on it: the proposal is written, and counted unless it is refused.
            int action = (int)(entry >> 32);
            ulong key = keys[(uint)action < (uint)positions.Length ? positions[action] : 0];
            kept[count] = entry;
            count += table[PlaceOf(key, action) & (table.Length - 1)] == key ? 0 : 1;
        }

        return kept.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static int PlaceOf(ulong key, int action) => (int)(((key ^ (key >> 29)) * GoldenRatio) >> 48) + action;

    int PositionOf(AgentMemo judge)
    {
        int index = judges.IndexOf(judge);
        if (index >= 0) return index + 1;
        judges.Add(judge);
        keys = [.. keys, NoKey];
        return judges.Count;
    }

    void Grow()
    {
        notes = 0;
        int length = Math.Max(FewestCells, 2 * cells.Length);
        if (length > MostCells || !budget.TryTake((long)length * (sizeof(ulong) + sizeof(int)))) return;
        cells = new ulong[length];
        Array.Fill(cells, Empty);
        Array.Resize(ref judgeOf, length);
    }
}
