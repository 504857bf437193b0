using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Analyses;

/// <summary>
/// Applies actions and hooks in place, drawing their choices. A refusal is undone in the words of the agents that took part.
/// </summary>
sealed class Sampler(Tick tick, RandomSource random)
{
    readonly StepExecutor executor = tick.Steps.Executor;
    readonly Func<int, double, int> drawBranch = random.NextBranch;
    readonly List<ChoicePoint> picked = [];
    ulong[] saved = [];

    /// <summary>The choices of what was applied, in order. The caller clears it.</summary>
    public List<ChoicePoint> Choices { get; } = [];

    /// <summary>Applies an action, or leaves the state as it was if every branch of it is refused.</summary>
    public bool TryApply(BoundAction action, Span<ulong> state)
    {
        Save(action.Steps, state);
        bool accepted = action.Chooses
            ? executor.IsAccepted(Draw(action, 0, action.Steps.Length, state), action)
            : tick.Apply(action, state);
        if (!accepted) Restore(action.Steps, state);
        return accepted;
    }

    /// <summary>Applies a hook. Its agents choose one by one, as none sees another. After a refusal the state is garbage.</summary>
    public bool TryApplyHook(JointStep? hook, Span<ulong> state)
    {
        if (hook is null) return true;
        if (!hook.Chooses) return tick.Apply(hook, state);

        // A value outside its bounds is a fault only if no later agent refuses.
        FaultException? fault = null;
        for (int step = 0; step < hook.Steps.Length; step++)
        {
            Save(hook.Steps.AsSpan(step, 1), state);
            StepResult result = Draw(hook, step, step + 1, state);
            if (result == StepResult.Refused) return false;
            if (result == StepResult.Unpackable) fault ??= executor.UnpackableFault(hook);
        }

        if (fault is not null) throw fault;
        return true;
    }

    /// <summary>Draws an initial state by the weights of all its choices, given that no system refuses it.</summary>
    /// <exception cref="FaultException">Every branch is refused.</exception>
    public void DrawStart(SystemStart start, Span<ulong> state)
    {
        // Drawing again and going through all branches give the same distribution. The first copes with a huge number of branches,
        // and the second with a tiny chance of acceptance.
        const int MostDraws = 1000;
        for (int draw = 0; draw < MostDraws; draw++)
        {
            tick.Stop.ThrowIfRequested();
            if (!start.RunPicking(state, drawBranch)) continue;
            Choices.AddRange(executor.Choices);
            return;
        }

        double total = 0;
        executor.FirstBranch();
        do
        {
            tick.Stop.ThrowIfRequested();
            if (start.Run(state)) Offer(ref total);
        }
        while (executor.NextBranch());

        if (total == 0) throw start.NoState();
        executor.Follow(CollectionsMarshal.AsSpan(picked));
        start.Run(state);
        Choices.AddRange(picked);
    }

    StepResult Draw(JointStep joint, int start, int end, Span<ulong> state)
    {
        StepResult result = executor.RunPicking(joint, start, end, state, drawBranch);
        if (result == StepResult.Refused && !executor.Choices.IsEmpty) result = DrawAmongAccepted(joint, start, end, state);
        if (result == StepResult.Accepted) Choices.AddRange(executor.Choices);
        return result;
    }

    /// <summary>Goes through all branches, and keeps one of the accepted ones by weighted reservoir sampling.</summary>
    StepResult DrawAmongAccepted(JointStep joint, int start, int end, Span<ulong> state)
    {
        ReadOnlySpan<Step> steps = joint.Steps.AsSpan(start..end);
        double total = 0;
        executor.FirstBranch();
        do
        {
            tick.Stop.ThrowIfRequested();
            Restore(steps, state);
            if (executor.Run(joint, start, end, state) != StepResult.Refused) Offer(ref total);
        }
        while (executor.NextBranch());

        if (total == 0) return StepResult.Refused;
        Restore(steps, state);
        executor.Follow(CollectionsMarshal.AsSpan(picked));
        return executor.Run(joint, start, end, state);
    }

    /// <summary>Picks the branch that has just run in place of the earlier ones, by its share of the total weight so far.</summary>
    void Offer(ref double total)
    {
        double weight = OptionWeigher.WeightOf(executor.Choices);
        total += weight;
        if (random.NextDouble() * total >= weight) return;
        picked.Clear();
        picked.AddRange(executor.Choices);
    }

    // An agent without state has a word too, which a remembered refusal may spoil.
    static int WordsOf(AgentSlot agent) => Math.Max(1, agent.Words);

    void Save(ReadOnlySpan<Step> steps, ReadOnlySpan<ulong> state)
    {
        int at = 0;
        foreach (ref readonly Step step in steps)
        {
            int words = WordsOf(step.Agent);
            tick.Budget.Ensure(ref saved, at + words);
            for (int word = 0; word < words; word++) saved[at++] = state[step.Agent.Word + word];
        }
    }

    void Restore(ReadOnlySpan<Step> steps, Span<ulong> state)
    {
        int at = 0;
        foreach (ref readonly Step step in steps)
        {
            for (int word = 0; word < WordsOf(step.Agent); word++) state[step.Agent.Word + word] = saved[at++];
        }
    }
}
