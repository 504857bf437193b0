namespace CpAgents;

/// <summary>
/// Marks a partial class as a system. Its fields hold the agents, and its constructor takes the parameters and wires them.
/// </summary>
/// <remarks>A derived system keeps each option of its base that it does not name itself.</remarks>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AgentSystemAttribute : Attribute
{
    /// <summary>Which composable cliques a tick keeps, unless the caller names a strategy.</summary>
    public Strategy Strategy { get; set; }

    /// <summary>Narrows the kept cliques to this many best values. Zero keeps them all.</summary>
    public int Best { get; set; }

    /// <summary>The type of preferences, an <see cref="ISemiring{TSelf}"/>. Without it, preferences are natural numbers.</summary>
    public Type? Semiring { get; set; }

    /// <summary>Whether the built-in <c>Deadlock</c> property is checked, unless the caller says otherwise.</summary>
    public bool CheckDeadlock { get; set; } = true;
}

/// <summary>
/// Marks <c>bool M(A a, B b)</c>, which says whether two actions may happen in one tick. It may also take both <see cref="Actor"/>s.
/// </summary>
/// <remarks>An override keeps <see cref="Required"/> as it is, unless it names it.</remarks>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ComposableAttribute : Attribute
{
    /// <summary>The rule forbids no pair, but each A needs a B of another agent in its tick for which the rule holds.</summary>
    public bool Required { get; set; }
}

/// <summary>
/// Marks a <see langword="bool"/> property that must be true in every reachable state, or a <see cref="StepProperty"/> that must be
/// true of every step.
/// </summary>
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class AlwaysAttribute : Attribute;

/// <summary>Marks a <see langword="bool"/> property that must be false in every reachable state.</summary>
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class NeverAttribute : Attribute;

/// <summary>Marks a <see langword="bool"/> property that must be true in some reachable state.</summary>
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class ReachableAttribute : Attribute;

/// <summary>Marks a <see langword="bool"/> property that every run must make true at some point.</summary>
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class EventuallyAttribute : Attribute;

/// <summary>Marks a <see langword="bool"/> property that can still become true from every reachable state.</summary>
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class AlwaysReachableAttribute : Attribute;

/// <summary>Marks a <see cref="Formula"/> property that every run must satisfy.</summary>
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class TemporalAttribute : Attribute;

/// <summary>
/// Marks a <see langword="bool"/> property that bounds the search. A state in which it is false is judged, but neither counted nor
/// expanded.
/// </summary>
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class ConstraintAttribute : Attribute;

/// <summary>Marks a numeric property of which simulation gathers statistics.</summary>
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class MeasureAttribute : Attribute;
