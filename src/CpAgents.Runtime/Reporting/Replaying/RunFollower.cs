namespace CpAgents.Engine.Reporting;

/// <summary>The ways in which today's model can take a tick of a file.</summary>
/// <param name="Results">One for each distinct state after it.</param>
/// <param name="Why">If there are none, the reason.</param>
/// <param name="IsPartial">Whether there may be more than were found.</param>
sealed record Followed(List<TickResult> Results, Func<string> Why, bool IsPartial = false);

/// <summary>
/// Takes the ticks of a file on today's code. A saved trace keeps to its order and its choices while they are still possible. Else,
/// and for a log, every permitted order counts, and every choice that the file does not rule out.
/// </summary>
/// <param name="stepper">The model.</param>
/// <param name="source">The file's name, for messages.</param>
/// <param name="isLog">Whether the actions were observed, so that their order within a tick is not known.</param>
sealed class RunFollower(Stepper stepper, string source, bool isLog)
{
    const int MostCliques = 4096, MostListed = 8;

    /// <summary>A tick must have passed <see cref="ModelNames.RequireKnown"/> before it is followed.</summary>
    public ModelNames Names { get; } = new(stepper.System, source);

    public Followed Start(SavedTick start) => Try(start, [[]], state: null, kept: null);

    /// <exception cref="InvalidDataException">An action's members do not fit its type.</exception>
    public Followed Follow(SavedTick tick, ulong[] state)
    {
        // The whole tick comes first, since it may drop the bound actions that were made before.
        HashSet<ulong[]>? kept = KeptByStrategy(tick.Actions.Length, state);
        List<BoundAction[]> options = [];
        foreach (SavedAction action in tick.Actions)
        {
            BoundAction[] offered = [.. stepper.ProposalsOf(Names[action.Actor], state).Select(proposal => proposal.Action)];
            options.Add(Matching(action, offered));
            if (options[^1].Length == 0) return NotProposed(tick, action, offered, state);
        }

        if (tick.Actions.GroupBy(action => Names[action.Actor]).FirstOrDefault(group => group.Count() > 1) is { } twice)
            return new([], () => $"{twice.Key.Name} acts more than once, and a tick has at most one action of each agent");
        return Try(tick, [.. Combinations(options).Take(MostCliques + 1)], state, kept);
    }

    static ulong[] KeyOf(ReadOnlySpan<ulong> state, ReadOnlySpan<BoundAction> clique) => [.. state, .. Stepper.KeyOf(clique)];

    /// <summary>Each way to pick one action from every list.</summary>
    static IEnumerable<BoundAction[]> Combinations(List<BoundAction[]> options)
    {
        var picks = new int[options.Count];
        int place;
        do
        {
            yield return [.. options.Select((actions, i) => actions[picks[i]])];
            for (place = picks.Length - 1; place >= 0; place--)
            {
                picks[place] = (picks[place] + 1) % options[place].Length;
                if (picks[place] != 0) break;
            }
        }
        while (place >= 0);
    }

    /// <summary>The successors by cliques of a size, with those cliques. Null if the strategy keeps every clique that composes.</summary>
    HashSet<ulong[]>? KeptByStrategy(int size, ulong[] state)
    {
        if (size > 0 && stepper.Tick.Settings.KeepsEveryClique)
        {
            // Only a tick empties a crowded table of proposals, which would otherwise grow with the length of a log.
            if (stepper.Tick.Steps.Proposals.IsCrowded) stepper.Tick.Propose(state, out _);
            return null;
        }

        stepper.Run(state);
        Successors all = stepper.Tick.Successors;
        HashSet<ulong[]> kept = new(WordComparer.Instance);
        for (int i = 0; i < all.Count; i++)
        {
            if (all.ActionsOf(i).Length == size) kept.Add(KeyOf(all[i], all.ActionsOf(i)));
        }

        return kept;
    }

    /// <summary>Tries cliques from a state, or the start if there is none.</summary>
    Followed Try(SavedTick tick, List<BoundAction[]> cliques, ulong[]? state, HashSet<ulong[]>? kept)
    {
        var choices = new ChoiceMatcher(tick.Choices, Names);
        bool isPartial = cliques.Count > MostCliques, composes = false;
        List<TickResult> results = [];
        if (!isLog)
        {
            int[] branches = Array.ConvertAll(tick.Choices, choice => choice.Branch ?? 0);
            foreach (BoundAction[] clique in cliques) Add(new(stepper.Tick, clique) { Branches = branches });
            results.RemoveAll(result => !choices.AreSame(result.Choices));
        }

        if (results.Count == 0)
        {
            foreach (BoundAction[] clique in cliques)
                isPartial |= Add(new(stepper.Tick, clique) { WantsAll = true, KeepsChoicesApart = tick.Choices.Length > 0 }).IsCutShort;
            composes = results.Count > 0;
            results = choices.Narrow(results, mayBeGone: !isLog);
        }

        if (results.Count > 1) results = [.. results.DistinctBy(result => result.State, WordComparer.Instance)];
        return new(results, Why, isPartial);

        CliqueTrial Add(CliqueTrial trial)
        {
            List<TickResult> found = (state is null ? trial.FromTheStart() : trial.From(state)).Results;
            results.AddRange(kept is null ? found : found.FindAll(result => kept.Contains(KeyOf(result.State, result.Actions))));
            return trial;
        }

        string Why()
        {
            if (composes) return $"the model does not allow that {string.Join(" and ", tick.Choices.AsEnumerable())}";
            return state is null ? "the model has no initial state" : WhyNot(cliques[0], state);
        }
    }

    BoundAction[] Matching(SavedAction saved, BoundAction[] offered)
    {
        HashSet<AgentSlot>? targets = saved.Targets is null ? null : [.. saved.Targets.Select(target => Names[target])];
        return ActionMatcher.Find(saved.Action, offered.Where(action => targets?.SetEquals(action.Targets) != false), !isLog);
    }

    Followed NotProposed(SavedTick tick, SavedAction action, BoundAction[] offered, ulong[] state)
    {
        // If the type has changed its shape, the file's action may well be one of today's.
        if (ActionMatcher.Find(action.Action, offered, !isLog).Length == 0 && ActionMatcher.Misfit(action.Action, offered) is { } today)
        {
            string shape = $"{today.Text}({string.Join(", ", today.Names)})";
            string cure = action.Action.IsJson ? " If the logger lost a value in taking the action apart, log the action as text." : "";
            throw SavedRun.Unusable(source, tick.Place,
                $"{action.Action} does not fit the model's {shape}, such as {today.ToActionString()}.{cure}");
        }

        AgentSlot actor = Names[action.Actor];
        return new([], Why);

        string Why()
        {
            if (!stepper.IsDue(actor, state)) return $"{actor.Name} is not due: its period is {Words.Number(actor.Period)}";
            string[] proposals = Array.ConvertAll(offered, proposal => Stepper.Text(proposal)[(actor.Name.Length + 1)..]);
            string instead = proposals.Length == 0 ? "nothing" : Words.Some(proposals, MostListed);
            return $"{actor.Name} does not propose {action.Deed}; it proposes {instead}";
        }
    }

    string WhyNot(BoundAction[] clique, ulong[] state)
    {
        // Where nothing is ranked, the other cliques do not matter, and they may be far too many to list.
        TickSurvey survey = stepper.Tick.Settings.KeepsEveryClique && clique.Length > 0
            ? new(stepper, state, null, () => null)
            : new Explainer(stepper).Survey(state);
        string reason = survey.Why(clique);
        if (clique.Length == 0) return $"idling is {reason}";
        if (clique.Length == 1 && reason.StartsWith(Stepper.Text(clique[0]), StringComparison.Ordinal)) return reason;
        return $"{{{Words.Some(Array.ConvertAll(clique, Stepper.Text), MostListed)}}} cannot happen: {reason}";
    }
}
