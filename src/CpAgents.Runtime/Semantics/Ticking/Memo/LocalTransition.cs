using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Consecutive steps of a routine that are tabled together: for each value of their agents' bits, the bits that flip, or a refusal.
/// Most actions thus cost a look-up or two, and an agent's code runs only for a local state that is new to it.
/// </summary>
sealed class LocalTransition : LocalTable
{
    /// <summary>In place of a change: some step refused.</summary>
    public const ulong Refused = ulong.MaxValue;

    /// <summary>In place of a change: this part left a value outside its bounds, but a later one refused.</summary>
    public const ulong Excused = RowTable.Unknown;

    /// <summary>Small agents share a table up to this many bits, past which two small tables beat a large one.</summary>
    const int FusedBits = 12;

    readonly bool isNarrow;
    readonly WideTable? wide;

    LocalTransition(JointStep routine, int start, int end, LocalTransition? next, List<int> words, List<ulong> masks, bool isNarrow)
        : base(isNarrow && words.Count > 0 ? words[0] : 0, isNarrow && words.Count > 0 ? masks[0] : 0)
    {
        (Owner, Start, End, Next) = (routine, start, end, next);
        Site = routine.Steps[^1].Site;
        this.isNarrow = isNarrow;
        if (!isNarrow && words.Count <= WideTable.MostWords) wide = new(words.ToArray(), masks.ToArray());
    }

    public JointStep Owner { get; }

    public int Start { get; }

    public int End { get; }

    public LocalTransition? Next { get; }

    /// <summary>The site of the routine's last step, which for an action is the actor's method.</summary>
    public int Site { get; }

    /// <summary>Cuts a routine into parts and returns the first. An actor stays with the resources whose outputs it takes.</summary>
    public static LocalTransition Split(JointStep routine)
    {
        Step[] steps = routine.Steps;
        Handler last = steps[^1].Handler;
        int firstProvider = last.Role != HandlerRole.Action ? -1 : Array.FindIndex(steps, 0, steps.Length - 1,
            step => Array.Exists(step.Handler.Outputs, output => last.Outputs.Contains(output) || last.Gathered.Contains(output)));

        LocalTransition? next = null;
        for (int end = steps.Length, start; end > 0; end = start)
        {
            List<int> words = [];
            List<ulong> masks = [];
            int bits = 0;
            for (start = end; start > 0; start--)
            {
                AgentSlot agent = steps[start - 1].Agent;
                bool isBound = firstProvider >= 0 && start > firstProvider;
                bool fits = bits == 0 || agent.Bits == 0 || (bits + agent.Bits <= FusedBits && words.Contains(agent.Word));
                if (!isBound && !fits) break;
                bits += agent.Bits;
                for (int word = agent.Word; word < agent.Word + agent.Words; word++)
                {
                    if (agent.Words == 1 && words.IndexOf(word) is >= 0 and var known)
                    {
                        masks[known] |= agent.Mask;
                        continue;
                    }

                    words.Add(word);
                    masks.Add(agent.Mask);
                }
            }

            next = new(routine, start, end, next, words, masks, words.Count <= 1 && bits <= MostBits);
        }

        return next!;
    }

    /// <summary>Applies this part and those after it to a copy, and says whether everyone accepted. If not, the copy is garbage.</summary>
    /// <param name="from">The state.</param>
    /// <param name="to">Where the copy goes.</param>
    /// <param name="tables">What a miss needs.</param>
    /// <param name="earlier">For a state of one word: the bits that the parts before this one flip.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Apply<TWidth>(StateRef from, StateRef to, MemoTables tables, ulong earlier = 0) where TWidth : struct, IWidth
    {
        if (typeof(TWidth) != typeof(OneWord))
        {
            from.CopyTo<TWidth>(to, tables.Words);
            return Apply(to, tables);
        }

        ulong state = from[0] ^ earlier;
        for (LocalTransition part = this; ;)
        {
            if (!part.Peek(state & part.Mask, out ulong change))
            {
                to[0] = state;
                return part.Apply(to, tables);
            }

            to[0] = state ^= change;
            if (part.Next is not { } next) return change != Refused;
            if (change == Refused) return false;
            part = next;
        }
    }

    /// <summary>Applies this part and those after it in place, and says whether everyone accepted. If not, the state is garbage.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool Apply(StateRef state, MemoTables tables)
    {
        for (LocalTransition? part = this; part is not null; part = part.Next)
        {
            if (part.ApplyAlone(state, tables) >= Excused) return false;
        }

        return true;
    }

    /// <summary>Applies this part alone. Returns <see cref="Refused"/>, <see cref="Excused"/>, or less if it was accepted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong ApplyAlone(StateRef state, MemoTables tables)
    {
        if (!Peek(state[Word] & Mask, out ulong change)) return Miss(state, tables);
        state[Word] ^= change;
        return change;
    }

    /// <summary>If the table has an answer for this state, runs the real code again and faults if that now says otherwise.</summary>
    public void Audit(ReadOnlySpan<ulong> state, Span<ulong> scratch, StepExecutor runner)
    {
        if (!isNarrow || !TryGet(state[(int)Word] & Mask, out ulong known)) return;
        state.CopyTo(scratch);
        bool accepted = runner.Run(Owner, Start, End, scratch) == StepResult.Accepted;
        ulong now = accepted ? state[(int)Word] ^ scratch[(int)Word] : Refused;
        if (now == known) return;

        // An actor may differ only because a resource's output did, so every step that could be the cause is named.
        Step[] suspects = Array.FindAll(Owner.Steps[Start..End],
            step => now == Refused || known == Refused || ((now ^ known) & step.Agent.Mask) != 0
                || step.Handler is { Role: HandlerRole.Reacts, Outputs: not [] });
        string others = string.Concat(suspects.Skip(1).Select(step => $" or {step.Agent.Name}.{step.Handler.Member}"));
        throw FaultException.NotDeterministic(suspects[0].Agent.Name, suspects[0].Handler.Member + others);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    ulong Miss(StateRef state, MemoTables tables)
    {
        ulong before = state[Word];
        if (isNarrow)
        {
            if (TryGet(before & Mask, out ulong known))
            {
                state[Word] = before ^ known;
                return known;
            }
        }
        else if (wide is not null && wide.TryApply(state, out bool wasAccepted))
        {
            return wasAccepted ? 0 : Refused;
        }

        StepResult answer = tables.Executor.Run(Owner, Start, End, state.AsSpan(tables.Words));
        if (answer == StepResult.Unpackable)
        {
            tables.Executor.FaultUnlessRefused(Owner, End, state.AsSpan(tables.Words));
            return Excused;
        }

        ulong change = answer == StepResult.Accepted ? (before ^ state[Word]) & Mask : Refused;
        if (isNarrow) Put(before & Mask, change, tables.Budget);
        else wide?.Put(state, answer == StepResult.Accepted, tables.Budget);
        return change;
    }
}

/// <summary>What a part needs when its table has no answer.</summary>
sealed record MemoTables(StepExecutor Executor, MemoBudget Budget, int Words);
