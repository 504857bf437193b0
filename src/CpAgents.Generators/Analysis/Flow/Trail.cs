namespace CpAgents.Generators;

/// <summary>What a piece of a model is allowed to do.</summary>
enum Duty
{
    /// <summary>A system's constructor or a static's initializer: anything goes that gives the same model in every run.</summary>
    SetsUp,

    /// <summary>An agent's constructor: it must also leave statics alone, or each worker's copy would differ.</summary>
    Constructs,

    /// <summary>An action, a reaction or a hook: it may change state, and nothing else.</summary>
    Updates,

    /// <summary>A proposal, a rule, a property or a predicate in a formula: it may change nothing.</summary>
    Reads,

    /// <summary>The code that puts a formula or a fairness together. It runs once, so it may not read state either.</summary>
    BuildsFormula,

    /// <summary>Tests the views before and after a step. It may read nothing else that changes.</summary>
    ComparesViews,

    /// <summary>The filter of a formula's or a fairness's actions. Its answer is kept for each action, so it may not read state.</summary>
    Filters,
}

/// <summary>How a piece of code was reached.</summary>
/// <param name="Root">The member of the model from which the code is reached.</param>
/// <param name="Duty">What the code may do.</param>
sealed record Trail(string Root, Duty Duty)
{
    /// <summary>The call that left the class, if the code is outside it.</summary>
    public IOperation? Exit { get; init; }

    /// <summary>Whether allocations are worth a hint.</summary>
    public bool IsHot { get; init; }

    /// <summary>Whether the root is a kind of handler that can refuse.</summary>
    public bool CanRefuse { get; init; }

    /// <summary>Whether the code runs while the system is constructed, although it may be building a formula.</summary>
    public bool IsInConstructor { get; init; }

    public bool IsConstructing => Duty is Duty.SetsUp or Duty.Constructs || (Duty == Duty.BuildsFormula && IsInConstructor);

    public bool MayReadState => Duty is not (Duty.BuildsFormula or Duty.Filters or Duty.ComparesViews);
}

/// <summary>An operation that a model may run, in one call of the member that it stands in.</summary>
sealed record Site(IOperation Operation, Frame Frame, Trail Trail, ISymbol Member);
