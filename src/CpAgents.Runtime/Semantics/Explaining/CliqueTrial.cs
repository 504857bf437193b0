using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>What ended an attempt at a clique: a refusal, or else a rule.</summary>
/// <param name="BoundAction">The action that was refused or lacks a partner, or null for a pair or for tick end.</param>
/// <param name="Text">What follows the action and "is", or a whole clause if there is no action.</param>
/// <param name="Refusal">The refusal, if it was one.</param>
sealed record Obstacle(BoundAction? BoundAction, string Text, AgentRefusal? Refusal = null)
{
    public string Clause => BoundAction is null ? Text : $"{Stepper.Text(BoundAction)} is {Text}";

    public static Obstacle Of(RuleBreach breach)
    {
        (CompRule rule, BoundAction first, BoundAction? second) = breach;
        return second is null
            ? new(first, $"forbidden by rule {rule.Name}, which requires a matching {rule.Second.Name} of another agent beside it")
            : new(null, $"rule {rule.Name} forbids {Stepper.Text(first)} beside {Stepper.Text(second)}");
    }
}

/// <summary>
/// Tries one given set of proposals with the tick's own routines, and keeps what the tick throws away: who refused, and which rule
/// forbade. Whether the strategy keeps the clique is for the tick to say.
/// </summary>
sealed class CliqueTrial(Tick tick, BoundAction[] clique)
{
    readonly List<ChoicePoint> choices = [];
    readonly List<BoundAction> applied = [];
    readonly HashSet<ulong[]> seen = new(WordComparer.Instance);
    readonly ulong[] done = new ulong[BitWriter.WordsFor(clique.Length)];
    readonly List<(int Start, int End)> groupAt = [];
    BoundAction[] acts = clique;
    int runsLeft = 100_000 + clique.Length, drawn;

    /// <summary>If set, only the given order is tried, and choices take these branches.</summary>
    public IReadOnlyList<int>? Branches { get; init; }

    /// <summary>Whether to go on after the first result.</summary>
    public bool WantsAll { get; init; }

    /// <summary>Whether results that differ only in their choices all count.</summary>
    public bool KeepsChoicesApart { get; init; }

    public List<TickResult> Results { get; } = [];

    public List<Obstacle> Obstacles { get; } = [];

    /// <summary>Whether there were too many orders and choices to try them all.</summary>
    public bool IsCutShort { get; private set; }

    bool IsOver => IsCutShort || (!WantsAll && Results.Count > 0);

    public CliqueTrial From(ulong[] state)
    {
        if (Branches is null || tick.Settings.Order == ActionOrder.Declared) acts = [.. acts.OrderBy(act => act.Actor.Index)];
        Group();
        var started = new ulong[state.Length];
        Apply(tick.Steps.BeginTick<ManyWords>(new(state), new(started)), started, next =>
        {
            seen.Clear();
            if (tick.Rules.FindBreach(acts, next) is { } breach) Note(Obstacle.Of(breach));
            else Extend(next);
        });
        return this;
    }

    /// <summary>The initial states, or the one that the branches give.</summary>
    public CliqueTrial FromTheStart()
    {
        JointStep? initial = tick.Steps.Initial;
        Apply(initial, tick.System.Start, state => Results.Add(new([], [.. choices], state)));
        return this;
    }

    /// <summary>Puts side by side the actions that share an agent with state. Only among those does the order matter.</summary>
    void Group()
    {
        bool isFixed = Branches is not null || tick.Settings.Order == ActionOrder.Declared;
        List<BoundAction> rest = [.. acts], sorted = [];
        while (rest.Count > 0)
        {
            int start = sorted.Count;
            sorted.Add(rest[0]);
            rest.RemoveAt(0);
            for (int member = start; member < sorted.Count && !isFixed; member++)
            {
                Step[] steps = sorted[member].Steps;
                bool Shares(BoundAction act) => act.Steps.Any(step => step.Agent.Bits > 0 && steps.Any(other => other.Agent == step.Agent));
                sorted.AddRange(rest.FindAll(Shares));
                rest.RemoveAll(Shares);
            }

            for (int member = start; member < sorted.Count; member++) groupAt.Add((start, sorted.Count));
        }

        acts = [.. sorted];
    }

    void Extend(ulong[] state)
    {
        if (Branches is null && !seen.Add([.. state, .. done, .. KeepsChoicesApart ? choices.Select(KeyOf) : []])) return;
        if (applied.Count == acts.Length)
        {
            Apply(tick.Steps.TickEnd, state, ended => Results.Add(new([.. applied], [.. choices], ended)));
            return;
        }

        (int start, int end) = groupAt[applied.Count];
        for (int i = start; i < end && !IsOver; i++)
        {
            if (BitSet.Has(done, i)) continue;
            BitSet.Set(done, i);
            applied.Add(acts[i]);
            Apply(acts[i], state, Extend);
            applied.RemoveAt(applied.Count - 1);
            BitSet.Clear(done, i);
        }
    }

    static ulong KeyOf(ChoicePoint choice) => ((ulong)choice.Agent << 32) | (uint)choice.Taken;

    /// <summary>Goes on from each result of a routine. They are listed first, since what follows uses the same script.</summary>
    void Apply(JointStep? routine, ulong[] state, Action<ulong[]> goOn)
    {
        foreach ((ulong[] result, ChoicePoint[] made) in routine is null ? [(state, [])] : ResultsOf(routine, state))
        {
            if (!WantsAll && Results.Count > 0) return;
            choices.AddRange(made);
            goOn(result);
            CollectionsMarshal.SetCount(choices, choices.Count - made.Length);
        }
    }

    List<(ulong[], ChoicePoint[])> ResultsOf(JointStep routine, ulong[] state)
    {
        List<(ulong[], ChoicePoint[])> results = [];
        StepExecutor executor = tick.Steps.Executor;
        executor.FirstBranch();
        do
        {
            tick.Stop.ThrowIfRequested();
            if (IsCutShort |= --runsLeft < 0) break;
            ulong[] result = [.. state];
            StepResult answer = Branches is null
                ? executor.Run(routine, 0, routine.Steps.Length, result)
                : executor.RunPicking(routine, 0, routine.Steps.Length, result, NextGivenBranch);
            if (executor.IsAccepted(answer, routine)) results.Add((result, executor.Choices.ToArray()));
            else NoteRefusal(routine as BoundAction);
        }
        while (Branches is null && executor.NextBranch());
        return results;
    }

    int NextGivenBranch(int count, double firstWeight) => drawn < Branches!.Count ? Math.Clamp(Branches[drawn++], 0, count - 1) : 0;

    void NoteRefusal(BoundAction? act)
    {
        (Step step, Reaction reaction) = tick.Steps.Executor.Refusal;
        var refusal = new AgentRefusal(step.Agent.Name, step.Handler.Member, reaction.Reason ?? "", reaction.File ?? "", reaction.Line);
        Note(new(act, act is null ? $"refused at tick end by {refusal}" : $"refused by {refusal}", refusal));
    }

    void Note(Obstacle obstacle)
    {
        const int Most = 8;
        if (Obstacles.Count < Most && !Obstacles.Contains(obstacle)) Obstacles.Add(obstacle);
    }
}
