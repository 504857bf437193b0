using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>Adds to the verdict on two components what it rests on, and what a reader would otherwise take wrongly.</summary>
static class Caveats
{
    public static ComponentVerdict Add(ComponentVerdict verdict, Component first, Component second)
    {
        // The union also refuses an event that is given by its name alone, where that name fits several values.
        EventSet events = first.Interface.Union(second.Interface);
        ComponentVerdict result = verdict.Assuming([.. first.Assumptions, .. second.Assumptions, .. Namesakes(first, second)]);
        return Lookalikes(verdict, events) is { } note ? result.Noting(note) : result;
    }

    /// <summary>Two systems that each declare their own type for an action or an output are compared by the type's name.</summary>
    static IEnumerable<VerdictAssumption> Namesakes(Component first, Component second) =>
        from one in first.Interface
        let other = second.Interface.Find(one)
        where one.Contents is not null && other?.Contents is not null && one.Contents.Hash != other.Contents.Hash
        let type = one.Value!.GetType()
        select new VerdictAssumption(AssumptionKind.UncomparedValue, type.Name,
            $"The type {type} of one system stands for {other.Value!.GetType()} of the other, since they read alike. "
            + "Let both systems use the same types to do without this assumption.");

    /// <summary>Says which value is meant if an event of the trace prints like another.</summary>
    static string? Lookalikes(ComponentVerdict verdict, EventSet events)
    {
        foreach (Event member in (verdict.Trace ?? []).Reverse().SelectMany(observation => observation.Events))
        {
            if (events.FindLookalike(member) is not { Value: { } other } || member.Value is not { } meant) continue;
            if (member.Contents?.UnreadType is not null) return $"Several different values print as \"{member}\".";
            return $"Here \"{member}\" is {Describe(meant, other)}, which prints like {Describe(other, meant)}.";
        }

        return null;
    }

    static string Describe(object value, object other)
    {
        var snapshot = ValueSnapshot.Of(value);
        return value.GetType() == other.GetType() ? snapshot.ToString() : $"{snapshot} of the type {value.GetType()}";
    }
}
