namespace CpAgents.Components;

/// <summary>The answer to a question about components, with a trace if it is no.</summary>
public sealed class ComponentVerdict
{
    internal ComponentVerdict(string reason) => Reason = reason;

    internal ComponentVerdict(Component? witness, IEnumerable<TimedLabel> trace, string reason) : this(reason)
    {
        Witness = witness;
        Trace = TimedLabel.Stamp(trace);
    }

    /// <summary>Whether the answer is yes.</summary>
    public bool Holds => Trace is null;

    /// <summary>The answer in a sentence, and then what it does not cover.</summary>
    public string Reason { get; private set; }

    /// <summary>The observations that show the answer to be no, or null. It is empty if the start already shows that.</summary>
    public IReadOnlyList<Observation>? Trace { get; }

    /// <summary>
    /// The component that has the <see cref="Trace"/>. Null if the answer is yes, or if that component was never built in full.
    /// </summary>
    public Component? Witness { get; }

    /// <summary>What the answer rests on and is not proved, such as code of a system that could not be seen.</summary>
    public IReadOnlyList<VerdictAssumption> Assumptions { get; private set; } = [];

    /// <summary>Whether the answer is yes only because there was no stream to compare.</summary>
    internal bool IsVacuous { get; init; }

    /// <summary>The reason, a line for each observation of the trace, and a line for each assumption.</summary>
    public override string ToString()
    {
        IEnumerable<string> observations = (Trace ?? []).Select(observation => $"  {observation}");
        IEnumerable<string> assumptions = Assumptions.Select(assumption => $"Assumed, and not proved: {assumption}");
        return string.Join('\n', [Reason, .. observations, .. assumptions]);
    }

    /// <summary>The first of some verdicts that is no, or else a yes that rests on all that they rest on.</summary>
    internal static ComponentVerdict All(IEnumerable<ComponentVerdict> verdicts, string reason)
    {
        var all = new ComponentVerdict(reason);
        int count = 0;
        int vacuous = 0;
        foreach (ComponentVerdict verdict in verdicts)
        {
            if (!verdict.Holds) return verdict;
            all = all.Assuming(verdict.Assumptions);
            count++;
            if (verdict.IsVacuous) vacuous++;
        }

        if (vacuous == 0) return all;
        return all.Noting($"In {Words.Number(vacuous)} of {Words.Count(count, "comparison")}, neither product has any stream.");
    }

    /// <summary>The failure with the shorter trace, if either fails.</summary>
    internal static ComponentVerdict? Shorter(ComponentVerdict? first, ComponentVerdict? second)
    {
        if (second?.Trace is null) return first?.Trace is null ? null : first;
        return first?.Trace is null || second.Trace.Count < first.Trace.Count ? second : first;
    }

    /// <summary>The names of two components, told apart even if they are the same.</summary>
    internal static (string First, string Second) Names(string first, string second) =>
        first == second ? ($"the first {first}", $"the second {second}") : (first, second);

    internal ComponentVerdict Assuming(IEnumerable<VerdictAssumption> assumptions)
    {
        var copy = (ComponentVerdict)MemberwiseClone();
        copy.Assumptions = [.. Assumptions.Union(assumptions)];
        return copy;
    }

    internal ComponentVerdict Noting(string sentence)
    {
        var copy = (ComponentVerdict)MemberwiseClone();
        copy.Reason = $"{Reason} {sentence}";
        return copy;
    }
}
