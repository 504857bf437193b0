using CpAgents.Components;

namespace CpAgents.Engine.Analyses;

/// <summary>An observation with its time counted from the one before.</summary>
readonly record struct TimedLabel(EventSet Events, int Delay)
{
    /// <summary>The observations of a path that starts at time 0.</summary>
    public static Observation[] Stamp(IEnumerable<TimedLabel> labels)
    {
        List<Observation> observations = [];
        long time = 0;
        foreach (TimedLabel label in labels)
        {
            time += label.Delay;
            observations.Add(new(label.Events, time));
        }

        return [.. observations];
    }
}

/// <summary>A path whose labels from <paramref name="CycleStart"/> on repeat forever.</summary>
sealed record LabelLasso(List<TimedLabel> Labels, int CycleStart)
{
    public int CycleLength => Labels.Count - CycleStart;

    public TimedEventStream ToStream()
    {
        Observation[] observations = TimedLabel.Stamp(Labels);
        long period = Labels.Skip(CycleStart).Sum(label => (long)label.Delay);
        return new(observations[..CycleStart], observations[CycleStart..], period);
    }
}
