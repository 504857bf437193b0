using CpAgents.Contract;

namespace CpAgents.Engine.Reporting;

/// <summary>The ways in which today's model can take a tick of a file.</summary>
/// <param name="Results">One for each distinct state after it.</param>
/// <param name="Why">If there are none, the reason.</param>
/// <param name="IsPartial">Whether there may be more than were found.</param>
sealed record Followed(List<TickResult> Results, Func<string>? Why = null, bool IsPartial = false);

/// <summary>
/// Takes the ticks of a file on today's code. A saved trace keeps to its order and its choices while they are still possible. Else,
/// and for a log, every permitted order counts, and every choice that the file does not rule out.
/// </summary>
sealed class RunFollower
{
    readonly Stepper stepper;
    readonly SavedRun run;
    readonly string[] names;
    readonly Dictionary<string, AgentSlot> agents = [];

    /// <exception cref="InvalidDataException">The file names an agent or an action that the model does not have.</exception>
    public RunFollower(Stepper stepper, SavedRun run)
    {
        (this.stepper, this.run, names) = (stepper, run, Array.ConvertAll(stepper.System.Agents, agent => agent.Name));
        foreach (SavedTick tick in run.Ticks.Prepend(run.Start)) RequireKnownNames(tick);
    }

    public Followed Start() => Follow(run.Start, [[]], trial => trial.FromTheStart(), _ => true, _ => "");

    public Followed Follow(SavedTick tick, ulong[] state)
    {
        // The real tick runs first, since it may forget the acts that it has made.
        bool asksStrategy = tick.Actions.Length == 0 || !stepper.KeepsAll;
        HashSet<ulong[]> kept = new(WordComparer.Instance);
        if (asksStrategy) stepper.Run(state);
        Successors all = stepper.Tick.Successors;
        for (int i = 0; asksStrategy && i < all.Count; i++)
        {
            if (all.ActionsOf(i).Length == tick.Actions.Length) kept.Add([.. all[i], .. Stepper.KeyOf(all.ActionsOf(i))]);
        }

        List<BoundAction[]> options = [];
        foreach (SavedAction action in tick.Actions)
        {
            BoundAction[] offered = [.. stepper.Offers(agents[action.Actor], state).Select(offer => offer.BoundAction)];
            options.Add(Matching(action, offered));
            if (options[^1].Length == 0) return NotProposed(tick, action, offered, state);
        }

        if (tick.Actions.GroupBy(action => agents[action.Actor]).FirstOrDefault(group => group.Count() > 1) is { } twice)
            return new([], () => $"{twice.Key.Name} acts more than once, and a tick has at most one action of each agent");
        return Follow(tick, Combinations(options), trial => trial.From(state),
            result => !asksStrategy || kept.Contains([.. result.State, .. Stepper.KeyOf(result.Actions)]), clique => WhyNot(clique, state));
    }

    static IEnumerable<BoundAction[]> Combinations(List<BoundAction[]> options)
    {
        var picks = new int[options.Count];
        for (int place = 0; place >= 0;)
        {
            yield return [.. options.Select((acts, i) => acts[picks[i]])];
            for (place = picks.Length - 1; place >= 0 && ++picks[place] == options[place].Length; place--) picks[place] = 0;
        }
    }

    static bool IsSubsequence<TPart, TWhole>(List<TPart> part, List<TWhole> whole, Func<TPart, TWhole, bool> fits)
    {
        int found = 0;
        foreach (TWhole item in whole) found += found < part.Count && fits(part[found], item) ? 1 : 0;
        return found == part.Count;
    }

    static bool Fits(SavedChoice saved, ChoicePoint made) =>
        (ActionText.IsAlike(saved.Value, made.Text ?? "") || ActionText.IsAlike(saved.Value, made.BareText ?? ""))
        && saved.Member?.Equals(made.Member, StringComparison.OrdinalIgnoreCase) != false;

    Followed Follow(SavedTick tick, IEnumerable<BoundAction[]> cliques, Func<CliqueTrial, CliqueTrial> start, Predicate<TickResult> isKept,
        Func<BoundAction[], string> why)
    {
        const int MostCliques = 4096;
        List<BoundAction[]> tried = [.. cliques.Take(MostCliques + 1)];
        List<TickResult> results = [];
        if (!run.IsLog)
        {
            int[] branches = Array.ConvertAll(tick.Choices, choice => choice.Branch ?? 0);
            results = [.. tried.SelectMany(clique => start(new(stepper.Tick, clique) { Branches = branches }).Results)];
            results.RemoveAll(result => !isKept(result) || !HasSameChoices(tick, result));
        }

        bool isPartial = tried.Count > MostCliques, composes = false;
        foreach (BoundAction[] clique in results.Count == 0 ? tried : [])
        {
            CliqueTrial trial = start(new(stepper.Tick, clique) { WantsAll = true, KeepsChoicesApart = tick.Choices.Length > 0 });
            (isPartial, composes) = (isPartial || trial.IsCutShort, composes || trial.Results.Exists(isKept));
            results.AddRange(trial.Results.FindAll(result => isKept(result) && AgreesOnChoices(tick, result)));
        }

        HashSet<ulong[]> seen = new(WordComparer.Instance);
        return new(results.FindAll(result => seen.Add(result.State)),
            () => composes ? $"the model does not allow that {string.Join(" and ", tick.Choices.AsEnumerable())}"
                : why(tried[0]), isPartial);
    }

    bool HasSameChoices(SavedTick tick, TickResult result) => tick.Choices.Length == result.Choices.Length
        && tick.Choices.Zip(result.Choices)
        .All(pair => agents[pair.First.Agent].Index == pair.Second.Agent && Fits(pair.First, pair.Second));

    // A log's choices must all be made. A saved trace's may be gone from the code, but none may be answered otherwise.
    bool AgreesOnChoices(SavedTick tick, TickResult result) => tick.Choices
        .GroupBy(choice => (Agent: agents[choice.Agent].Index, Member: choice.Member?.ToUpperInvariant())).All(group =>
        {
            List<SavedChoice> saved = [.. group];
            List<ChoicePoint> made = [.. result.Choices.Where(choice =>
                choice.Agent == group.Key.Agent && group.Key.Member?.Equals(choice.Member, StringComparison.OrdinalIgnoreCase) != false)];
            return IsSubsequence(saved, made, Fits) || (!run.IsLog && IsSubsequence(made, saved, (point, choice) => Fits(choice, point)));
        });

    BoundAction[] Matching(SavedAction saved, BoundAction[] offered)
    {
        HashSet<AgentSlot>? targets = saved.Targets is null ? null : [.. saved.Targets.Select(target => agents[target])];
        BoundAction[] alike = Array.FindAll(offered, act => ActionText.Fits(saved, act.Describe()) && targets?.SetEquals(act.Targets) != false);
        BoundAction[] same = Array.FindAll(alike, act => act.Describe().ToActionString() == saved.Action);
        return same.Length > 0 ? same : alike;
    }

    Followed NotProposed(SavedTick tick, SavedAction action, BoundAction[] offered, ulong[] state)
    {
        // If the type has changed its shape, the file's action may well be one of today's.
        AgentSlot actor = agents[action.Actor];
        StateValue? today = offered.Select(act => act.Describe()).FirstOrDefault(value => ActionText.IsAlike(value.Text, action.TypeName));
        if (today is { Names: var members } && ActionText.Arguments(action) is { } arguments && arguments.Length != members.Count)
            throw SavedRun.Unusable(run.Source, tick.Place,
                $"{action.Action} does not fit the model's {action.TypeName}({string.Join(", ", members)}).");
        string[] proposals = Array.ConvertAll(offered, act => Stepper.Text(act)[(actor.Name.Length + 1)..]);
        string what = action.ToString()[(action.Actor.Length + 1)..];
        return new([], () => !stepper.IsDue(actor, state) ? $"{actor.Name} is not due: its period is {Words.Number(actor.Period)}"
            : $"{actor.Name} does not propose {what}; it proposes {(proposals.Length == 0 ? "nothing" : Words.Some(proposals, 8))}");
    }

    string WhyNot(BoundAction[] clique, ulong[] state)
    {
        // Where nothing is ranked, the other cliques do not matter, and they may be far too many to list.
        TickSurvey survey = stepper.KeepsAll && clique.Length > 0 ? new(stepper, state, null, () => null)
            : new Explainer(stepper).Survey(state);
        string reason = survey.Why(clique);
        return clique.Length == 0 ? $"idling is {reason}"
            : clique.Length == 1 && reason.StartsWith(Stepper.Text(clique[0]), StringComparison.Ordinal) ? reason
            : $"{{{Words.Some(Array.ConvertAll(clique, Stepper.Text), 8)}}} cannot happen: {reason}";
    }

    void RequireKnownNames(SavedTick tick)
    {
        foreach (SavedChoice choice in tick.Choices) Find(choice.Agent, tick);
        foreach (SavedAction action in tick.Actions)
        {
            AgentSlot actor = Find(action.Actor, tick);
            foreach (string target in action.Targets ?? []) Find(target, tick);
            string[] types = [.. actor.Handlers.Where(handler => handler.Role == HandlerRole.Action)
                .Select(handler => handler.Action!.Name.Split('`')[0])];
            if (Spelling.IndexOf(types, action.TypeName.Split('<')[0]) < 0)
            {
                throw SavedRun.Unusable(run.Source, tick.Place,
                    $"{actor.Name} has no action '{action.TypeName}'. {Spelling.Offer(action.TypeName, types, "Its actions are")}");
            }
        }
    }

    AgentSlot Find(string name, SavedTick tick) => agents.TryGetValue(name, out AgentSlot? known) ? known
        : Spelling.IndexOf(names, name.Replace(" ", "", StringComparison.Ordinal)) is >= 0 and int index
            ? agents[name] = stepper.System.Agents[index]
        : throw SavedRun.Unusable(run.Source, tick.Place,
            $"{stepper.System.Description.Name} has no agent '{name}'. {Spelling.Offer(name, names, "Its agents are")}");
}
