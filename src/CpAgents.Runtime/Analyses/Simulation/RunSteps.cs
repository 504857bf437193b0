namespace CpAgents.Engine.Analyses;

/// <summary>Judges the properties of steps along one run at a time.</summary>
sealed class RunSteps
{
    readonly List<SystemProperty> properties;
    readonly SimplerSystem?[] simpler;
    readonly StepMonitor[] monitors;

    // By property: its monitor's memory of the run so far, and whether it has given up on any run.
    readonly int[] memories;
    readonly bool[] hasGivenUp;

    public RunSteps(Tick tick, SimplerSystem?[] simpler)
    {
        this.simpler = simpler;
        properties = tick.System.Description.Properties;
        monitors = StepMonitor.AllOf(tick, simpler);
        memories = new int[properties.Count];
        hasGivenUp = new bool[properties.Count];

        // No constraint bounds a run, so a long one leaves any simpler system that needs constraints to be finite.
        foreach (StepMonitor monitor in monitors) monitor.MayGiveUp = true;
    }

    /// <summary>An assumption for each refinement on which any of some judges has given up, in declared order.</summary>
    public static IEnumerable<VerdictAssumption> AssumptionsOf(RunSteps[] all)
    {
        if (all is not [var first, ..]) yield break;
        for (int property = 0; property < first.properties.Count; property++)
        {
            if (!Array.Exists(all, steps => steps.hasGivenUp[property])) continue;
            string name = first.properties[property].Name;
            yield return new(AssumptionKind.UncomparedValue, name,
                $"{name} was judged on some runs only until they left the constraints of {first.simpler[property]!.Name}. "
                + "It is assumed to hold of their later steps. Loosen those constraints, or make the runs shorter.");
        }
    }

    public bool HasFailed(int property) => memories[property] == StepMonitor.Broken;

    /// <summary>Takes the next state of the run, or the first of a new one.</summary>
    public void Observe(ReadOnlySpan<ulong> state, bool isFirst)
    {
        foreach (StepMonitor monitor in monitors)
        {
            ref int memory = ref memories[monitor.Property];
            if (isFirst) memory = monitor.Start(state);
            else if (IsOpen(memory)) memory = monitor.Enter(memory, state);
            if (IsOpen(memory)) monitor.Leave(state);
            hasGivenUp[monitor.Property] |= memory == StepMonitor.GivenUp;
        }
    }

    static bool IsOpen(int memory) => memory is not (StepMonitor.Broken or StepMonitor.GivenUp);
}
