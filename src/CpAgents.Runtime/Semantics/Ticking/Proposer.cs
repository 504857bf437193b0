using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>Remembers which menu an agent proposes in each of its local states. A wider agent is asked each time.</summary>
sealed class Proposer(AgentSlot agent) : LocalTable(agent.Word, agent.Bits <= MostBits ? agent.Mask : 0)
{
    public ulong Period { get; } = (ulong)agent.Period;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Menu<TWidth>(StateRef state, ProposalBook book, Tables tables) where TWidth : struct, IWidth
    {
        ulong key = state[typeof(TWidth) == typeof(OneWord) ? 0 : Word] & Mask;
        return Peek(key, out ulong menu) ? (int)menu : Miss(state, book, tables);
    }

    public void Audit(ReadOnlySpan<ulong> state, ProposalBook book, CodeSites sites)
    {
        if (TryGet(state[(int)Word] & Mask, out ulong known) && book.Ask(agent, state) != (int)known)
            throw sites.NotDeterministic(agent.FirstSite + agent.Proposes!.Number);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    int Miss(StateRef state, ProposalBook book, Tables tables)
    {
        ulong key = state[Word] & Mask;
        if (TryGet(key, out ulong known)) return (int)known;
        int menu = book.Ask(agent, state.AsSpan(tables.Words));
        if (agent.Bits <= MostBits) Put(key, (ulong)menu, tables.Allowance);
        return menu;
    }
}

/// <summary>The routine of tick start for each combination of periods that fall due together.</summary>
sealed class TickStarts
{
    readonly AgentSlot[] agents;
    readonly List<int> periods = [];
    readonly WordMap<Routine?> routines = new();
    readonly ulong[] due;

    public TickStarts(SystemInstance system)
    {
        agents = Array.FindAll(system.Agents, agent => agent.Find(HandlerRole.TickStart) is not null);
        foreach (AgentSlot agent in agents)
        {
            if (!periods.Contains(agent.Period)) periods.Add(agent.Period);
        }

        due = new ulong[BitWriter.WordsFor(periods.Count)];
        Forget();
    }

    /// <summary>The routine for a tick in which everyone is due.</summary>
    public Routine? All { get; private set; }

    public Routine? At(ulong phase)
    {
        if (phase == 0 || All is null) return All;
        Array.Clear(due);
        for (int i = 0; i < periods.Count; i++)
        {
            if (phase % (ulong)periods[i] == 0) BitSet.Set(due, i);
        }

        return routines.TryGet(due, out Routine? known) ? known : routines.Add(due, Create(phase));
    }

    public void Forget()
    {
        routines.Clear();
        All = Create(0);
    }

    Routine? Create(ulong phase) =>
        Routine.OfHook(HandlerRole.TickStart, "at tick start", Array.FindAll(agents, agent => phase % (ulong)agent.Period == 0));
}
