namespace CpAgents;

/// <summary>How often a property held in simulated runs.</summary>
public sealed class PropertyEstimate
{
    readonly Lazy<RunTrace>? replay;

    internal PropertyEstimate(string name, PropertyKind kind, long successes, long runs, long? failedRun, Lazy<RunTrace>? replay)
    {
        Name = name;
        Kind = kind;
        Successes = successes;
        FailedRun = failedRun;
        this.replay = replay;
        Probability = runs == 0 ? 0 : (double)successes / runs;
        (Low, High) = Statistics.Wilson(successes, runs);
    }

    /// <summary>The property's name, after the path of the nested system that has it.</summary>
    public string Name { get; }

    /// <summary>What it claims.</summary>
    public PropertyKind Kind { get; }

    /// <summary>
    /// The runs in which it held. For <c>Reachable</c>, <c>Eventually</c> and <c>AlwaysReachable</c>: those that got there.
    /// </summary>
    public long Successes { get; }

    /// <summary>The share of those runs.</summary>
    public double Probability { get; }

    /// <summary>The lower end of the probability's 95% interval.</summary>
    public double Low { get; }

    /// <summary>The upper end of the probability's 95% interval.</summary>
    public double High { get; }

    /// <summary>
    /// Violated if a run broke <c>Deadlock</c>, an <c>Always</c>, a <c>Never</c> or a property of steps. Otherwise Inconclusive.
    /// </summary>
    public Verdict Verdict =>
        FailedRun is not null && Kind is PropertyKind.Deadlock or PropertyKind.Always or PropertyKind.Never
            or PropertyKind.Step or PropertyKind.Refinement
            ? Verdict.Violated
            : Verdict.Inconclusive;

    /// <summary>The number, from 0, of the first run that was no success. <see cref="Simulator.Start"/> steps through it.</summary>
    public long? FailedRun { get; }

    /// <summary>That run, as far as it takes to fail. It is replayed when it is first read.</summary>
    /// <exception cref="ModelException">The run did not replay, so the model is not deterministic.</exception>
    public RunTrace? Trace => replay?.Value;

    /// <summary>The name, the probability and its interval.</summary>
    public override string ToString() => FormattableString.Invariant($"{Name}: {Probability:0.####} ({Low:0.####} to {High:0.####})");
}

/// <summary>The values that a measure had in the last states of simulated runs.</summary>
public sealed class MeasureEstimate
{
    readonly ArraySegment<double> sorted;

    internal MeasureEstimate(string name, ArraySegment<double> values)
    {
        values.AsSpan().Sort();
        Name = name;
        sorted = values;

        // Sums of differences from the median keep a constant measure exact, and a large offset harmless.
        double median = Quantile(0.5);
        double mean = median + (values.Sum(value => value - median) / values.Count);
        Mean = mean;
        if (values.Count == 1) return;
        StandardDeviation = Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1));
        double half = Statistics.Student(values.Count - 1) * StandardDeviation / Math.Sqrt(values.Count);
        Low = mean - half;
        High = mean + half;
    }

    /// <summary>The measure's name, after the path of the nested system that has it.</summary>
    public string Name { get; }

    /// <summary>The mean of the values.</summary>
    public double Mean { get; }

    /// <summary>The lower end of the mean's 95% interval, or null after a single run.</summary>
    public double? Low { get; }

    /// <summary>The upper end of the mean's 95% interval, or null after a single run.</summary>
    public double? High { get; }

    /// <summary>The sample standard deviation, or 0 after a single run.</summary>
    public double StandardDeviation { get; }

    /// <summary>The least value.</summary>
    public double Minimum => sorted[0];

    /// <summary>The greatest value.</summary>
    public double Maximum => sorted[^1];

    /// <summary>The least value that a share of the runs, from 0 to 1, did not exceed. The median is at 0.5.</summary>
    public double Quantile(double share)
    {
        if (share is not (>= 0 and <= 1)) throw new ArgumentOutOfRangeException(nameof(share), "A share must be from 0 to 1.");

        // As a decimal, a share such as 0.07 of 100 runs is exactly 7.
        int rank = (int)Math.Ceiling((decimal)share * sorted.Count);
        return sorted[Math.Max(0, rank - 1)];
    }

    /// <summary>The name and the mean.</summary>
    public override string ToString() => FormattableString.Invariant($"{Name}: {Mean:G6}");
}
