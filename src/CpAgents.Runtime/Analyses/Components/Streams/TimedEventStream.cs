using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace CpAgents.Components;

/// <summary>An infinite sequence of observations with increasing time stamps: a stem, and then a cycle that repeats forever.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "It is the paper's term.")]
public sealed class TimedEventStream
{
    const int MostObservations = 10_000_000;

    /// <summary>The stream of <paramref name="stem"/>, then <paramref name="cycle"/> again every <paramref name="period"/> ticks.</summary>
    public TimedEventStream(IEnumerable<Observation> stem, IEnumerable<Observation> cycle, long period)
    {
        Stem = [.. stem];
        Cycle = [.. cycle];
        Period = period;
        if (Cycle.IsEmpty)
            throw new ArgumentException("A stream never ends. For one that falls silent, repeat an empty observation.", nameof(cycle));
        RequireIncreasing(Stem.Concat(Cycle));
        if (period <= Cycle[^1].Time - Cycle[0].Time)
        {
            throw new ArgumentException(
                "The period must be longer than the time from the cycle's first observation to its last.", nameof(period));
        }
    }

    /// <summary>The observations that occur once.</summary>
    public ImmutableArray<Observation> Stem { get; }

    /// <summary>The observations that repeat, with the times of their first round.</summary>
    public ImmutableArray<Observation> Cycle { get; }

    /// <summary>The time from one round of the cycle to the next.</summary>
    public long Period { get; }

    /// <summary>The observation at a position, from 0.</summary>
    public Observation this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            if (index < Stem.Length) return Stem[index];
            (int round, int position) = Math.DivRem(index - Stem.Length, Cycle.Length);
            return Cycle[position] with { Time = checked(Cycle[position].Time + (round * Period)) };
        }
    }

    /// <summary>What is observed at a time, which is nothing if no observation has that time stamp.</summary>
    public EventSet At(long time)
    {
        if (time >= Cycle[0].Time) time = Cycle[0].Time + ((time - Cycle[0].Time) % Period);
        return Stem.Concat(Cycle).FirstOrDefault(observation => observation.Time == time).Events ?? EventSet.Empty;
    }

    /// <summary>The first observations.</summary>
    public IReadOnlyList<Observation> Prefix(int count) => [.. Enumerable.Range(0, count).Select(index => this[index])];

    /// <summary>The stream without its first observations.</summary>
    public TimedEventStream Derivative(int count = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new(Stem.Skip(count), Enumerable.Range(Math.Max(count, Stem.Length), Cycle.Length).Select(index => this[index]), Period);
    }

    /// <summary>The stream with the time stamps of both, and at each the events of both.</summary>
    public TimedEventStream Union(TimedEventStream other)
    {
        ArgumentNullException.ThrowIfNull(other);
        long start = Math.Max(Cycle[0].Time, other.Cycle[0].Time);
        long period = checked(Period / (long)System.Numerics.BigInteger.GreatestCommonDivisor(Period, other.Period) * other.Period);
        ILookup<bool, Observation> repeats = Before(start + period).Concat(other.Before(start + period))
            .GroupBy(observation => observation.Time, (time, both) => new Observation([.. both.SelectMany(one => one.Events)], time))
            .OrderBy(observation => observation.Time)
            .ToLookup(observation => observation.Time >= start);
        return new(repeats[false], repeats[true], period);
    }

    /// <summary>The stem and the cycle.</summary>
    public override string ToString()
    {
        string stem = string.Concat(Stem.Select(observation => $"{observation}, "));
        return $"{stem}({string.Join(", ", Cycle)}) every {Words.Digits(Period)}";
    }

    internal static void RequireIncreasing(IEnumerable<Observation> observations)
    {
        long last = 0;
        foreach (Observation observation in observations)
        {
            if (observation.Events is null) throw new ArgumentException("An observation has no set of events. For an empty one, write [].");
            if (observation.Time <= last)
                throw new ArgumentException($"Time stamps must increase from 1 on, but {observation} follows time {Words.Digits(last)}.");
            last = observation.Time;
        }
    }

    IEnumerable<Observation> Before(long time)
    {
        for (int index = 0; this[index].Time < time; index++)
        {
            if (index == MostObservations)
                throw new ComponentTooLargeException($"The union does not repeat within {MostObservations} observations.");
            yield return this[index];
        }
    }
}
