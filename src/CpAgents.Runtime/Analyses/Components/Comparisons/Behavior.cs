namespace CpAgents.Components;

/// <summary>A set of timed-event streams: a component's infinite or finite behaviour, or the closure of one.</summary>
public sealed class Behavior
{
    readonly ComponentPaths paths;
    readonly string name;

    // Whether the streams are finite paths followed by empty observations at any times, rather than infinite paths.
    readonly bool fallsSilent;

    internal Behavior(Component component, bool[]? states, bool fallsSilent, string name)
        : this(new(component, states), fallsSilent, name) { }

    Behavior(ComponentPaths paths, bool fallsSilent, string name)
    {
        this.paths = paths;
        this.fallsSilent = fallsSilent;
        this.name = name;
    }

    /// <summary>Whether it has no stream at all.</summary>
    public bool IsEmpty => paths.Initial.Length == 0;

    /// <summary>Whether the component has runs that are no part of any of these streams.</summary>
    bool SkipsDeadEnds => paths.IsPartial;

    /// <summary>The streams that start as one of these does, and then have only empty observations.</summary>
    public Behavior Closure() => fallsSilent ? this : new(paths, fallsSilent: true, $"the closure of {name}");

    /// <summary>Whether some stream starts with these observations.</summary>
    public bool HasPrefix(params IEnumerable<Observation> observations)
    {
        Observation[] prefix = [.. observations];
        TimedEventStream.RequireIncreasing(prefix);
        int lastEventful = Array.FindLastIndex(prefix, observation => !observation.Events.IsEmpty);
        return paths.After(fallsSilent ? prefix[..(lastEventful + 1)] : prefix).Length > 0;
    }

    /// <summary>Whether the stream is one of these.</summary>
    public bool Contains(TimedEventStream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (fallsSilent) return stream.Cycle.All(observation => observation.Events.IsEmpty) && HasPrefix(stream.Stem);

        // Every round of the cycle maps one set of states to the next, so a set that repeats never runs out.
        int start = stream.Stem.Length;
        Numbering<int[]> seen = new(ElementComparer<int>.Instance);
        for (int[] states = paths.After(stream.Prefix(start + 1)); states.Length > 0;)
        {
            int known = seen.Count;
            if (seen.Of(states) < known) return true;
            paths.Component.Limits.RequireStates(seen.Count, $"Following a stream in {name}");
            for (int i = start + 1; i <= start + stream.Cycle.Length; i++)
                states = paths.After(states, stream[i].Events, stream[i].Time - stream[i - 1].Time);
        }

        return false;
    }

    /// <summary>One of the streams, with events forever if there is such a one; null if there is none.</summary>
    public TimedEventStream? FindStream()
    {
        if (IsEmpty) return null;
        if (fallsSilent) return new([], [new([], 1)], 1);
        return (paths.FindEventfulCycle() ?? paths.FindAnyCycle()).ToStream();
    }

    /// <summary>Whether every stream of these is one of the other's. If not, the trace starts one that is not.</summary>
    public ComponentVerdict CheckIncludedIn(Behavior other)
    {
        ArgumentNullException.ThrowIfNull(other);
        (string first, string second) = ComponentVerdict.Names(name, other.name);
        ComponentVerdict verdict = FindMissingIn(other, first, second)
            ?? Confirm($"Every stream of {first} is one of {second}.", $"But {first} has no stream at all", SkipsDeadEnds);
        return Caveats.Add(verdict, paths.Component, other.paths.Component);
    }

    /// <summary>Whether both have the same streams. If not, the trace starts one that only one of them has.</summary>
    public ComponentVerdict CheckEquivalent(Behavior other)
    {
        ArgumentNullException.ThrowIfNull(other);
        (string first, string second) = ComponentVerdict.Names(name, other.name);
        bool skipsDeadEnds = SkipsDeadEnds || other.SkipsDeadEnds;
        ComponentVerdict verdict = ComponentVerdict.Shorter(FindMissingIn(other, first, second), other.FindMissingIn(this, second, first))
            ?? Confirm($"The streams of {first} and of {second} are the same.", "But neither has any stream", skipsDeadEnds);
        return Caveats.Add(verdict, paths.Component, other.paths.Component);
    }

    /// <summary>What results call it.</summary>
    public override string ToString() => name;

    /// <summary>A yes, which says so if it covers fewer runs than it seems to.</summary>
    ComponentVerdict Confirm(string reason, string ifEmpty, bool skipsDeadEnds)
    {
        if (IsEmpty) return new($"{reason} {ifEmpty}, since every run comes to a dead end.") { IsVacuous = true };
        return new(skipsDeadEnds ? $"{reason} Runs that come to a dead end are no streams, and were not compared." : reason);
    }

    ComponentVerdict? FindMissingIn(Behavior other, string first, string second)
    {
        if (IsEmpty) return null;
        Component witness = paths.Component;
        if (other.IsEmpty) return new(witness, [], $"There is a stream in {first}, and none at all in {second}.");
        string differs = $"A stream of {first} starts as follows, and none of {second} does.";
        bool endsInEvent = fallsSilent || other.fallsSilent;
        if (TraceInclusion.FindUnmatched(paths.Initial, paths.From, witness.Limits, other.paths, endsInEvent) is { } path)
            return new(witness, path, differs);
        if (fallsSilent == other.fallsSilent) return null;
        if (fallsSilent)
        {
            // Empty observations may come at any time, and a transition system waits only so long.
            int longest = other.paths.Initial.SelectMany(other.paths.From).Max(transition => transition.Delay);
            return new(witness, [new([], checked(longest + 1))], differs);
        }

        if (paths.FindEventfulCycle() is not { } lasso) return null;
        return new(witness, lasso.Labels,
            $"A stream of {first} repeats the last {Words.Digits(lasso.CycleLength)} of these forever, and those of {second} fall silent.");
    }
}
