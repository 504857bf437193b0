namespace CpAgents;

/// <summary>Two concerns of equal rank: a value is at least as good only if it is so in both. This is a partial order.</summary>
/// <typeparam name="TFirst">One concern.</typeparam>
/// <typeparam name="TSecond">The other.</typeparam>
/// <param name="First">The value of one concern.</param>
/// <param name="Second">The value of the other.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1000", Justification = "They implement the interface's static members.")]
public readonly record struct Cartesian<TFirst, TSecond>(TFirst First, TSecond Second) : ISemiring<Cartesian<TFirst, TSecond>>
    where TFirst : struct, ISemiring<TFirst>
    where TSecond : struct, ISemiring<TSecond>
{
    /// <inheritdoc/>
    public static Cartesian<TFirst, TSecond> Zero => new(TFirst.Zero, TSecond.Zero);

    /// <inheritdoc/>
    public static Cartesian<TFirst, TSecond> One => new(TFirst.One, TSecond.One);

    /// <inheritdoc/>
    public static bool IsMonotone => TFirst.IsMonotone && TSecond.IsMonotone;

    /// <inheritdoc/>
    public static Cartesian<TFirst, TSecond> Sum(Cartesian<TFirst, TSecond> left, Cartesian<TFirst, TSecond> right) =>
        new(TFirst.Sum(left.First, right.First), TSecond.Sum(left.Second, right.Second));

    /// <inheritdoc/>
    public static Cartesian<TFirst, TSecond> Product(Cartesian<TFirst, TSecond> left, Cartesian<TFirst, TSecond> right) =>
        new(TFirst.Product(left.First, right.First), TSecond.Product(left.Second, right.Second));

    /// <summary>Both values, in parentheses.</summary>
    public override string ToString() => $"({PrintedValue.Print(First)}, {PrintedValue.Print(Second)})";
}
