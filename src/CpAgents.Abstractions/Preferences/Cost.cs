namespace CpAgents;

/// <summary>The weighted semiring: a clique costs the sum of its actions, and the cheaper is better.</summary>
public readonly record struct Cost : ISemiring<Cost>
{
    /// <summary>A cost of 0 or more.</summary>
    public Cost(Fixed value) => Value = value >= 0 ? value : throw new ArgumentException($"A cost must be 0 or more, not {value}.");

    /// <summary>The cost that is worse than any other.</summary>
    public static Cost Infinite => default;

    /// <summary>The semiring's worst value, which is <see cref="Infinite"/>.</summary>
    public static Cost Zero => Infinite;

    /// <summary>The semiring's neutral value, which is the cost 0.</summary>
    public static Cost One => new(0);

    /// <inheritdoc/>
    public static bool IsMonotone => true;

    /// <inheritdoc/>
    public static bool IsCancellative => true;

    /// <summary>The amount, or null if it is infinite.</summary>
    public Fixed? Value { get; }

    /// <summary>The cheaper.</summary>
    public static Cost Sum(Cost left, Cost right) => right.Value is null || left.Value < right.Value ? left : right;

    /// <summary>The two added.</summary>
    public static Cost Product(Cost left, Cost right) => left.Value + right.Value is { } total ? new(total) : Infinite;

    /// <summary>The amount, or <c>infinite</c>.</summary>
    public override string ToString() => Value?.ToString() ?? "infinite";
}
