using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>Remembers which set of proposals an agent proposes in each of its local states.</summary>
sealed class Proposer(AgentSlot agent) : LocalTable(agent.Word, agent.Bits <= MostBits ? agent.Mask : 0)
{
    WideProposer? wide;

    public ulong Period { get; } = (ulong)agent.Period;

    /// <summary>The number of the set that the agent proposes in a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SetIn<TWidth>(StateRef state, ProposalTable proposals, MemoTables tables) where TWidth : struct, IWidth
    {
        ulong key = state[typeof(TWidth) == typeof(OneWord) ? 0 : Word] & Mask;
        return Peek(key, out ulong set) ? (int)set : Miss(state, proposals, tables);
    }

    /// <summary>If a set is remembered for this state, asks the agent again and faults if it now proposes another.</summary>
    public void Audit(ReadOnlySpan<ulong> state, ProposalTable proposals, CodeSites sites)
    {
        if (TryGet(state[(int)Word] & Mask, out ulong known) && proposals.Ask(agent, state) != (int)known)
            throw sites.NotDeterministic(agent.FirstSite + agent.Proposes!.Number);
    }

    public override void Forget()
    {
        base.Forget();
        wide = null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    int Miss(StateRef state, ProposalTable proposals, MemoTables tables)
    {
        if (agent.Bits > MostBits)
        {
            wide ??= new(agent, proposals, tables);
            return wide.SetIn(state);
        }

        ulong key = state[Word] & Mask;
        if (TryGet(key, out ulong known)) return (int)known;
        int set = proposals.Ask(agent, state.AsSpan(tables.Words));
        Put(key, (ulong)set, tables.Budget);
        return set;
    }
}
