namespace CpAgents;

/// <summary>What an <see cref="ISemiring{TSelf}"/> promises.</summary>
public enum SemiringLaw
{
    /// <summary>a + a = a.</summary>
    SumIsIdempotent,

    /// <summary>a + b = b + a.</summary>
    SumIsCommutative,

    /// <summary>(a + b) + c = a + (b + c).</summary>
    SumIsAssociative,

    /// <summary>a + Zero = a.</summary>
    ZeroIsWorst,

    /// <summary>a × b = b × a.</summary>
    ProductIsCommutative,

    /// <summary>(a × b) × c = a × (b × c).</summary>
    ProductIsAssociative,

    /// <summary>a × One = a.</summary>
    OneIsNeutral,

    /// <summary>a × Zero = Zero.</summary>
    ZeroAbsorbs,

    /// <summary>c × (a + b) = c × a + c × b.</summary>
    ProductDistributes,

    /// <summary>If the type claims <see cref="ISemiring{TSelf}.IsMonotone"/>: a + b = a implies c × a + c × b = c × a.</summary>
    IsMonotone,

    /// <summary>If the type claims <see cref="ISemiring{TSelf}.IsCancellative"/>: c × a = c × b implies a = b or c = Zero.</summary>
    IsCancellative,

    /// <summary>a + One = One. Only a c-semiring promises this: a further action never improves a clique.</summary>
    OneIsBest,
}

/// <summary>A law that fails, with the first values found to break it.</summary>
public sealed class SemiringViolation
{
    internal SemiringViolation(SemiringLaw law, string message)
    {
        Law = law;
        Message = message;
    }

    /// <summary>The law.</summary>
    public SemiringLaw Law { get; }

    /// <summary>The law, the values and what each side comes to.</summary>
    public string Message { get; }

    /// <summary>The <see cref="Message"/>.</summary>
    public override string ToString() => Message;
}

/// <summary>Tests a type of preferences on every triple of some values, together with its zero and its one.</summary>
public static class SemiringLaws
{
    /// <summary>The laws of a semiring that the samples break. An empty list proves nothing about other values.</summary>
    public static IReadOnlyList<SemiringViolation> Check<T>(params IEnumerable<T> samples) where T : struct, ISemiring<T> =>
        [.. CheckCSemiring(samples).Where(violation => violation.Law != SemiringLaw.OneIsBest)];

    /// <summary>The same for a c-semiring, which also has <see cref="SemiringLaw.OneIsBest"/>.</summary>
    public static IReadOnlyList<SemiringViolation> CheckCSemiring<T>(params IEnumerable<T> samples) where T : struct, ISemiring<T>
    {
        ArgumentNullException.ThrowIfNull(samples);
        List<T> values = [];
        foreach (T value in samples.Append(T.Zero).Append(T.One))
        {
            if (!values.Contains(value)) values.Add(value);
        }

        SortedDictionary<SemiringLaw, SemiringViolation> broken = [];
        foreach (T a in values)
        {
            Require(SemiringLaw.SumIsIdempotent, "a + a = a", T.Sum(a, a), a, a);
            Require(SemiringLaw.ZeroIsWorst, "a + Zero = a", T.Sum(a, T.Zero), a, a);
            Require(SemiringLaw.OneIsNeutral, "a × One = a", T.Product(a, T.One), a, a);
            Require(SemiringLaw.ZeroAbsorbs, "a × Zero = Zero", T.Product(a, T.Zero), T.Zero, a);
            Require(SemiringLaw.OneIsBest, "a + One = One", T.Sum(a, T.One), T.One, a);
            foreach (T b in values)
            {
                Require(SemiringLaw.SumIsCommutative, "a + b = b + a", T.Sum(a, b), T.Sum(b, a), a, b);
                Require(SemiringLaw.ProductIsCommutative, "a × b = b × a", T.Product(a, b), T.Product(b, a), a, b);
                foreach (T c in values) RequireOfTriple(a, b, c);
            }
        }

        return [.. broken.Values];

        void RequireOfTriple(T a, T b, T c)
        {
            T ca = T.Product(c, a), cb = T.Product(c, b), sum = T.Sum(a, b);
            Require(SemiringLaw.SumIsAssociative, "(a + b) + c = a + (b + c)", T.Sum(sum, c), T.Sum(a, T.Sum(b, c)), a, b, c);
            Require(
                SemiringLaw.ProductIsAssociative, "(a × b) × c = a × (b × c)",
                T.Product(T.Product(a, b), c), T.Product(a, T.Product(b, c)), a, b, c);
            Require(SemiringLaw.ProductDistributes, "c × (a + b) = c × a + c × b", T.Product(c, sum), T.Sum(ca, cb), a, b, c);
            if (T.IsMonotone && sum.Equals(a))
                Require(SemiringLaw.IsMonotone, "a is at least as good as b, so c × a + c × b = c × a", T.Sum(ca, cb), ca, a, b, c);
            if (T.IsCancellative && !c.Equals(T.Zero) && ca.Equals(cb))
                Require(SemiringLaw.IsCancellative, "c × a = c × b, so a = b", a, b, a, b, c);
        }

        void Require(SemiringLaw law, string equation, T left, T right, params ReadOnlySpan<T> witnesses)
        {
            if (left.Equals(right) || broken.ContainsKey(law)) return;
            string given = string.Join(", ", witnesses.ToArray().Select((value, i) => $"{(char)('a' + i)} = {PrintedValue.Print(value)}"));
            broken[law] = new(law, $"{law} ({equation}) fails for {given}: {PrintedValue.Print(left)} is not {PrintedValue.Print(right)}.");
        }
    }
}
