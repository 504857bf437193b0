namespace CpAgents.Engine.Semantics;

/// <summary>
/// Judges a <see cref="StepProperty"/> along the runs of one copy of a system. What it must know of a run so far is one number, its
/// <em>memory</em>, which the caller keeps. Each step is a call of <see cref="Leave"/> and then one of <see cref="Enter"/>, and one
/// <see cref="Leave"/> serves all the steps from its state.
/// </summary>
abstract class StepMonitor(Tick tick, int property)
{
    /// <summary>The memory of a run that has broken the property.</summary>
    public const int Broken = -1;

    /// <summary>The memory of a run that has gone on beyond the constraints of the simpler system, if <see cref="MayGiveUp"/>.</summary>
    public const int GivenUp = -2;

    readonly int site = tick.System.Sites.FirstProperty + property;

    /// <summary>The property's number in its system.</summary>
    public int Property => property;

    /// <summary>Whether the memory depends on the way to a state, so that a step cannot be judged by itself.</summary>
    public virtual bool NeedsHistory => false;

    /// <summary>Whether a step that cannot be judged gives <see cref="GivenUp"/>, and not a fault.</summary>
    public bool MayGiveUp { get; set; }

    /// <summary>The monitor of a property of steps.</summary>
    /// <param name="tick">A tick of the copy.</param>
    /// <param name="property">The property's number.</param>
    /// <param name="simpler">By property: the system that it claims to refine.</param>
    public static StepMonitor Of(Tick tick, int property, SimplerSystem?[] simpler) =>
        tick.System.Description.Properties[property].Step switch
        {
            RefinementMapping mapping => new RefinementMonitor(tick, property, mapping, simpler[property]!),
            var test => new StepTestMonitor(tick, property, (StepTest)test!),
        };

    /// <summary>The monitors of all properties of steps, in declared order.</summary>
    public static StepMonitor[] AllOf(Tick tick, SimplerSystem?[] simpler)
    {
        List<SystemProperty> properties = tick.System.Description.Properties;
        List<StepMonitor> monitors = [];
        for (int property = 0; property < properties.Count; property++)
        {
            if (properties[property].Step is not null) monitors.Add(Of(tick, property, simpler));
        }

        return [.. monitors];
    }

    /// <summary>The memory of a run that has only its initial state.</summary>
    public abstract int Start(ReadOnlySpan<ulong> state);

    /// <summary>Reads the state before a step. Unless the monitor needs history, it returns the memory of every run to it.</summary>
    public abstract int Leave(ReadOnlySpan<ulong> state);

    /// <summary>The memory after a step into a state, given the memory before it, which is not <see cref="Broken"/>.</summary>
    public abstract int Enter(int memory, ReadOnlySpan<ulong> state);

    /// <summary>Follows a run, and says in sentences how its last step or its start breaks the property.</summary>
    /// <exception cref="FaultException">It does not, or an earlier step does, so the model is not deterministic.</exception>
    public string Explain(IReadOnlyList<ulong[]> run)
    {
        int before = Broken;
        int memory = Start(run[0]);
        int step = 1;
        for (; step < run.Count && memory != Broken; step++)
        {
            before = memory;
            Leave(run[step - 1]);
            memory = Enter(before, run[step]);
        }

        return memory == Broken && step == run.Count ? Describe(before) : throw tick.System.Sites.NotDeterministic(site);
    }

    /// <summary>Describes the violation that was just found, given the memory before it, which is broken for a start.</summary>
    protected abstract string Describe(int memory);

    /// <summary>Runs the property's code in a state.</summary>
    protected bool Run(Func<bool> code, ReadOnlySpan<ulong> state)
    {
        tick.System.LoadAll(state);
        return tick.Observer.Test(site, code, state);
    }
}

/// <summary>Judges <see cref="StepProperty.Of"/>, which needs no memory.</summary>
sealed class StepTestMonitor : StepMonitor
{
    readonly StepProbe probe;
    readonly Func<bool> readBefore;
    readonly Func<bool> judgeAfter;

    public StepTestMonitor(Tick tick, int property, StepTest test) : base(tick, property)
    {
        probe = test.NewProbe();
        readBefore = probe.ReadBefore;
        judgeAfter = probe.JudgeAfter;
    }

    public override int Start(ReadOnlySpan<ulong> state) => 0;

    public override int Leave(ReadOnlySpan<ulong> state)
    {
        Run(readBefore, state);
        return 0;
    }

    public override int Enter(int memory, ReadOnlySpan<ulong> state) => Run(judgeAfter, state) ? 0 : Broken;

    protected override string Describe(int memory) =>
        $"The last tick takes the view from {ValueSnapshot.Of(probe.Before)} to {ValueSnapshot.Of(probe.After)}.";
}
