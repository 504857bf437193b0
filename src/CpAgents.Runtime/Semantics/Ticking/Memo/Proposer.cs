using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>Remembers which menu an agent proposes in each of its local states. A wider agent is asked each time.</summary>
sealed class Proposer(AgentSlot agent) : LocalTable(agent.Word, agent.Bits <= MostBits ? agent.Mask : 0)
{
    public ulong Period { get; } = (ulong)agent.Period;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SetIn<TWidth>(StateRef state, ProposalTable book, MemoTables tables) where TWidth : struct, IWidth
    {
        ulong key = state[typeof(TWidth) == typeof(OneWord) ? 0 : Word] & Mask;
        return Peek(key, out ulong menu) ? (int)menu : Miss(state, book, tables);
    }

    public void Audit(ReadOnlySpan<ulong> state, ProposalTable book, CodeSites sites)
    {
        if (TryGet(state[(int)Word] & Mask, out ulong known) && book.Ask(agent, state) != (int)known)
            throw sites.NotDeterministic(agent.FirstSite + agent.Proposes!.Number);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    int Miss(StateRef state, ProposalTable book, MemoTables tables)
    {
        ulong key = state[Word] & Mask;
        if (TryGet(key, out ulong known)) return (int)known;
        int menu = book.Ask(agent, state.AsSpan(tables.Words));
        if (agent.Bits <= MostBits) Put(key, (ulong)menu, tables.Budget);
        return menu;
    }
}
