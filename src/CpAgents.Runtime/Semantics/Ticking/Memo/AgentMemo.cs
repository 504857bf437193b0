using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>What one step did.</summary>
/// <param name="Local">The local state that it left. For a step with branches, the position of the first of them.</param>
/// <param name="Outputs">The number of its outputs, in the <see cref="OutputNumbers"/>.</param>
/// <param name="Results">In how many ways it was accepted: 0 for a refusal.</param>
readonly record struct StepAnswer(ulong Local, int Outputs, int Results);

/// <summary>
/// Remembers what the steps of one agent do, by its <em>local state</em> and the <em>call</em>: the action, and the outputs that the step
/// takes. The local state of a small agent is its bits. That of a wide one is a number, so its words are stored once.
/// </summary>
sealed class AgentMemo(AgentSlot agent, MemoBudget budget)
{
    readonly int word = agent.Word;
    readonly int words = agent.Words;
    readonly ulong mask = agent.Mask;
    readonly PairMap<StepAnswer> answers = new();
    HitRate rate = new();
    StepAnswer[] branches = [];
    int branchCount;
    uint calls;

    /// <summary>The numbers of a wide agent's local states, or null if the agent is small.</summary>
    public KeyNumbers? States { get; } = agent.Bits > LocalTable.MostBits ? new(agent.Words, budget) : null;

    /// <summary>Counts how often the numbers of local states were given out afresh.</summary>
    public int Generation { get; private set; }

    /// <summary>A call that no other step of this agent has. The number of the outputs that it takes goes in its low half.</summary>
    public ulong NewCall() => (ulong)++calls << 32;

    /// <summary>Gives the agent's local state, unless its steps are not to be looked up at present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFindLocal(StateRef state, out ulong local)
    {
        local = state[word] & mask;
        if (rate.Skips()) return false;
        if (States is null) return true;
        int number = NumberIn(state);
        local = (ulong)number;
        return number != KeyNumbers.NoRoom;
    }

    /// <summary>A word that stands for a local state for good, although its number may be given out again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong KeyOf(ulong local) => States is null ? local : ((ulong)Generation << 32) | local;

    /// <summary>The number of a wide agent's local state. If there is no room for it, all is forgotten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberIn(StateRef state)
    {
        ulong onlyWord = state[word] & mask;
        int number = States!.NumberAgain(words == 1 ? new(ref onlyWord) : state.Skip(word));
        if (number == KeyNumbers.NoRoom) Clear();
        return number;
    }

    /// <summary>Gives a remembered answer. Now and then it withholds one, so that the real code runs and is compared with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ulong local, ulong call, out StepAnswer answer) => rate.Trusts(answers.TryGet(local, call, out answer));

    /// <summary>The results of an answer that was put with its branches.</summary>
    public ReadOnlySpan<StepAnswer> BranchesOf(StepAnswer answer) => branches.AsSpan((int)answer.Local, answer.Results);

    /// <summary>Writes a local state into a whole one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(ulong local, StateRef state)
    {
        if (words > 1)
        {
            States!.KeyOf((int)local).CopyTo<ManyWords>(state.Skip(word), words);
            return;
        }

        ulong bits = States is null ? local : States.KeyOf((int)local)[0];
        state[word] = (state[word] & ~mask) | bits;
    }

    /// <summary>Gives the local state that a step has left. If there is no room for it, all is forgotten, and nothing may be put.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFindResult(StateRef state, out ulong local)
    {
        local = state[word] & mask;
        if (States is null) return true;
        int number = States.NumberOf(words == 1 ? new(ref local) : state.Skip(word));
        if (number == KeyNumbers.NoRoom) Clear();
        local = (ulong)number;
        return number != KeyNumbers.NoRoom;
    }

    /// <summary>Remembers an answer, and says whether it agrees with any that was known.</summary>
    public bool Put(ulong local, ulong call, StepAnswer answer)
    {
        if (answers.TryGet(local, call, out StepAnswer known)) return known.Results == answer.Results && known.Local == answer.Local;
        if (answers.IsFull && !budget.TryTakeTable(2 * answers.Bytes)) ForgetAnswers();
        else answers.Add(local, call, answer);
        return true;
    }

    /// <summary>Remembers the results of a step's branches, and says whether they agree with any that were known.</summary>
    public bool Put(ulong local, ulong call, ReadOnlySpan<StepAnswer> results)
    {
        if (answers.TryGet(local, call, out StepAnswer known)) return LeaveSameStates(BranchesOf(known), results);
        if (!budget.TryEnsure(ref branches, branchCount + results.Length))
        {
            ForgetAnswers();
            return true;
        }

        var answer = new StepAnswer((ulong)branchCount, OutputNumbers.None, results.Length);
        results.CopyTo(branches.AsSpan(branchCount));
        branchCount += results.Length;
        return Put(local, call, answer);
    }

    /// <summary>Forgets the answers and the numbers of the local states, and keeps the memory.</summary>
    public void Clear()
    {
        ForgetAnswers();
        States?.Clear();
        Generation++;
    }

    public void ForgetAnswers()
    {
        answers.Clear();
        branchCount = 0;
    }

    static bool LeaveSameStates(ReadOnlySpan<StepAnswer> first, ReadOnlySpan<StepAnswer> second)
    {
        if (first.Length != second.Length) return false;
        for (int i = 0; i < first.Length; i++)
        {
            if (first[i].Local != second[i].Local) return false;
        }

        return true;
    }
}
