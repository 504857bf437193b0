using System.Numerics;
using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>What a memo table needs when it has no answer, and the tables that all steps of one thread share.</summary>
sealed class MemoTables(StepExecutor executor, MemoBudget budget, SystemInstance system)
{
    readonly AgentMemo?[] memos = new AgentMemo?[system.Agents.Length];
    readonly ulong[] stateBefore = new ulong[system.Words];

    /// <summary>Runs the real code.</summary>
    public StepExecutor Executor { get; } = executor;

    /// <summary>Gives the room to remember an answer.</summary>
    public MemoBudget Budget { get; } = budget;

    /// <summary>The width of a state.</summary>
    public int Words { get; } = system.Words;

    /// <summary>Whether answers are remembered at all.</summary>
    public bool AreWanted { get; } = budget.IsEnabled;

    public OutputNumbers Outputs { get; private set; } = new(executor, budget);

    /// <summary>What is known of refusals, once a wide proposer has asked for that.</summary>
    public RefusalFilter? Refusals { get; set; }

    /// <summary>Whether the proposals that are being gathered may leave out those which are known to be refused.</summary>
    public bool MaySift { get; private set; }

    /// <summary>Comes before the agents propose in a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginProposals(StateRef state, bool maySift)
    {
        MaySift = maySift && Executor.Listener is null;
        if (MaySift) Refusals?.Begin(state);
    }

    /// <summary>Notes that the first step of a joint step refuses in a local state of its agent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteRefusal(JointStep joint, AgentMemo memo, ulong local)
    {
        if (Refusals is { } refusals && joint is BoundAction action) refusals.Note(action.Number, memo, local);
    }

    public AgentMemo MemoOf(AgentSlot agent) => memos[agent.Index] ??= new(agent, Budget);

    /// <summary>Comes before steps that are looked up one by one, while no number of outputs is in use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginSteps(StateRef state)
    {
        if (Outputs.IsFull) ForgetOutputs();
        if (Executor.Listener is not null) state.AsSpan(Words).CopyTo(stateBefore);
    }

    /// <summary>Tells the listener of the steps that came before one which is about to run, since tables may have answered them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Recall(JointStep joint, int start, int end)
    {
        if (Executor.Listener is { } listener) Recall(joint, start, end, listener);
    }

    void Recall(JointStep joint, int start, int end, ICallListener listener)
    {
        foreach (ref readonly Step step in joint.Steps.AsSpan(start..end)) listener.Stepping(joint, step, stateBefore);
    }

    /// <summary>Gives all memory back. The tables' users must have forgotten them.</summary>
    public void Forget()
    {
        Array.Clear(memos);
        Refusals = null;
        Outputs.Clear();
        Outputs = new(Executor, Budget);
        Budget.Reset();
    }

    void ForgetOutputs()
    {
        foreach (AgentMemo? memo in memos) memo?.ForgetAnswers();
        Outputs.Clear();
    }
}

/// <summary>One thread's memo tables and the memory that they may take. A full one forgets, and is never wrong.</summary>
sealed class MemoBudget(long bytes, MemoryBudget budget)
{
    /// <summary>A look-up in a table that outgrows a core's own cache is no faster than the code that it stands for.</summary>
    public const long MostTableBytes = 1 << 20;

    // By word and mask: the table that further users with those bits join.
    readonly WordMap<RowTable> open = new();
    long used;

    public bool IsEnabled { get; private set; } = bytes > 0;

    public bool TryTake(long more)
    {
        if (used + more > bytes || !budget.TryTake(more)) return false;
        used += more;
        return true;
    }

    /// <summary>Takes the room for the whole of a table that grows.</summary>
    public bool TryTakeTable(long size) => size <= MostTableBytes && TryTake(size);

    /// <summary>Makes a table's array at least so long, keeping its contents, unless there is no room.</summary>
    public bool TryEnsure<T>(ref T[] array, int length)
    {
        if (length <= array.Length) return true;
        int grown = (int)BitOperations.RoundUpToPowerOf2((uint)length);
        if (!TryTakeTable((long)grown * Unsafe.SizeOf<T>())) return false;
        Array.Resize(ref array, grown);
        return true;
    }

    /// <summary>Gives a column in a table over the same bits, or null once there is no room for a further table.</summary>
    public RowTable? Join(LocalTable user, out nint column)
    {
        ReadOnlySpan<ulong> bits = [(ulong)user.Word, user.Mask];
        if (open.TryGet(bits, out RowTable? table) && table.TryAdd(user, out column)) return table;
        table = open.Add(bits, new(this));
        IsEnabled = table.TryAdd(user, out column);
        return IsEnabled ? table : null;
    }

    /// <summary>Gives all memory back. The tables' users must have forgotten them.</summary>
    public void Reset()
    {
        budget.Release(used);
        open.Clear();
        used = 0;
        IsEnabled = bytes > 0;
    }
}
