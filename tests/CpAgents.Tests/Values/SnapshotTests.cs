using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace CpAgents.Tests.Values;

public sealed class SnapshotTests
{
    /// <summary>Each makes a different value of a different number, and an equal but separate value of the same number.</summary>
    static readonly Dictionary<string, Func<int, object?>> Makers = new()
    {
        ["plain struct"] = n => new Plain(n),
        ["plain class"] = n => new Holder(n),
        ["field of a base class"] = n => new Derived(n),
        ["subclass"] = n => n == 1 ? new Holder(0) : new Derived(0),
        ["rounding ToString and lax Equals"] = n => new Rounded(5 + (n / 1000.0)),
        ["record with a private field"] = n => new Secret(n),
        ["record with an array"] = n => new Box<ImmutableArray<int>>([n]),
        ["default and empty array"] = n => n == 1 ? default : ImmutableArray<int>.Empty,
        ["shape of an array"] = n => n == 1 ? new int[2, 3] : new int[3, 2],
        ["texts with commas"] = n => n == 1 ? new[] { "a, b", "c" } : ["a", "b, c"],
        ["null and its name"] = n => n == 1 ? null : "null",
        ["type of a number"] = n => n == 1 ? 1 : (object)1L,
        ["sign of zero"] = n => n == 1 ? 0.0 : -0.0,
        ["milliseconds"] = n => new DateTime(2020, 1, 1, 0, 0, 0, n, DateTimeKind.Utc),
        ["dictionary"] = n => new Dictionary<string, Plain> { ["a"] = new(n) },
        ["order of a dictionary"] = n => new Dictionary<int, int> { [n] = 0, [3 - n] = 0 },
        ["frozen dictionary"] = n => new Dictionary<string, Plain> { ["a"] = new(n) }.ToFrozenDictionary(),
        ["comparer"] = n => ImmutableHashSet.Create(n == 1 ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase, "a"),
        ["key of a lookup"] = n => "ab".ToLookup(_ => n),
        ["subclass of a list"] = n => new Route(0) { n },
        ["field beside a list"] = n => new Route(n) { 0 },
        ["memory"] = n => new ReadOnlyMemory<int>([n]),
        ["captured variable"] = n => new Func<int>(() => n),
        ["method of a delegate"] = n => n == 1 ? new Func<int, int>(Math.Abs) : Math.Sign,
        ["lazy sequence"] = n => Enumerable.Range(0, 5).Select(i => i * n),
        ["lazy value"] = n => new Lazy<int>(() => n),
        ["inline array"] = n => Triple.EndingIn(n),
        ["cycle"] = n => Node.Ring(3, last: n),
        ["target of a cycle"] = n => Node.Ring(3, last: 0, backTo: n),
        ["long chain"] = n => Node.Ring(30_000, last: n),
        ["dense cycles"] = n => Node.Complete(30, last: n),
        ["shared parts"] = n => Enumerable.Range(0, 80).Aggregate((object)n, (inner, _) => new[] { inner, inner }),
    };

    public static TheoryData<string> Kinds => [.. Makers.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ValuesAreEqualExactlyWhenTheirContentsAre(string kind)
    {
        var one = ValueSnapshot.Of(Makers[kind](1));
        Assert.Null(one.UnreadType);
        Assert.Equal(one, ValueSnapshot.Of(Makers[kind](1)));
        Assert.NotEqual(one.Digest, ValueSnapshot.Of(Makers[kind](2)).Digest);
        Assert.NotEmpty(one.ToString());
    }

    [Theory]
    [InlineData("plain struct")]
    [InlineData("plain class")]
    [InlineData("record with an array")]
    [InlineData("dictionary")]
    [InlineData("captured variable")]
    public void WithoutReflectionDifferentValuesStayDifferentAndSayThatTheyWereNotRead(string kind)
    {
        var reader = new ValueReader { SeesFields = false };
        ValueSnapshot one = reader.Read(Makers[kind](1));
        Assert.NotNull(one.UnreadType);
        Assert.NotEqual(one, reader.Read(Makers[kind](2)));
    }

    [Fact]
    public void SharingAndTheOrderOfAHashedSetDoNotCount()
    {
        var shared = new Holder(1);
        Assert.True(ValueSnapshot.AreEqual(new[] { shared, shared }, new[] { new Holder(1), new Holder(1) }));
        Assert.True(ValueSnapshot.AreEqual(FrozenSet.Create(1, 2, 3), FrozenSet.Create(3, 2, 1)));
    }

    [Fact]
    public void ALazyValueIsTheSameBeforeAndAfterItsFirstUse() =>
        Assert.True(ValueSnapshot.AreEqual(new Lazy<int>(() => 1), new Lazy<int>(1)));

    [Fact]
    public void AValueReadsWithTheNamesOfItsFields() =>
        Assert.Equal("Box(Item: [Plain(Number: 3)])", ValueSnapshot.Of(new Box<ImmutableArray<Plain>>([new(3)])).ToString());

    [Fact]
    public void TheDigestIsTheSameInEveryProcessAndCulture()
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
        try
        {
            var snapshot = ValueSnapshot.Of((-1.5, ImmutableHashSet.Create("a", "b", "c"), new Plain(-2)));
            Assert.Equal("768516d661dcb0019c1a633f21cfa4f4", snapshot.Digest);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    readonly struct Plain(int number)
    {
        public int Number { get; } = number;
    }

    class Holder(int number)
    {
        public int Number => number;
    }

    sealed class Derived(int number) : Holder(number);

    sealed class Route(int toll) : List<int>
    {
        public int Toll => toll;
    }

    sealed record Box<T>(T Item);

    sealed record Secret
    {
        readonly int code;

        public Secret(int code) => this.code = code;

        public bool Opens(int tried) => tried == code;
    }

    sealed class Rounded(double volts)
    {
        public override bool Equals(object? obj) => obj is Rounded;

        public override int GetHashCode() => 0;

        public override string ToString() => FormattableString.Invariant($"{volts:0} V");
    }

    [InlineArray(3)]
    struct Triple
    {
        int first;

        public static Triple EndingIn(int last)
        {
            Triple triple = default;
            triple[2] = last;
            return triple;
        }
    }

    sealed class Node
    {
        public int Label { get; set; }

        public List<Node> Next { get; } = [];

        public static Node Ring(int count, int last, int backTo = 0)
        {
            Node[] nodes = Make(count, last);
            for (int i = 0; i < count; i++) nodes[i].Next.Add(nodes[i + 1 < count ? i + 1 : backTo]);
            return nodes[0];
        }

        public static Node Complete(int count, int last)
        {
            Node[] nodes = Make(count, last);
            foreach (Node node in nodes) node.Next.AddRange(nodes);
            return nodes[0];
        }

        static Node[] Make(int count, int last) => [.. Enumerable.Range(1, count).Select(i => new Node { Label = i == count ? last : 0 })];
    }
}
