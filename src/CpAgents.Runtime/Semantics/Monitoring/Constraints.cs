namespace CpAgents.Engine.Semantics;

/// <summary>The state constraints of one copy of a system.</summary>
sealed class Constraints
{
    readonly SystemInstance system;
    readonly Observer observer;

    Constraints(Tick tick, int[] numbers)
    {
        system = tick.System;
        observer = tick.Observer;
        Numbers = numbers;
        Values = new bool[system.Description.Properties.Count];
    }

    /// <summary>Their numbers among the system's properties.</summary>
    public int[] Numbers { get; }

    /// <summary>By property: what a constraint gave in the state that was last asked about.</summary>
    public bool[] Values { get; }

    /// <summary>The constraints of a tick's system, or null if it has none.</summary>
    public static Constraints? Of(Tick tick)
    {
        List<SystemProperty> properties = tick.System.Description.Properties;
        if (!tick.System.Description.HasConstraints) return null;
        return new(tick, [.. Enumerable.Range(0, properties.Count).Where(number => properties[number].Kind == PropertyKind.Constraint)]);
    }

    /// <summary>Whether a state satisfies them all. It leaves the state loaded.</summary>
    public bool Admit(ReadOnlySpan<ulong> state)
    {
        system.LoadAll(state);
        bool admits = true;
        foreach (int number in Numbers)
        {
            Values[number] = observer.Test(system.Sites.FirstProperty + number, system.Description.Properties[number].Predicate!, state);
            admits &= Values[number];
        }

        return admits;
    }
}
