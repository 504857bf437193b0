namespace CpAgents.Generators;

/// <summary>Judges whether each plain output of a reaction has one earlier provider. It speaks only when no run could be right.</summary>
static class ReactionOutputChecks
{
    /// <param name="actor">The member that holds the actor.</param>
    /// <param name="action">One of its actions.</param>
    /// <param name="connections">Every connection that may be the actor's.</param>
    /// <param name="targets">The action's explicit targets, among which null stands for any agent.</param>
    /// <param name="wiring">The system.</param>
    public static IEnumerable<Diagnostic> Of(Slot actor, Port action, Connection[] connections, AgentFacts?[] targets, Wiring wiring)
    {
        Endpoint[] resources = [.. connections.SelectMany(connection => connection.Resources)];
        bool isOrderKnown = targets.Length == 0 && connections.GroupBy(one => OutputChecks.SameActorKey(one, wiring)).Count() == 1;
        IEnumerable<Endpoint> takers = connections.Where(connection => actor.Declared.Same(connection.Actor.Holder))
            .SelectMany(connection => connection.Resources)
            .Where(resource => OutputChecks.IsSurelyThere(resource, wiring));
        foreach (Endpoint taker in takers)
        {
            IEnumerable<Port> reactions = taker.Facts?.Reactions.Where(port => AgentFacts.Alike(port.Action, action.Action)) ?? [];
            foreach (ITypeSymbol output in reactions.SelectMany(port => port.Needs))
            {
                if (Complaint(taker, output) is { } complaint)
                {
                    yield return Diagnostic.Create(
                        Rules.UnfedReaction, taker.Value.Place(), taker.Value.Text(), output.Short(), action.Action.Short(), complaint);
                }
            }
        }

        string? Complaint(Endpoint taker, ITypeSymbol output)
        {
            bool MayGive(AgentFacts? resource) => resource is null || resource.Gives(action.Action, output);
            Endpoint[] others = [.. resources.Where(resource => !ReferenceEquals(resource, taker) && MayGive(resource.Facts))];
            if (others.Length == 0 && !targets.Any(MayGive))
                return "no earlier resource gives it. Connect one that does before it, or write 'out' if this reaction is to give it";
            if (!isOrderKnown) return null;

            // An agent that is named twice reacts in its first place.
            Endpoint[] before = [.. resources.TakeWhile(resource => !ReferenceEquals(resource, taker))];
            if (!before.All(resource => resource.Facts is not null && !resource.Type.Same(taker.Type))) return null;
            Endpoint[] earlier = [.. before.Where(resource => MayGive(resource.Facts))];
            if (earlier.Length == 0)
            {
                return Array.Find(others, other => other.Facts is not null) is { } later
                    ? $"'{later.Value.Text()}' gives it only later. Change the Connect order, so that the giver comes first"
                    : null;
            }

            Endpoint[] sure = [.. earlier.Where(resource => OutputChecks.IsSurelyThere(resource, wiring))];
            if (sure.Skip(1).FirstOrDefault(other => OutputChecks.AreSurelyDistinct(sure[0], other)) is not { } second) return null;
            return $"both '{sure[0].Value.Text()}' and '{second.Value.Text()}' give it first. "
                + $"Connect only one before it, or take a 'ReadOnlySpan<{output.Short()}>'";
        }
    }
}
