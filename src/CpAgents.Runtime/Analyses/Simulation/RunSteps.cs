namespace CpAgents.Engine.Analyses;

/// <summary>Judges the properties of steps along one run at a time.</summary>
sealed class RunSteps(Tick tick, SimplerSystem?[] simpler)
{
    readonly StepMonitor[] monitors = StepMonitor.AllOf(tick, simpler);

    // By property: its monitor's memory of the run so far.
    readonly int[] memories = new int[tick.System.Description.Properties.Count];

    public bool HasFailed(int property) => memories[property] == StepMonitor.Broken;

    /// <summary>Takes the next state of the run, or the first of a new one.</summary>
    public void Observe(ReadOnlySpan<ulong> state, bool isFirst)
    {
        foreach (StepMonitor monitor in monitors)
        {
            ref int memory = ref memories[monitor.Property];
            if (isFirst) memory = monitor.Start(state);
            else if (memory != StepMonitor.Broken) memory = monitor.Enter(memory, state);
            if (memory != StepMonitor.Broken) monitor.Leave(state);
        }
    }
}
