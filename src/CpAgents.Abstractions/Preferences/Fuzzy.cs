namespace CpAgents;

/// <summary>The fuzzy semiring: a clique is as good as its worst action, on a scale from 0 to 1.</summary>
public readonly record struct Fuzzy : ISemiring<Fuzzy>
{
    /// <summary>A degree from 0, the worst, to 1.</summary>
    public Fuzzy(Fixed value) =>
        Value = value >= 0 && value <= 1 ? value : throw new ArgumentException($"A fuzzy degree must be from 0 to 1, not {value}.");

    /// <summary>The degree 0.</summary>
    public static Fuzzy Zero => default;

    /// <summary>The degree 1.</summary>
    public static Fuzzy One => new(1);

    /// <inheritdoc/>
    public static bool IsMonotone => true;

    /// <summary>The degree.</summary>
    public Fixed Value { get; }

    /// <summary>The greater.</summary>
    public static Fuzzy Sum(Fuzzy left, Fuzzy right) => left.Value > right.Value ? left : right;

    /// <summary>The lesser.</summary>
    public static Fuzzy Product(Fuzzy left, Fuzzy right) => left.Value < right.Value ? left : right;

    /// <summary>The degree.</summary>
    public override string ToString() => Value.ToString();
}
