using System.Runtime.InteropServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Attempts one given set of proposals, and keeps what the tick throws away: who refused, and which rule forbade. Its cost does not
/// grow with the number of other cliques, so it serves where those are too many to list. It uses the tick's own steps and
/// <see cref="CompTable"/>. Whether the strategy keeps the clique is for the tick to say.
/// </summary>
/// <param name="tick">A verbose tick.</param>
/// <param name="clique">The proposals.</param>
sealed class CliqueTrial(Tick tick, BoundAction[] clique)
{
    const int MostObstacles = 8;
    const int MostSpareRuns = 100_000;

    readonly StepExecutor executor = tick.Steps.Executor;
    readonly List<ChoicePoint> choices = [];
    readonly List<BoundAction> applied = [];
    readonly ulong[] appliedSet = new ulong[BitWriter.WordsFor(clique.Length)];
    readonly HashSet<ulong[]> seen = new(WordComparer.Instance);

    // By position in the order applied: the range of the actions that may stand there.
    readonly List<(int Start, int End)> groupAt = [];
    BoundAction[] actions = clique;
    int runsLeft = MostSpareRuns + clique.Length;
    int branchesUsed;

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

    bool HasEnough => !WantsAll && Results.Count > 0;

    /// <summary>Makes the attempts from a state.</summary>
    public CliqueTrial From(ulong[] state)
    {
        bool keepsGivenOrder = Branches is not null && !tick.Settings.HasFixedOrder;
        if (!keepsGivenOrder) actions = [.. actions.OrderBy(action => action.Actor.Index)];
        Group();
        var copy = new ulong[state.Length];
        ForEachResult(tick.Steps.BeginTick<ManyWords>(new(state), new(copy)), copy, Compose);
        return this;
    }

    /// <summary>Finds the initial states, or the one that the branches give.</summary>
    public CliqueTrial FromTheStart()
    {
        if (tick.Steps.SystemStart is { } start) AddInitialStates(start);
        else ForEachResult(tick.Steps.Initial, tick.System.Start, AddResult);
        return this;
    }

    static ulong KeyOf(ChoicePoint choice) => ((ulong)choice.Agent << 32) | (uint)choice.Taken;

    void AddInitialStates(SystemStart start)
    {
        var state = new ulong[tick.System.Words];
        executor.FirstBranch();
        do
        {
            tick.Stop.ThrowIfRequested();
            IsCutShort |= --runsLeft < 0;
            if (IsCutShort) break;
            bool isAccepted = Branches is null ? start.Run(state) : start.RunPicking(state, NextGivenBranch);
            if (isAccepted) Results.Add(new([], executor.Choices.ToArray(), [.. state]));
        }
        while (Branches is null && !HasEnough && executor.NextBranch());
    }

    /// <summary>Puts side by side the actions that share an agent with state. Only among those does the order matter.</summary>
    void Group()
    {
        bool isFixed = Branches is not null || tick.Settings.HasFixedOrder;
        List<BoundAction> rest = [.. actions];
        List<BoundAction> sorted = [];
        while (rest.Count > 0)
        {
            int start = sorted.Count;
            sorted.Add(rest[0]);
            rest.RemoveAt(0);
            for (int member = start; member < sorted.Count && !isFixed; member++)
            {
                Predicate<BoundAction> sharesState = sorted[member].SharesStateWith;
                sorted.AddRange(rest.FindAll(sharesState));
                rest.RemoveAll(sharesState);
            }

            for (int member = start; member < sorted.Count; member++) groupAt.Add((start, sorted.Count));
        }

        actions = [.. sorted];
    }

    void Compose(ulong[] started)
    {
        seen.Clear();
        if (tick.Rules.FindBreach(actions, started) is { } breach) Note(Obstacle.Of(breach));
        else Extend(started);
    }

    void Extend(ulong[] state)
    {
        if (Branches is null && !IsNew(state)) return;
        if (applied.Count == actions.Length)
        {
            ForEachResult(tick.Steps.TickEnd, state, AddResult);
            return;
        }

        (int start, int end) = groupAt[applied.Count];
        for (int i = start; i < end && !IsCutShort && !HasEnough; i++)
        {
            if (BitSet.Has(appliedSet, i)) continue;
            BitSet.Set(appliedSet, i);
            applied.Add(actions[i]);
            ForEachResult(actions[i], state, Extend);
            applied.RemoveAt(applied.Count - 1);
            BitSet.Clear(appliedSet, i);
        }
    }

    /// <summary>Whether no other order has reached this state with the same actions.</summary>
    bool IsNew(ulong[] state) => KeepsChoicesApart
        ? seen.Add([.. state, .. appliedSet, .. choices.Select(KeyOf)])
        : seen.Add([.. state, .. appliedSet]);

    void AddResult(ulong[] state) => Results.Add(new([.. applied], [.. choices], state));

    /// <summary>Goes on from each result of a step. They are listed first, since what follows uses the same executor.</summary>
    void ForEachResult(JointStep? step, ulong[] state, Action<ulong[]> goOn)
    {
        List<Branch> branches = step is null ? [new(state, [])] : AcceptedBranches(step, state);
        foreach (Branch branch in branches)
        {
            if (HasEnough) return;
            choices.AddRange(branch.Choices);
            goOn(branch.State);
            CollectionsMarshal.SetCount(choices, choices.Count - branch.Choices.Length);
        }
    }

    List<Branch> AcceptedBranches(JointStep step, ulong[] state)
    {
        List<Branch> accepted = [];
        executor.FirstBranch();
        do
        {
            tick.Stop.ThrowIfRequested();
            IsCutShort |= --runsLeft < 0;
            if (IsCutShort) break;
            ulong[] result = [.. state];
            if (Run(step, result)) accepted.Add(new(result, executor.Choices.ToArray()));
            else Note(Obstacle.Of(step as BoundAction, executor.Refusal.Step, executor.Refusal.Reaction));
        }
        while (Branches is null && executor.NextBranch());
        return accepted;
    }

    bool Run(JointStep step, ulong[] state)
    {
        if (Branches is null) return executor.Run(step, state);
        return executor.IsAccepted(executor.RunPicking(step, 0, step.Steps.Length, state, NextGivenBranch), step);
    }

    // The branches may come from a file that older code wrote, so there may be too few, and they may be out of range.
    int NextGivenBranch(int count, double firstWeight)
    {
        if (branchesUsed == Branches!.Count) return 0;
        return Math.Clamp(Branches[branchesUsed++], 0, count - 1);
    }

    void Note(Obstacle obstacle)
    {
        if (Obstacles.Count < MostObstacles && !Obstacles.Contains(obstacle)) Obstacles.Add(obstacle);
    }

    readonly record struct Branch(ulong[] State, ChoicePoint[] Choices);
}
