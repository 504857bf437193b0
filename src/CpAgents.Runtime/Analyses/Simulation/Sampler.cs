using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Applies actions and hooks in place, drawing their choices. A refusal is undone in the words of the agents that took part.
/// </summary>
sealed class Sampler(Tick tick, Dice dice)
{
    readonly Func<int, double, int> draw = dice.Branch;
    readonly List<ChoicePoint> picked = [];
    ulong[] saved = [];

    /// <summary>The choices of what was applied, in order. The caller clears it.</summary>
    public List<ChoicePoint> Choices { get; } = [];

    /// <summary>Applies an action, or leaves the state as it was if every branch of it is refused.</summary>
    public bool TryApply(BoundAction act, Span<ulong> state)
    {
        Save(act.Steps, state);
        Answer answer = act.Chooses ? Draw(act, 0, act.Steps.Length, state) : tick.Apply(act, state) ? Answer.Accepted : Answer.Refused;
        if (answer == Answer.Refused) Restore(act.Steps, state);
        return answer == Answer.Unpackable ? throw tick.Runner.UnpackableFault(act) : answer == Answer.Accepted;
    }

    /// <summary>Applies a hook. Its agents choose one by one, as none sees another. After a refusal the state is garbage.</summary>
    public bool TryApplyHook(Routine? hook, Span<ulong> state)
    {
        if (hook is not { Chooses: true }) return hook is null || tick.Apply(hook, state);
        FaultException? fault = null;
        for (int step = 0; step < hook.Steps.Length; step++)
        {
            Save(hook.Steps.AsSpan(step, 1), state);
            Answer answer = Draw(hook, step, step + 1, state);
            if (answer == Answer.Refused) return false;
            if (answer == Answer.Unpackable) fault ??= tick.Runner.UnpackableFault(hook);
        }

        return fault is null ? true : throw fault;
    }

    Answer Draw(Routine routine, int start, int end, Span<ulong> state)
    {
        ChoiceScript script = tick.Runner.Script;
        script.Reset();
        script.Draw = draw;
        Answer answer;
        try
        {
            answer = tick.Runner.Run(routine, start, end, state);
        }
        finally
        {
            script.Draw = null;
        }

        if (answer == Answer.Refused && !script.Made.IsEmpty) answer = DrawAmongAccepted(routine, start, end, state);
        if (answer == Answer.Accepted) Choices.AddRange(script.Made);
        return answer;
    }

    Answer DrawAmongAccepted(Routine routine, int start, int end, Span<ulong> state)
    {
        ChoiceScript script = tick.Runner.Script;
        double total = 0;
        script.Reset();
        do
        {
            tick.Stop.ThrowIfRequested();
            Restore(routine.Steps.AsSpan(start..end), state);
            if (tick.Runner.Run(routine, start, end, state) == Answer.Refused) continue;
            double weight = Odds.WeightOf(script.Made);
            if (dice.Share() * (total += weight) >= weight) continue;
            picked.Clear();
            picked.AddRange(script.Made);
        }
        while (script.Advance());

        if (total == 0) return Answer.Refused;
        Restore(routine.Steps.AsSpan(start..end), state);
        script.Follow(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(picked));
        return tick.Runner.Run(routine, start, end, state);
    }

    // An agent without state has a word too, which a tabled refusal may spoil.
    void Save(ReadOnlySpan<Step> steps, ReadOnlySpan<ulong> state)
    {
        int at = 0;
        foreach (ref readonly Step step in steps)
        {
            int words = Math.Max(1, step.Agent.Words);
            tick.Budget.Ensure(ref saved, at + words);
            for (int word = 0; word < words; word++) saved[at++] = state[step.Agent.Word + word];
        }
    }

    void Restore(ReadOnlySpan<Step> steps, Span<ulong> state)
    {
        int at = 0;
        foreach (ref readonly Step step in steps)
        {
            for (int word = 0; word < Math.Max(1, step.Agent.Words); word++) state[step.Agent.Word + word] = saved[at++];
        }
    }
}
