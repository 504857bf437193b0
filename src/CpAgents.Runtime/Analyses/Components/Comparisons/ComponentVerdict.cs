namespace CpAgents.Components;

/// <summary>The answer to a question about components, with a trace if it is no.</summary>
public sealed class ComponentVerdict
{
    internal ComponentVerdict(string reason) => Reason = reason;

    internal ComponentVerdict(Component? witness, IEnumerable<Label> trace, string reason) : this(reason)
    {
        Witness = witness;
        Trace = Label.Stamp(trace);
    }

    /// <summary>Whether the answer is yes.</summary>
    public bool Holds => Trace is null;

    /// <summary>The answer in a sentence.</summary>
    public string Reason { get; }

    /// <summary>The observations that show the answer to be no, or null. It is empty if the start already shows that.</summary>
    public IReadOnlyList<Observation>? Trace { get; }

    /// <summary>
    /// The component that has the <see cref="Trace"/>. Null if the answer is yes, or if that component was never built in full.
    /// </summary>
    public Component? Witness { get; }

    /// <summary>The reason, and a line for each observation of the trace.</summary>
    public override string ToString() => string.Join("\n  ", [Reason, .. (Trace ?? []).Select(observation => observation.ToString())]);

    internal static ComponentVerdict All(IEnumerable<ComponentVerdict> verdicts, string reason) =>
        verdicts.FirstOrDefault(verdict => !verdict.Holds) ?? new(reason);

    /// <summary>The failure with the shorter trace, if either fails.</summary>
    internal static ComponentVerdict? Shorter(ComponentVerdict? first, ComponentVerdict? second) =>
        first?.Trace is null || second?.Trace?.Count < first.Trace.Count ? (second?.Trace is null ? null : second) : first;

    /// <summary>The names of two components, told apart even if they are the same.</summary>
    internal static (string First, string Second) Names(string first, string second) =>
        first == second ? ($"the first {first}", $"the second {second}") : (first, second);
}
