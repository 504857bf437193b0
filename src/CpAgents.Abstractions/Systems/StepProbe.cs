namespace CpAgents;

/// <summary>
/// Keeps the values that a <see cref="StepTest"/> compares, without boxing them. Its methods have the form of predicates, so that the
/// engine runs them under the same guards.
/// </summary>
abstract class StepProbe
{
    public abstract object? Before { get; }

    public abstract object? After { get; }

    /// <summary>Reads the value before a step from the loaded agents, and returns true.</summary>
    public abstract bool ReadBefore();

    /// <summary>Reads the value after a step from the loaded agents, and judges the step.</summary>
    public abstract bool JudgeAfter();
}

sealed class StepProbe<TView>(Func<TView> view, Func<TView, TView, bool> holds) : StepProbe
{
    TView before = default!;
    TView after = default!;

    public override object? Before => before;

    public override object? After => after;

    public override bool ReadBefore()
    {
        before = Copy(view());
        return true;
    }

    public override bool JudgeAfter()
    {
        after = Copy(view());

        // The value before serves every step from its state, so a test that sorts or changes its array gets a copy.
        return holds(Copy(before), after);
    }

    // An array may be an agent's own, which the next state overwrites.
    static TView Copy(TView value) => !typeof(TView).IsValueType && value is Array array ? (TView)array.Clone() : value;
}
