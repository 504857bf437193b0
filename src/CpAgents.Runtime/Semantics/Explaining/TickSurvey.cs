using System.Globalization;

namespace CpAgents.Engine.Semantics;

/// <summary>The proposals and kept cliques of one state, and the reasons for them.</summary>
/// <param name="stepper">The stepper that has just listed the cliques.</param>
/// <param name="state">The state.</param>
/// <param name="kept">The cliques that the strategy keeps, or null if they are too many to list.</param>
/// <param name="listComposable">Lists every composable clique with the acts of another tick, or gives null.</param>
sealed class TickSurvey(Stepper stepper, ulong[] state, List<BoundAction[]>? kept, Func<List<BoundAction[]>?> listComposable)
{
    const int MostCliques = 100, MostPartners = 64, MostNamed = 3;

    readonly Tick tick = stepper.Tick;
    readonly Lazy<List<BoundAction[]>?> composable = new(listComposable, isThreadSafe: false);

    public List<Offer> Offers { get; } = stepper.Offers(state);

    TickSettings Settings => tick.Settings;

    public TickExplanation Explain()
    {
        Dictionary<BoundAction, int> uses = [];
        foreach (BoundAction act in kept?.SelectMany(clique => clique) ?? []) uses[act] = uses.GetValueOrDefault(act) + 1;
        ulong[]? started = StateForRules();
        return new(Summary(), Offers.ConvertAll(offer => Outcome(offer, uses.GetValueOrDefault(offer.BoundAction), started)),
            [.. kept?.Take(MostCliques).Select(clique => new KeptClique(Array.ConvertAll(clique, TraceBuilder.Describe), ValueOf(clique)))
                ?? []]);
    }

    /// <summary>
    /// Why some of the proposals are, or are not, a clique that the tick keeps. For none of them: what follows "idling is".
    /// </summary>
    public string Why(BoundAction[] clique)
    {
        if (clique.GroupBy(act => act.Actor).FirstOrDefault(group => group.Count() > 1) is { } twice)
            return $"a clique has at most one action of each agent, and this has several of {twice.Key.Name}";
        if (clique.Length == 0 && kept is not []) return $"not possible, since {(kept is null ? "some clique" : Text(kept[0]))} can happen";
        if (clique.Length > 1 && Settings.Strategy == Strategy.Interleaved)
            return "the strategy interleaved keeps only cliques of one action";
        ulong[] key = Stepper.KeyOf(clique);
        if (kept?.Exists(other => Stepper.KeyOf(other).AsSpan().SequenceEqual(key)) == true)
            return "it composes, and the strategy keeps it";

        CliqueTrial trial = new CliqueTrial(tick, clique).From(state);
        if (trial.Results.Count == 0)
            return trial.IsCutShort ? "it has too many orders and choices to try"
                : string.Join("; ", trial.Obstacles.Select(obstacle => obstacle.Clause));
        return clique.Length == 0 ? "all that can happen"
            : kept is not [_, ..]
                ? $"it composes{(stepper.KeepsAll ? ", and the strategy keeps it" : ", but there are too many cliques to rank it")}"
            : $"it composes, but is {Outranked(clique)}";
    }

    public string ValueOf(BoundAction[] clique) =>
        Show(tick.Steps.Proposals.ProductOf(Array.ConvertAll(clique, act => Offers.Find(offer => IsSame(offer.BoundAction, act)).Preference)));

    static string Text(BoundAction[] clique) => $"{{{string.Join(", ", clique.Select(Stepper.Text))}}}";

    static bool IsSame(BoundAction first, BoundAction second) => first == second || (first.Actor == second.Actor && first.Handler == second.Handler
        && first.Bits.SequenceEqual(second.Bits) && first.Targets.AsSpan().SequenceEqual(second.Targets));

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

    string Summary()
    {
        string[] waiting = [.. stepper.System.Agents.Where(agent => agent.Proposes is not null && !stepper.IsDue(agent, state))
            .Select(agent => agent.Name)];
        string notDue = waiting.Length == 0 ? "" : $" Not due: {Words.Some(waiting, MostNamed)}.";
        if (kept is null) return "There are too many cliques to list, so each proposal was tried alone." + notDue;
        if (kept.Count > 0) return $"The strategy keeps {Words.Count(kept.Count, "clique")}.{notDue}";
        CliqueTrial idle = new CliqueTrial(tick, []).From(state);
        string start = Offers.Count == 0 ? "Nobody proposes anything" : "No proposal composes";
        return (idle.Results.Count > 0 || idle.Obstacles.Count == 0 ? $"{start}, so the tick idles."
            : $"{start}, and idling is {idle.Obstacles[0].Text}. The state has no successor.") + notDue;
    }

    ProposalOutcome Outcome(Offer offer, int uses, ulong[]? started)
    {
        List<Obstacle> obstacles = [];
        ProposalFate fate;
        string reason;
        try
        {
            (fate, reason) = uses == 0 ? FateOfUnkept(offer.BoundAction, obstacles)
                : (ProposalFate.Kept, kept!.Count == 1 ? "kept" : $"kept, in {Words.Number(uses)} of {Words.Number(kept.Count)} cliques");
            if (started is not null) reason += Conflicts(offer.BoundAction, started);
        }
        catch (FaultException fault)
        {
            (fate, reason) =
                (uses > 0 ? ProposalFate.Kept : ProposalFate.Undecided, $"trying it meets a fault: {fault.Message.TrimEnd('.')}");
        }

        return new(TraceBuilder.Describe(offer.BoundAction), Show(tick.Steps.Proposals.PreferenceAt(offer.Preference)), fate, reason,
            fate == ProposalFate.Refused ? [.. obstacles.Select(obstacle => obstacle.Refusal).OfType<AgentRefusal>()] : []);
    }

    (ProposalFate, string) FateOfUnkept(BoundAction act, List<Obstacle> obstacles)
    {
        CliqueTrial alone = new CliqueTrial(tick, [act]).From(state);
        if (alone.Results.Count > 0)
        {
            return kept is [_, ..] ? (ProposalFate.Outranked, Outranked([act], "alone it"))
                : stepper.KeepsAll ? (ProposalFate.Kept, "kept") : (ProposalFate.Undecided, "composes alone");
        }

        // What fails alone may go through beside another action, and then it lost on rank.
        bool mayHaveCompany = Settings.Strategy != Strategy.Interleaved && Offers.Exists(other => other.BoundAction.Actor != act.Actor);
        bool mayBeOutranked = mayHaveCompany && kept is [_, ..] && (Settings.Best > 0 || Settings.Strategy == Strategy.Largest);
        if (mayBeOutranked
            && composable.Value?.Where(clique => clique.Any(member => IsSame(member, act))).MinBy(clique => clique.Length) is { } company)
            return (ProposalFate.Outranked, Outranked(company, $"it composes only in company, and {Text(company)}"));

        obstacles.AddRange(alone.Obstacles);
        string reason = string.Join("; ", obstacles.Select(obstacle => obstacle.Text));
        if (obstacles.Count == 0) return (ProposalFate.Undecided, "it has too many choices to try");
        if (obstacles[0].Refusal is null && mayHaveCompany && RefusalWithPartner(act) is var (partner, refusal))
        {
            obstacles.Add(refusal);
            string clause = refusal.BoundAction == act || refusal.BoundAction is null ? "it is " + refusal.Text : refusal.Clause;
            reason = $"a rule requires a partner, and beside {Stepper.Text(partner)}, {clause}";
        }

        if (mayHaveCompany && (kept is null || (mayBeOutranked && composable.Value is null)))
            return (ProposalFate.Undecided, "alone it is " + reason);
        return (obstacles.Exists(obstacle => obstacle.Refusal is not null) ? ProposalFate.Refused : ProposalFate.Forbidden, reason);
    }

    (BoundAction, Obstacle)? RefusalWithPartner(BoundAction act)
    {
        foreach (Offer other in Offers.Where(other => tick.Rules.MayNeed(act, other.BoundAction)).Take(MostPartners))
        {
            if (new CliqueTrial(tick, [act, other.BoundAction]).From(state).Obstacles.Find(obstacle => obstacle.Refusal is not null) is { } refusal)
                return (other.BoundAction, refusal);
        }

        return null;
    }

    string Outranked(BoundAction[] loser, string subject = "this")
    {
        BoundAction[]? superset = Settings.Strategy != Strategy.Maximal ? null
            : kept!.Find(clique => clique.Length > loser.Length && loser.All(act => clique.Any(member => IsSame(member, act))));
        BoundAction[] winner = superset ?? kept![0];
        return superset is not null ? $"outranked by {Text(winner)}, which contains it"
            : Settings.Strategy == Strategy.Largest && winner.Length > loser.Length
                ? $"outranked by {Text(winner)}, of {Words.Count(winner.Length, "action")}; {subject} has {Words.Number(loser.Length)}"
            : $"outranked by {Text(winner)}, of value {ValueOf(winner)}; {subject} has {ValueOf(loser)}";
    }

    /// <summary>The state after tick start, if rules can forbid pairs and give the same answers however tick start chooses.</summary>
    ulong[]? StateForRules()
    {
        if (Settings.Strategy == Strategy.Interleaved || !tick.Rules.HasForbidding) return null;
        ulong[] started = [.. state];
        if (!tick.Rules.ReadsState || tick.Steps.TickStartIn(new(state, 0)) is not { } tickStart) return started;
        return !tickStart.Chooses && tick.Steps.Executor.Run(tickStart, started) ? started : null;
    }

    string Conflicts(BoundAction act, ulong[] started) => string.Concat(Offers
        .Select(other => (other.BoundAction, Rule: tick.Rules.FindForbidding(act, [other.BoundAction], started)?.Name))
        .Where(conflict => conflict.Rule is not null)
        .GroupBy(conflict => conflict.Rule, conflict => Stepper.Text(conflict.BoundAction))
        .Select(group => $"; rule {group.Key} forbids it beside {Words.Some([.. group], MostNamed)}"));
}
