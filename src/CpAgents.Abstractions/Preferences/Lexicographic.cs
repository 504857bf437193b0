namespace CpAgents;

/// <summary>
/// Two concerns, of which the second only breaks the first's ties. It is a lawful semiring if the first is
/// <see cref="ISemiring{TSelf}.IsCancellative"/>. Otherwise <c>best</c> still ranks cliques by it, but can skip none.
/// </summary>
/// <typeparam name="TFirst">The concern that decides.</typeparam>
/// <typeparam name="TSecond">The concern that breaks ties. For more than two, nest further products here.</typeparam>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1000", Justification = "They implement the interface's static members.")]
public readonly record struct Lexicographic<TFirst, TSecond> : ISemiring<Lexicographic<TFirst, TSecond>>
    where TFirst : struct, ISemiring<TFirst>
    where TSecond : struct, ISemiring<TSecond>
{
    readonly TSecond second;

    /// <summary>A pair of values. All pairs whose first is its semiring's zero are the same, worst, value.</summary>
    public Lexicographic(TFirst first, TSecond second)
    {
        First = first;
        this.second = first.Equals(TFirst.Zero) ? default : second;
    }

    /// <inheritdoc/>
    public static Lexicographic<TFirst, TSecond> Zero => new(TFirst.Zero, TSecond.Zero);

    /// <inheritdoc/>
    public static Lexicographic<TFirst, TSecond> One => new(TFirst.One, TSecond.One);

    /// <inheritdoc/>
    public static bool IsMonotone => TFirst.IsMonotone && TFirst.IsCancellative && TSecond.IsMonotone;

    /// <summary>The value that decides.</summary>
    public TFirst First { get; }

    /// <summary>The value that breaks ties.</summary>
    public TSecond Second => First.Equals(TFirst.Zero) ? TSecond.Zero : second;

    /// <inheritdoc/>
    public static Lexicographic<TFirst, TSecond> Sum(Lexicographic<TFirst, TSecond> left, Lexicographic<TFirst, TSecond> right)
    {
        TFirst best = TFirst.Sum(left.First, right.First);
        return new(best,
            TSecond.Sum(best.Equals(left.First) ? left.Second : TSecond.Zero, best.Equals(right.First) ? right.Second : TSecond.Zero));
    }

    /// <inheritdoc/>
    public static Lexicographic<TFirst, TSecond> Product(Lexicographic<TFirst, TSecond> left, Lexicographic<TFirst, TSecond> right) =>
        new(TFirst.Product(left.First, right.First), TSecond.Product(left.Second, right.Second));

    /// <summary>Both values, in parentheses.</summary>
    public override string ToString() => $"({PrintedValue.Print(First)}, {PrintedValue.Print(Second)})";
}
