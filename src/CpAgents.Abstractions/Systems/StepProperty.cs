namespace CpAgents;

/// <summary>
/// A claim about every step of a system, over the states before and after it. A system makes the claim in a property of this type that
/// is marked <see cref="AlwaysAttribute"/>. The getter runs once, before the first tick, so read state only inside the lambdas.
/// </summary>
public abstract class StepProperty
{
    private protected StepProperty() { }

    /// <summary>The code that runs while the system that makes the claim is searched. The view comes first.</summary>
    internal abstract Delegate[] Code { get; }

    /// <summary>The type of the value that is read from each state.</summary>
    internal abstract Type ViewType { get; }

    /// <summary>Claims that a test is true of a value before and after each tick, also of a tick that changes nothing.</summary>
    /// <typeparam name="TView">A value that cannot change, such as a number, a tuple or a record, or an array of such values.</typeparam>
    /// <param name="view">Reads the value from the system's agents, and changes nothing.</param>
    /// <param name="holds">Judges the value before the tick and the value after it. It must depend on nothing else that changes.</param>
    public static StepProperty Of<TView>(Func<TView> view, Func<TView, TView, bool> holds)
    {
        ArgumentNullException.ThrowIfNull(view);
        ArgumentNullException.ThrowIfNull(holds);
        return new StepTest<TView>(view, holds);
    }

    /// <summary>
    /// Claims that the system refines a simpler one: each initial state has the view of an initial state of the simpler system, and each
    /// step changes the view as one step of the simpler system does, or leaves it as it is.
    /// </summary>
    /// <typeparam name="TSimpler">The simpler system.</typeparam>
    /// <typeparam name="TView">What both systems show of a state. Views are compared by their contents.</typeparam>
    /// <param name="simpler">Builds a new copy of the simpler system.</param>
    /// <param name="simplerView">Reads the view from the simpler system.</param>
    /// <param name="view">Reads the view from this system's agents: the refinement mapping.</param>
    public static StepProperty Refines<TSimpler, TView>(Func<TSimpler> simpler, Func<TSimpler, TView> simplerView, Func<TView> view)
        where TSimpler : SystemBase
    {
        ArgumentNullException.ThrowIfNull(simpler);
        ArgumentNullException.ThrowIfNull(simplerView);
        ArgumentNullException.ThrowIfNull(view);
        return new RefinementMapping<TSimpler, TView>(simpler, simplerView, view);
    }
}

/// <summary>A test of a value before and after a step.</summary>
abstract class StepTest : StepProperty
{
    /// <summary>Makes a place for the two values, for one thread.</summary>
    public abstract StepProbe NewProbe();
}

sealed class StepTest<TView>(Func<TView> view, Func<TView, TView, bool> holds) : StepTest
{
    internal override Delegate[] Code => [view, holds];

    internal override Type ViewType => typeof(TView);

    public override StepProbe NewProbe() => new StepProbe<TView>(view, holds);
}

/// <summary>A simpler system, and the views through which it is compared with the system that refines it.</summary>
abstract class RefinementMapping : StepProperty
{
    public abstract Func<SystemBase> Simpler { get; }

    /// <summary>The code that runs on the states of the simpler system.</summary>
    public abstract Delegate SimplerCode { get; }

    /// <summary>Makes a place for the view of the refining system, for one thread.</summary>
    public abstract ViewProbe NewProbe();

    /// <summary>Makes a place for the view of a copy of the simpler system.</summary>
    public abstract ViewProbe NewProbe(SystemBase copy);
}

sealed class RefinementMapping<TSimpler, TView>(Func<TSimpler> simpler, Func<TSimpler, TView> simplerView, Func<TView> view)
    : RefinementMapping where TSimpler : SystemBase
{
    public override Func<SystemBase> Simpler => simpler;

    public override Delegate SimplerCode => simplerView;

    internal override Delegate[] Code => [view];

    internal override Type ViewType => typeof(TView);

    public override ViewProbe NewProbe() => new ViewProbe<TView>(view);

    public override ViewProbe NewProbe(SystemBase copy) => new ViewProbe<TView>(() => simplerView((TSimpler)copy));
}
