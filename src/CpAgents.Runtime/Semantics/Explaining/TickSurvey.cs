using System.Globalization;

namespace CpAgents.Engine.Semantics;

/// <summary>The proposals and kept cliques of one state, and the reasons for them.</summary>
/// <param name="stepper">The stepper that has just listed the cliques.</param>
/// <param name="state">The state.</param>
/// <param name="kept">The cliques that the strategy keeps, or null if they are too many to list.</param>
/// <param name="listComposable">Lists every composable clique with the actions of another tick, or gives null.</param>
sealed class TickSurvey(Stepper stepper, ulong[] state, List<BoundAction[]>? kept, Func<List<BoundAction[]>?> listComposable)
{
    const int MostCliques = 100;
    const int MostPartners = 64;
    const int MostNamed = 3;

    readonly Tick tick = stepper.Tick;
    readonly Lazy<List<BoundAction[]>?> composable = new(listComposable, isThreadSafe: false);

    public List<Proposal> Proposals { get; } = stepper.ProposalsIn(state);

    TickSettings Settings => tick.Settings;

    bool KeepsSome => kept is { Count: > 0 };

    public TickExplanation Explain()
    {
        List<BoundAction[]> cliques = kept ?? [];
        Dictionary<BoundAction, int> uses = [];
        foreach (BoundAction action in cliques.SelectMany(clique => clique)) uses[action] = uses.GetValueOrDefault(action) + 1;
        ulong[]? started = StateForRules();
        string summary = Summary();
        List<ProposalOutcome> outcomes =
            Proposals.ConvertAll(proposal => Outcome(proposal, uses.GetValueOrDefault(proposal.Action), started));
        return new(summary, outcomes, [.. cliques.Take(MostCliques).Select(Describe)]);
    }

    /// <summary>
    /// Why some of the proposals are, or are not, a clique that the tick keeps. For none of them: what follows "idling is".
    /// </summary>
    public string Why(BoundAction[] clique)
    {
        const string IsKept = "it composes, and the strategy keeps it";
        if (clique.GroupBy(action => action.Actor).FirstOrDefault(group => group.Count() > 1) is { } twice)
            return $"a clique has at most one action of each agent, and this has several of {twice.Key.Name}";
        if (clique.Length == 0 && kept is null) return "not possible, since some clique can happen";
        if (clique.Length == 0 && KeepsSome) return $"not possible, since {Text(kept![0])} can happen";
        if (clique.Length > 1 && !Settings.AllowsCompany) return "the strategy interleaved keeps only cliques of one action";
        ulong[] key = Stepper.KeyOf(clique);
        if (kept is not null && kept.Exists(other => Stepper.KeyOf(other).AsSpan().SequenceEqual(key))) return IsKept;

        CliqueTrial trial = Try(clique);
        if (trial.Results.Count == 0 && trial.IsCutShort) return "it has too many orders and choices to try";
        if (trial.Results.Count == 0) return string.Join("; ", trial.Obstacles.Select(obstacle => obstacle.Clause));
        if (clique.Length == 0) return "all that can happen";
        if (KeepsSome) return $"it composes, but is {Outranked(clique, "this")}";
        return Settings.KeepsEveryClique ? IsKept : "it composes, but there are too many cliques to rank it";
    }

    public string ValueOf(BoundAction[] clique)
    {
        int[] preferences = Array.ConvertAll(clique, action => Proposals.Find(proposal => proposal.Action.IsSameAs(action)).Preference);
        return Show(tick.Steps.Proposals.ProductOf(preferences));
    }

    static string Text(BoundAction[] clique) => $"{{{string.Join(", ", clique.Select(Stepper.Text))}}}";

    static bool Contains(BoundAction[] clique, BoundAction action) => Array.Exists(clique, action.IsSameAs);

    // A user's semiring may print itself in the current culture.
    static string Show(object preference)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return preference.ToString() ?? "";
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    CliqueTrial Try(BoundAction[] clique) => new CliqueTrial(tick, clique).From(state);

    KeptClique Describe(BoundAction[] clique) => new(Array.ConvertAll(clique, TraceBuilder.Describe), ValueOf(clique));

    string Summary()
    {
        string[] notDue = [.. stepper.System.Agents
            .Where(agent => agent.Proposes is not null && !stepper.IsDue(agent, state))
            .Select(agent => agent.Name)];
        return notDue.Length == 0 ? SummaryOfCliques() : $"{SummaryOfCliques()} Not due: {Words.Some(notDue, MostNamed)}.";
    }

    string SummaryOfCliques()
    {
        if (kept is null) return "There are too many cliques to list, so each proposal was tried alone.";
        if (kept.Count > 0) return $"The strategy keeps {Words.Count(kept.Count, "clique")}.";
        CliqueTrial idle = Try([]);
        string cause = Proposals.Count == 0 ? "Nobody proposes anything" : "No proposal composes";
        if (idle.Results.Count > 0 || idle.Obstacles.Count == 0) return $"{cause}, so the tick idles.";
        return $"{cause}, and idling is {idle.Obstacles[0].Text}. The state has no successor.";
    }

    ProposalOutcome Outcome(Proposal proposal, int uses, ulong[]? started)
    {
        BoundAction action = proposal.Action;
        Finding finding;
        try
        {
            finding = uses > 0 ? FateOfKept(uses) : FateOfUnkept(action);
            if (started is not null) finding = finding with { Reason = finding.Reason + Conflicts(action, started) };
        }
        catch (FaultException fault)
        {
            finding = new(uses > 0 ? ProposalFate.Kept : ProposalFate.Undecided, $"trying it meets a fault: {fault.Message.TrimEnd('.')}");
        }

        string preference = Show(tick.Steps.Proposals.PreferenceAt(proposal.Preference));
        return new(TraceBuilder.Describe(action), preference, finding.Fate, finding.Reason, finding.Refusals ?? []);
    }

    Finding FateOfKept(int uses) =>
        new(ProposalFate.Kept, kept!.Count == 1 ? "kept" : $"kept, in {Words.Number(uses)} of {Words.Number(kept.Count)} cliques");

    Finding FateOfUnkept(BoundAction action)
    {
        CliqueTrial alone = Try([action]);
        if (alone.Results.Count > 0)
        {
            if (KeepsSome) return new(ProposalFate.Outranked, Outranked([action], "alone it"));
            return Settings.KeepsEveryClique ? new(ProposalFate.Kept, "kept") : new(ProposalFate.Undecided, "composes alone");
        }

        // What fails alone may go through beside another action, and then it lost on rank.
        bool mayHaveCompany = Settings.AllowsCompany && Proposals.Exists(other => other.Action.Actor != action.Actor);
        bool mayBeOutranked = mayHaveCompany && KeepsSome && (Settings.Best > 0 || Settings.Strategy == Strategy.Largest);
        if (mayBeOutranked && SmallestComposableWith(action) is { } company)
            return new(ProposalFate.Outranked, Outranked(company, $"it composes only in company, and {Text(company)}"));

        List<Obstacle> obstacles = alone.Obstacles;
        if (obstacles.Count == 0) return new(ProposalFate.Undecided, "it has too many choices to try");
        string reason = string.Join("; ", obstacles.Select(obstacle => obstacle.Text));
        bool lacksPartner = obstacles[0].Refusal is null;
        if (lacksPartner && mayHaveCompany && RefusalWithPartner(action) is var (partner, refusal))
        {
            obstacles.Add(refusal);
            string clause = refusal.Action == action || refusal.Action is null ? $"it is {refusal.Text}" : refusal.Clause;
            reason = $"a rule requires a partner, and beside {Stepper.Text(partner)}, {clause}";
        }

        bool areCliquesUnknown = kept is null || (mayBeOutranked && composable.Value is null);
        if (mayHaveCompany && areCliquesUnknown) return new(ProposalFate.Undecided, $"alone it is {reason}");
        AgentRefusal[] refusals = [.. obstacles.Select(obstacle => obstacle.Refusal).OfType<AgentRefusal>()];
        return new(refusals.Length > 0 ? ProposalFate.Refused : ProposalFate.Forbidden, reason, refusals);
    }

    BoundAction[]? SmallestComposableWith(BoundAction action) =>
        composable.Value?.Where(clique => Contains(clique, action)).MinBy(clique => clique.Length);

    (BoundAction Partner, Obstacle Refusal)? RefusalWithPartner(BoundAction action)
    {
        IEnumerable<BoundAction> partners = Proposals.Select(proposal => proposal.Action).Where(other => tick.Rules.MayNeed(action, other));
        foreach (BoundAction partner in partners.Take(MostPartners))
        {
            if (Try([action, partner]).Obstacles.Find(obstacle => obstacle.Refusal is not null) is { } refusal) return (partner, refusal);
        }

        return null;
    }

    /// <summary>Names a kept clique that beats another, which the sentence calls <paramref name="subject"/>.</summary>
    string Outranked(BoundAction[] loser, string subject)
    {
        if (Settings.Strategy == Strategy.Maximal && kept!.Find(IsSuperset) is { } superset)
            return $"outranked by {Text(superset)}, which contains it";
        BoundAction[] winner = kept![0];
        if (Settings.Strategy == Strategy.Largest && winner.Length > loser.Length)
            return $"outranked by {Text(winner)}, of {Words.Count(winner.Length, "action")}; {subject} has {Words.Number(loser.Length)}";
        return $"outranked by {Text(winner)}, of value {ValueOf(winner)}; {subject} has {ValueOf(loser)}";

        bool IsSuperset(BoundAction[] clique) => clique.Length > loser.Length && loser.All(action => Contains(clique, action));
    }

    /// <summary>The state after tick start, if rules can forbid pairs and give the same answers however tick start chooses.</summary>
    ulong[]? StateForRules()
    {
        if (!Settings.AllowsCompany || !tick.Rules.HasForbidding) return null;
        ulong[] started = [.. state];
        if (!tick.Rules.ReadsState || tick.Steps.TickStartIn(new(state)) is not { } tickStart) return started;
        if (tickStart.Chooses) return null;
        return tick.Steps.Executor.Run(tickStart, started) ? started : null;
    }

    /// <summary>A clause for each rule that forbids an action beside some other proposals.</summary>
    string Conflicts(BoundAction action, ulong[] started)
    {
        OrderedDictionary<CompRule, List<string>> forbidden = [];
        foreach (Proposal other in Proposals)
        {
            if (tick.Rules.FindForbidding(action, [other.Action], started) is not { } rule) continue;
            forbidden.TryAdd(rule, []);
            forbidden[rule].Add(Stepper.Text(other.Action));
        }

        return string.Concat(forbidden.Select(row => $"; rule {row.Key.Name} forbids it beside {Words.Some([.. row.Value], MostNamed)}"));
    }

    sealed record Finding(ProposalFate Fate, string Reason, AgentRefusal[]? Refusals = null);
}
