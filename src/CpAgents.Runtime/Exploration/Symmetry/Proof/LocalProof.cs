namespace CpAgents.Engine.Exploration;

/// <summary>Two images of a call that disagree.</summary>
/// <param name="Culprit">The method or rule.</param>
/// <param name="Permutations">The permutations that turn the search's own call into those two.</param>
sealed record LocalDifference(string Culprit, int[][] Permutations);

/// <summary>
/// Proves each call of the model's code that a tick is about to make. It visits the call's whole orbit, and shows at each point that
/// the generators of the group commute with the code. A tick's results follow from the answers to its calls, so every image of a
/// state then has the images of its successors. A call that the tick answers from a table was proved when it entered the table.
/// It belongs to one thread.
/// </summary>
sealed class LocalProof : ICallListener
{
    /// <summary>A case is the call's site, the numbers of its actions, and then the state that it reads.</summary>
    const int HeadWords = 2;

    const int MostRecent = 1 << 14, MostWords = 1 << 22;
    const int WaitMilliseconds = 50;

    readonly SystemInstance system;
    readonly Members members;
    readonly ProofLedger ledger;
    readonly StopSignal stop;
    readonly ActionImages actions;
    readonly LocalCalls calls;
    readonly Renamer renamer;
    readonly bool ranks;
    readonly int mostCases;
    readonly ulong[] beforeAction;
    readonly ulong[] root;
    readonly ulong[] image;

    /// <summary>The cases that this thread has lately seen proved, which it can pass without taking a lock.</summary>
    readonly WordNumbers recent = new(new());

    public LocalProof(Tick tick, StateCells cells, ProofLedger ledger)
    {
        system = tick.System;
        members = cells.Members;
        this.ledger = ledger;
        stop = tick.Stop;
        ranks = tick.Settings.Best > 0;
        actions = new(system.Agents, members, ledger);
        calls = new(system, cells, actions, ranks, stop);
        renamer = new(cells);
        beforeAction = new ulong[system.Words];
        root = new ulong[HeadWords + system.Words];
        image = new ulong[root.Length];

        // Where no limit applies, the cases are remembered only to save time, and fewer will do.
        mostCases = Math.Min(ProofLedger.MostCases, MostWords / root.Length) / (ledger.IsUnlimited ? 32 : 1);
    }

    /// <summary>The first disagreement. Something else in the tick may still make up for it, so it refutes nothing yet.</summary>
    public LocalDifference? Difference { get; set; }

    /// <summary>Whether a tick has relied on a call that could not be proved.</summary>
    public bool HasGap { get; private set; }

    public void Proposing(AgentSlot agent, ReadOnlySpan<ulong> state)
    {
        int number = agent.Proposes!.Number;
        if (Open(ledger[agent.FirstSite + number]) is { } obligation) Prove(obligation, new(agent, number), state);
    }

    public void Stepping(JointStep? joint, in Step step, ReadOnlySpan<ulong> state)
    {
        if (joint is not BoundAction action)
        {
            if (Open(ledger[step.Site]) is { } ofHook) Prove(ofHook, new(step.Agent, step.Handler.Number), state);
            return;
        }

        // By the time of a step that takes outputs, their givers have changed. It is proved together with them as they were.
        LocalCalls.CopyAgent(step.Agent, state, beforeAction);
        if (MayMindOrderOfTargets(action)) ledger.RequireWholeTicks();
        if (Open(step.Handler.TakesOutputs ? OwedByTaker(step, action) : ledger[step.Site]) is { } obligation)
            Prove(obligation, new(step.Agent, step.Handler.Number, actions.NumberOf(action)), beforeAction);
    }

    public void Asking(int rule, BoundAction first, BoundAction second, ReadOnlySpan<ulong> state)
    {
        if (Open(ledger[system.Sites.FirstRule + rule]) is { } obligation)
            Prove(obligation, new(null, rule, actions.NumberOf(first), actions.NumberOf(second)), state);
    }

    /// <summary>The obligation, if it is still to be proved call by call.</summary>
    Obligation? Open(Obligation? obligation)
    {
        if (obligation is null || ledger.NeedsWholeTicks) return null;
        HasGap |= obligation.IsGivenUp;
        actions.ForgetIfCrowded();
        return obligation.IsGivenUp ? null : obligation;
    }

    /// <summary>A method that is symmetric by itself is still at the mercy of the reactions that give it outputs.</summary>
    Obligation? OwedByTaker(in Step taker, BoundAction action)
    {
        Step[] steps = action.StepsLeadingTo(taker.Agent);
        for (int i = steps.Length - 1; i >= 0; i--)
        {
            if (ledger[steps[i].Site] is { } obligation) return obligation;
        }

        return null;
    }

    /// <summary>
    /// The order of explicit targets shows in two ways: in the order of gathered outputs, and in whether two proposals merge into one,
    /// whose preference is their sum. Certified code cannot see the first, and a proposer that is tried shows the second. It also decides
    /// which targets can take the outputs of which.
    /// </summary>
    bool MayMindOrderOfTargets(BoundAction action)
    {
        if (action.Targets.Length < 2) return false;
        bool gathersInOrder = false;
        foreach (Step step in action.Steps) gathersInOrder |= step.Handler.Gathered.Length > 0 && ledger[step.Site] is not null;
        bool mergesUnseen = ranks && ledger[action.Actor.FirstSite + action.Actor.Proposes!.Number] is null;
        return gathersInOrder || mergesUnseen || OutputWiring.MindsOrder(action.Targets, action.Type);
    }

    void Prove(Obligation obligation, LocalCall call, ReadOnlySpan<ulong> state)
    {
        WriteHead(call, root);
        calls.Project(call, state, root.AsSpan(HeadWords));
        if (recent.Find(root) >= 0) return;

        // The thread that holds the lock may be stuck in the model's code.
        while (!obligation.Gate.TryEnter(WaitMilliseconds)) stop.ThrowIfRequested();
        bool isProved = false;
        try
        {
            isProved = !obligation.IsGivenUp && !ledger.NeedsWholeTicks && TryOrbit(obligation, call);
        }
        catch (StopException full) when (full.Reason == StopReason.MemoryLimit && stop.Reason == StopReason.None)
        {
            obligation.GiveUp();
        }
        finally
        {
            // Half an orbit proves nothing, so its cases must not pass for proved.
            if (!isProved) obligation.Dispose();
            obligation.Gate.Exit();
        }

        HasGap |= obligation.IsGivenUp;
        if (recent.Count == MostRecent) recent.Clear();
        if (isProved) recent.Add(root);
    }

    /// <summary>Tries the case in <see cref="root"/> and all of its images, and says whether they all agree.</summary>
    bool TryOrbit(Obligation obligation, LocalCall call)
    {
        WordNumbers cases = obligation.Cases;
        if (ledger.IsUnlimited && cases.Count > mostCases) cases.Clear();
        int first = cases.Count;
        if (cases.Add(root) < first) return true;

        var tree = new OrbitTree(members);
        List<LocalCall> orbit = [call];
        for (int next = 0; next < orbit.Count; next++)
        {
            stop.ThrowIfRequested();
            if (!ledger.IsUnlimited && cases.Count > mostCases)
            {
                obligation.GiveUp();
                return false;
            }

            ReadOnlySpan<ulong> local = cases[first + next][HeadWords..];
            calls.Run(orbit[next], local);
            for (int generator = 0; generator < members.Generators.Length; generator++)
            {
                LocalCall moved = calls.ImageOf(orbit[next], generator);
                WriteHead(moved, image);
                renamer.Apply(local, members.Generators[generator], image.AsSpan(HeadWords));
                if (!calls.Agrees(moved, image.AsSpan(HeadWords), generator))
                {
                    int added = tree.Add(next, generator);
                    Difference ??= new(obligation.Subject, [tree.PermutationTo(next), tree.PermutationTo(added)]);
                    ledger.RequireWholeTicks();
                    return false;
                }

                if (cases.Add(image) < first + orbit.Count) continue;
                orbit.Add(moved);
                tree.Add(next, generator);
            }
        }

        return true;
    }

    void WriteHead(LocalCall call, ulong[] words)
    {
        words[0] = (ulong)calls.SiteOf(call);
        words[1] = ((ulong)actions.SharedNumberOf(call.First) << 32) | (uint)actions.SharedNumberOf(call.Second);
    }
}
