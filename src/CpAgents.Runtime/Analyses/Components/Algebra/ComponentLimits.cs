namespace CpAgents.Components;

/// <summary>
/// The size at which a component, or the work of comparing two, is refused. Whatever is made from a component keeps its limits.
/// </summary>
public sealed record ComponentLimits
{
    /// <summary>The most states. The default is 1,000,000.</summary>
    public int MaxStates { get; init => field = Positive(value); } = 1_000_000;

    /// <summary>The most transitions. The default is 10,000,000.</summary>
    public int MaxTransitions { get; init => field = Positive(value); } = 10_000_000;

    internal static ComponentLimits Default { get; } = new();

    /// <summary>A budget for the shared searches and graphs. It has no limit, since a component is limited by counts.</summary>
    internal static MemoryBudget NewBudget() => new(long.MaxValue);

    internal ComponentLimits Widest(ComponentLimits other) =>
        new() { MaxStates = Math.Max(MaxStates, other.MaxStates), MaxTransitions = Math.Max(MaxTransitions, other.MaxTransitions) };

    internal void RequireStates(long count, string subject)
    {
        if (count > MaxStates) throw TooLarge(subject, MaxStates, "states", nameof(MaxStates));
    }

    internal void RequireTransitions(long count, string subject)
    {
        if (count > MaxTransitions) throw TooManyTransitions(subject);
    }

    internal ComponentTooLargeException TooManyTransitions(string subject) =>
        TooLarge(subject, MaxTransitions, "transitions", nameof(MaxTransitions));

    static ComponentTooLargeException TooLarge(string subject, int limit, string unit, string setting) => new(FormattableString.Invariant(
        $"{subject} needs more than {limit:N0} {unit}. Use smaller parameters, or raise {nameof(ComponentLimits)}.{setting}."));

    static int Positive(int value) => value > 0 ? value : throw new ArgumentException("A limit on components must be 1 or more.");
}

/// <summary>A component would pass one of its <see cref="ComponentLimits"/>. No partial component is ever returned.</summary>
public sealed class ComponentTooLargeException : Exception
{
    internal ComponentTooLargeException(string message) : base(message) { }
}
