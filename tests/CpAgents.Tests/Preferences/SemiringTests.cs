using System.Globalization;
using System.Numerics;

namespace CpAgents.Tests.Preferences;

public sealed class SemiringTests
{
    static readonly Natural[] Numbers = [Natural.Zero, new(0), new(1), new(5)];
    static readonly Crisp[] Truths = [new(false), new(true)];
    static readonly Cost[] Costs = [new(0), new(1), new(2.5m), Cost.Infinite];
    static readonly Fuzzy[] Degrees = [new(0), new(0.25m), new(0.5m), new(1)];
    static readonly Probability[] Chances = [new(0), new(0.2m), new(0.5m), new(0.1234567890123456789012345678m), new(1)];

    [Fact]
    public void TheSuppliedTypesAreCSemirings()
    {
        Assert.Empty(SemiringLaws.CheckCSemiring(Truths));
        Assert.Empty(SemiringLaws.CheckCSemiring(Costs));
        Assert.Empty(SemiringLaws.CheckCSemiring(Degrees));
        Assert.Empty(SemiringLaws.CheckCSemiring(Chances));
        Assert.Empty(SemiringLaws.CheckCSemiring(Both(Costs, Degrees)));
    }

    [Fact]
    public void TheDefaultIsASemiringButNoCSemiring() =>
        Assert.Equal([SemiringLaw.OneIsBest], SemiringLaws.CheckCSemiring(Numbers).Select(v => v.Law));

    [Fact]
    public void ALexicographicProductIsLawfulAfterACancellativeType()
    {
        AssertLawful(Ranked(Costs, Degrees));
        AssertLawful(Ranked(Numbers, Costs));
        AssertLawful(Ranked(Costs, Numbers));
        AssertLawful(Ranked(Chances, Costs));
        AssertLawful(Ranked(Truths, Both(Costs, Truths)));
        AssertLawful(Ranked(Costs, Ranked(Costs, Truths)));

        static void AssertLawful<T>(T[] samples) where T : struct, ISemiring<T>
        {
            Assert.Empty(SemiringLaws.Check(samples));
            Assert.True(T.IsMonotone);
        }
    }

    [Fact]
    public void ALexicographicProductAfterAnyOtherTypeDoesNotDistributeAndSaysSo()
    {
        AssertUnlawful(Ranked(Degrees, Costs));
        AssertUnlawful(Ranked(Both(Costs, Truths), Costs));
        AssertUnlawful(Ranked(Ranked(Costs, Truths), Costs));

        static void AssertUnlawful<T>(T[] samples) where T : struct, ISemiring<T>
        {
            Assert.Equal([SemiringLaw.ProductDistributes], SemiringLaws.Check(samples).Select(violation => violation.Law));
            Assert.False(T.IsMonotone);
        }
    }

    [Fact]
    public void RoundedArithmeticIsCaught()
    {
        SemiringViolation violation = Assert.Single(SemiringLaws.Check<Rounded>(new(0.1), new(0.2), new(0.3)));

        Assert.Equal(
            "ProductIsAssociative ((a × b) × c = a × (b × c)) fails for a = 0.1, b = 0.1, c = 0.3: 0.0030000000000000005 is not 0.003.",
            violation.Message.Replace("Rounded { Value = ", "").Replace(" }", ""));
    }

    [Fact]
    public void EveryLawCanFail() =>
        Assert.Equal(Enum.GetValues<SemiringLaw>(), SemiringLaws.CheckCSemiring(Enumerable.Range(0, 6).Select(n => new Lawless(n)))
            .Select(v => v.Law));

    [Fact]
    public void ProbabilitiesTieExactly()
    {
        Assert.Equal(new Probability(0.20m), Probability.Product(new(0.5m), new(0.4m)));
        Assert.Equal(("0.003", 0.003), (new Probability(0.003m).ToString(), new Probability(0.003m).Value));
        Assert.Equal(("0", "1"), (new Probability(0.00m).ToString(), new Probability(1.00m).ToString()));
    }

    [Fact]
    public void LongProductsOfProbabilitiesAgreeWithFractions()
    {
        var random = new Random(1);
        for (int round = 0; round < 500; round++)
        {
            int[] left = Draw(), right = round % 3 == 0 ? [.. left.Reverse()] : Draw();
            int order = (Numerator(left) * BigInteger.Pow(100, right.Length))
                .CompareTo(Numerator(right) * BigInteger.Pow(100, left.Length));

            Assert.Equal(order == 0, Multiply(left) == Multiply(right));
            Assert.Equal(Multiply(order > 0 ? left : right), Probability.Sum(Multiply(left), Multiply(right)));
        }

        int[] Draw() => random.GetItems([1, 16, 25, 33, 50, 64, 99, 100], random.Next(60));

        static BigInteger Numerator(int[] percents) => percents.Aggregate(BigInteger.One, (product, percent) => product * percent);

        static Probability Multiply(int[] percents) =>
            percents.Select(p => new Probability(p / 100m)).Aggregate(Probability.One, Probability.Product);
    }

    [Fact]
    public void ArithmeticAllocatesNothing()
    {
        Lexicographic<Cost, Cartesian<Probability, Fuzzy>>[] values = Ranked(Costs, Both(Chances[..3], Degrees));

        Allocated(values);
        Assert.Equal(0, Allocated(values));

        static long Allocated<T>(T[] values) where T : struct, ISemiring<T>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (T value in values) _ = T.Sum(T.Product(value, values[17]), value).Equals(value);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void ValuesOutsideTheScaleAreRefused()
    {
        Assert.Equal("A cost must be 0 or more, not -1.", Assert.Throws<ArgumentException>(() => new Cost(-1)).Message);
        Assert.Throws<ArgumentException>(() => new Fuzzy(1.5m));
        Assert.Throws<ArgumentException>(() => new Probability(-0.1m));
    }

    [Fact]
    public void TextIsTheSameInEveryCulture()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            Assert.Equal("(2.5, 0.2)", new Cartesian<Cost, Probability>(new(2.5m), new(0.2m)).ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    static Cartesian<TA, TB>[] Both<TA, TB>(TA[] first, TB[] second) where TA : struct, ISemiring<TA> where TB : struct, ISemiring<TB> =>
        [.. first.SelectMany(_ => second, (a, b) => new Cartesian<TA, TB>(a, b))];

    static Lexicographic<TA, TB>[] Ranked<TA, TB>(TA[] first, TB[] second)
        where TA : struct, ISemiring<TA> where TB : struct, ISemiring<TB> =>
        [.. first.SelectMany(_ => second, (a, b) => new Lexicographic<TA, TB>(a, b))];

    readonly record struct Rounded(double Value) : ISemiring<Rounded>
    {
        public static Rounded Zero => new(0);

        public static Rounded One => new(1);

        public static Rounded Sum(Rounded left, Rounded right) => new(Math.Max(left.Value, right.Value));

        public static Rounded Product(Rounded left, Rounded right) => new(left.Value * right.Value);
    }

    readonly record struct Lawless(int Value) : ISemiring<Lawless>
    {
        public static Lawless Zero => new(1);

        public static Lawless One => new(2);

        public static bool IsMonotone => true;

        public static bool IsCancellative => true;

        public static Lawless Sum(Lawless left, Lawless right) => new(left.Value - right.Value);

        public static Lawless Product(Lawless left, Lawless right) => new(left.Value + 1 + (right.Value / 2));
    }
}
