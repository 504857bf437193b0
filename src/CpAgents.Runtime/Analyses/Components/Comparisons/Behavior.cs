namespace CpAgents.Components;

/// <summary>A set of timed-event streams: a component's infinite or finite behaviour, or the closure of one.</summary>
public sealed class Behavior
{
    readonly Paths paths;
    readonly string name;

    // Whether the streams are finite paths followed by empty observations at any times, rather than infinite paths.
    readonly bool fallsSilent;

    internal Behavior(Component component, bool[]? states, bool fallsSilent, string name)
        : this(new(component, states), fallsSilent, name) { }

    Behavior(Paths paths, bool fallsSilent, string name) => (this.paths, this.fallsSilent, this.name) = (paths, fallsSilent, name);

    /// <summary>Whether it has no stream at all.</summary>
    public bool IsEmpty => paths.Initial.Length == 0;

    /// <summary>The streams that start as one of these does, and then have only empty observations.</summary>
    public Behavior Closure() => fallsSilent ? this : new(paths, fallsSilent: true, $"the closure of {name}");

    /// <summary>Whether some stream starts with these observations.</summary>
    public bool HasPrefix(params IEnumerable<Observation> observations)
    {
        Observation[] prefix = [.. observations];
        TimedEventStream.RequireIncreasing(prefix);
        return paths.After(fallsSilent ? prefix[..(Array.FindLastIndex(prefix, one => !one.Events.IsEmpty) + 1)] : prefix).Length > 0;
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
        (List<Label> path, int start) = paths.FindEventfulCycle() ?? Paths.Lasso(paths.Initial[0], state => paths.From(state).First());
        Observation[] stamped = Label.Stamp(path);
        return new(stamped[..start], stamped[start..], path.Skip(start).Sum(label => (long)label.Delay));
    }

    /// <summary>Whether every stream of these is one of the other's. If not, the trace starts one that is not.</summary>
    public ComponentVerdict CheckIncludedIn(Behavior other)
    {
        ArgumentNullException.ThrowIfNull(other);
        (string first, string second) = ComponentVerdict.Names(name, other.name);
        return FindMissingIn(other, first, second) ?? new($"Every stream of {first} is one of {second}.");
    }

    /// <summary>Whether both have the same streams. If not, the trace starts one that only one of them has.</summary>
    public ComponentVerdict CheckEquivalent(Behavior other)
    {
        ArgumentNullException.ThrowIfNull(other);
        (string first, string second) = ComponentVerdict.Names(name, other.name);
        return ComponentVerdict.Shorter(FindMissingIn(other, first, second), other.FindMissingIn(this, second, first))
            ?? new($"The streams of {first} and of {second} are the same.");
    }

    /// <summary>What results call it.</summary>
    public override string ToString() => name;

    ComponentVerdict? FindMissingIn(Behavior other, string first, string second)
    {
        if (IsEmpty) return null;
        Component witness = paths.Component;
        if (other.IsEmpty) return new(witness, [], $"There is a stream in {first}, and none at all in {second}.");
        string differs = $"A stream of {first} starts as follows, and none of {second} does.";
        if (other.paths.FindUnmatched(paths.Initial, paths.From, witness.Limits, endsInEvent: fallsSilent || other.fallsSilent) is { } path)
            return new(witness, path, differs);
        if (fallsSilent == other.fallsSilent) return null;
        if (fallsSilent)
        {
            // Empty observations may come at any time, and a transition system waits only so long.
            int longest = other.paths.Initial.SelectMany(other.paths.From).Max(transition => transition.Delay);
            return new(witness, [new([], checked(longest + 1))], differs);
        }

        return paths.FindEventfulCycle() is var (lasso, start)
            ? new(witness, lasso,
                $"A stream of {first} repeats the last {lasso.Count - start} of these forever, and those of {second} fall silent.")
            : null;
    }
}
