using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Consecutive steps of a <see cref="JointStep"/> that share a memo table: for each value of their agents' bits, the bits that flip,
/// or a refusal. Most actions thus cost a look-up or two, and an agent's code runs only for a local state that is new to it.
/// </summary>
sealed class LocalTransition : LocalTable
{
    /// <summary>In place of a change: some step refused.</summary>
    public const ulong Refused = ulong.MaxValue;

    /// <summary>In place of a change: this transition left a value outside its bounds, but a later one refused.</summary>
    public const ulong Excused = RowTable.Unknown;

    readonly int start;
    readonly int end;
    readonly bool isNarrow;
    StepChain? chain;

    LocalTransition(JointStep owner, int start, int end, LocalTransition? next, in Footprint footprint)
        : base(footprint.KeyWord, footprint.KeyMask)
    {
        Owner = owner;
        Next = next;
        Site = owner.Steps[^1].Site;
        this.start = start;
        this.end = end;
        isNarrow = footprint.IsNarrow;
    }

    public JointStep Owner { get; }

    public ReadOnlySpan<Step> Steps => Owner.Steps.AsSpan(start..end);

    /// <summary>The transition of the owner's following steps, or null.</summary>
    public LocalTransition? Next { get; }

    /// <summary>The site of the owner's last step, which for an action is the actor's method.</summary>
    public int Site { get; }

    /// <summary>Whether an answer of <see cref="ApplyAlone"/> means that the steps were accepted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsChange(ulong answer) => answer < Excused;

    /// <summary>Cuts a joint step into transitions, from the back, and returns the first.</summary>
    public static LocalTransition Split(JointStep owner)
    {
        Step[] steps = owner.Steps;
        int firstProvider = FirstProvider(steps);
        LocalTransition? next = null;
        int end = steps.Length;
        while (end > 0)
        {
            Footprint footprint = default;
            int start = end;
            for (; start > 0; start--)
            {
                // Outputs do not pass between transitions, so a step stays with the resources whose outputs it takes.
                AgentSlot agent = steps[start - 1].Agent;
                bool mustStay = start > firstProvider;
                if (!mustStay && !footprint.HasRoomFor(agent)) break;
                footprint.Add(agent);
            }

            next = new(owner, start, end, next, footprint);
            end = start;
        }

        return next!;
    }

    /// <summary>Applies this transition and those after it to a copy, and says whether everyone accepted. If not, it is garbage.</summary>
    /// <param name="from">The state.</param>
    /// <param name="to">Where the copy goes.</param>
    /// <param name="tables">What a miss needs.</param>
    /// <param name="skippedChange">For a state of one word: the bits that the transitions before this one flip.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Apply<TWidth>(StateRef from, StateRef to, MemoTables tables, ulong skippedChange = 0) where TWidth : struct, IWidth
    {
        if (typeof(TWidth) != typeof(OneWord))
        {
            from.CopyTo<TWidth>(to, tables.Words);
            return Apply(to, tables);
        }

        ulong state = from[0] ^ skippedChange;
        LocalTransition transition = this;
        while (true)
        {
            if (!transition.Peek(state & transition.Mask, out ulong change))
            {
                to[0] = state;
                return transition.Apply(to, tables);
            }

            state ^= change;
            to[0] = state;

            // The last answer is returned without a branch on it, since it is hard to predict.
            if (transition.Next is not { } next) return change != Refused;
            if (change == Refused) return false;
            transition = next;
        }
    }

    /// <summary>Applies this transition and those after it in place, and says whether everyone accepted. If not, it is garbage.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool Apply(StateRef state, MemoTables tables)
    {
        for (LocalTransition? transition = this; transition is not null; transition = transition.Next)
        {
            if (!IsChange(transition.ApplyAlone(state, tables))) return false;
        }

        return true;
    }

    /// <summary>Applies this transition alone. Returns <see cref="Refused"/>, <see cref="Excused"/>, or else a change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong ApplyAlone(StateRef state, MemoTables tables)
    {
        if (!Peek(state[Word] & Mask, out ulong change)) return isNarrow ? Miss(state, tables) : ApplyWide(state, tables);
        state[Word] ^= change;
        return change;
    }

    /// <summary>If the table has an answer for this state, runs the real code again and faults if that now says otherwise.</summary>
    public void Audit(ReadOnlySpan<ulong> state, Span<ulong> scratch, StepExecutor executor)
    {
        if (!isNarrow || !TryGet(state[(int)Word] & Mask, out ulong known)) return;
        state.CopyTo(scratch);
        bool accepted = executor.Run(Owner, start, end, scratch) == StepResult.Accepted;
        ulong now = accepted ? state[(int)Word] ^ scratch[(int)Word] : Refused;
        if (now != known) throw NotDeterministic(known, now);
    }

    /// <summary>The position of the first reaction whose output a later step takes, or the number of steps if there is none.</summary>
    static int FirstProvider(Step[] steps)
    {
        for (int i = 0; i < steps.Length - 1; i++)
        {
            if (steps[i].Handler.Outputs.Length == 0) continue;
            for (int later = steps.Length - 1; later > i; later--)
            {
                if (steps[i].Handler.Feeds(steps[later].Handler)) return i;
            }
        }

        return steps.Length;
    }

    /// <summary>Names every step that could have made the difference. An actor may differ only because a resource's output did.</summary>
    FaultException NotDeterministic(ulong known, ulong now)
    {
        List<Step> suspects = [];
        foreach (Step step in Steps)
        {
            bool differs = now == Refused || known == Refused || ((now ^ known) & step.Agent.Mask) != 0;
            if (differs || step.Handler is { Role: HandlerRole.Reacts, Outputs: not [] }) suspects.Add(step);
        }

        string others = string.Concat(suspects.Skip(1).Select(step => $" or {step.Agent.Name}.{step.Handler.Member}"));
        return FaultException.NotDeterministic(suspects[0].Agent.Name, suspects[0].Handler.Member + others);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    ulong Miss(StateRef state, MemoTables tables)
    {
        ulong before = state[Word];
        if (TryGet(before & Mask, out ulong known))
        {
            state[Word] = before ^ known;
            return known;
        }

        StepResult result = tables.Executor.Run(Owner, start, end, state.AsSpan(tables.Words));
        if (result == StepResult.Unpackable) return Excuse(state, tables);
        ulong change = result == StepResult.Accepted ? (before ^ state[Word]) & Mask : Refused;
        Put(before & Mask, change, tables.Budget);
        return change;
    }

    /// <summary>Applies steps whose bits fit no key. Their change is no single word, so 0 stands for it.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    ulong ApplyWide(StateRef state, MemoTables tables)
    {
        if (chain is null && tables.AreWanted) chain = new(Owner, start, end, tables);
        StepResult result = chain?.Apply(state) ?? tables.Executor.Run(Owner, start, end, state.AsSpan(tables.Words));
        if (result == StepResult.Unpackable) return Excuse(state, tables);
        return result == StepResult.Accepted ? 0 : Refused;
    }

    // This answer depends on the later steps' agents too, so it is not remembered.
    ulong Excuse(StateRef state, MemoTables tables)
    {
        tables.Executor.FaultUnlessRefused(Owner, end, state.AsSpan(tables.Words));
        return Excused;
    }
}
