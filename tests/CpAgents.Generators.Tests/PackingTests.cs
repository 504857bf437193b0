using System.Globalization;
using System.Reflection;

namespace CpAgents.Generators.Tests;

/// <summary>Runs the generated packing code.</summary>
public sealed class PackingTests
{
    static readonly Lazy<Assembly> States = new(() =>
    {
        Build build = (Compiler.Default with { Options = Compiler.Default.Options.WithOverflowChecks(true) })
            .Compile(Compiler.Read("Models/States.cs"));
        Assert.Empty(build.Refusals);
        return build.Load();
    });

    [Fact]
    public void EachKindOfStateTakesTheBitsItNeeds() => Assert.Equal(
        "flag:1 tiny:8 large:64 letter:16 native:64 half:16 gear:3 sides:4 bounded:3 level:3 optional:3 tuple:8 pair:16 span:64 entry:9 "
        + "peer:1 grid:8 rows:3 queues:8",
        new Probe(States.Value, "Everything").Layout);

    [Theory]
    [InlineData("en-US")]
    [InlineData("sv-SE")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void EachKindOfStateIsRestoredInAnyCulture(string culture)
    {
        using var scope = new CultureScope(culture);
        var probe = new Probe(States.Value, "Everything");
        (ulong[] start, string atStart) = (probe.Pack(), probe.Describe());
        probe.Call("Change");
        ulong[] changed = probe.Pack();

        probe.Unpack(start);
        Assert.Equal(atStart, probe.Describe());
        probe.Unpack(changed);
        Assert.Equal(
            "flag=true tiny=-128 large=18446744073709551615 letter=z native=-1 half=1.5 gear=Reverse sides=Left|Right bounded=-3 "
            + "level=-0.5 optional=2 tuple=(1, true, 0, 0, 0, 0, 0, 1) pair=(1, 255) span=5 entry=(7, true) peer=self "
            + "grid=[[0, 0], [3, 0]] rows=[[false], [false, true]] queues=[[7]]",
            probe.Describe());
    }

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void TheGeneratorWritesTheSameInAnyCulture(string culture)
    {
        static string[] Output()
        {
            Build build = Compiler.Default.Compile(("States.cs", Compiler.Read("Models/States.cs")),
                ("Bounds.cs", "namespace B; " + Compiler.Read("Cases/State/Bounds.cs").Split('\n', 2)[1]));
            return [.. build.Run.GeneratedSources.Select(source => source.HintName + source.SourceText), .. build.Refusals.Select(found =>
                found.GetMessage(CultureInfo.CurrentCulture))];
        }

        string[] expected;
        using (new CultureScope("")) expected = Output();
        using (new CultureScope(culture)) Assert.Equal(expected, Output());
    }

    [Fact]
    public void AValueOutsideItsBoundsIsNeverTruncated()
    {
        var probe = new Probe(States.Value, "Everything");
        probe.Call("Overflow");
        Assert.Contains("is 5, outside its bounds -3 to 4", Assert.Throws<OverflowException>(probe.Pack).Message);
    }

    [Fact]
    public void PaddingStalePayloadsSignedZerosAndDeadSlotsMakeNoDifference()
    {
        Probe first = new(States.Value, "Twins"), second = new(States.Value, "Twins");
        first.Call("OneWay");
        Assert.NotEqual(first.Pack(), second.Pack());
        second.Call("AnotherWay");
        Assert.Equal(first.Pack(), second.Pack());
    }

    [Theory]
    [InlineData(9)]
    [InlineData(10)]
    [InlineData(64)]
    [InlineData(1000)]
    public void AStateMayBeOfAnyWidth(int cells)
    {
        Probe source = new(States.Value, "Wide", cells), copy = new(States.Value, "Wide", cells);
        source.Call("Change");
        copy.Unpack(source.Pack());
        Assert.Equal(7 * cells, copy.Bits);
        Assert.Equal(Enumerable.Range(0, cells).Sum(i => i * 37 % 101), copy.Call("Sum"));
    }

    [Theory]
    [InlineData("Concrete")]
    [InlineData("Accessors`1[Gear]")]
    public void InheritedAndBackingFieldsAreRestoredWithoutRunningAnyAccessor(string type)
    {
        Probe source = new(States.Value, type), copy = new(States.Value, type);
        source.Call("Change");
        copy.Unpack(source.Pack());
        Assert.Equal("stored=4 Root.hidden=true hidden=false guarded=5 pair=(false, true) Doubled=6", copy.Describe());
        Assert.Equal(("size", 3), Assert.Single(copy.Builder.Settings));
    }

    [Theory]
    [InlineData("[Agent] partial class A { readonly List<int> log = []; }", "CPA102")]
    [InlineData("[Agent] partial class Base { readonly List<int> log = []; } [Agent] partial class A : Base { }", "Base was refused")]
    [InlineData("[Agent] partial class Base { } class A : Base { public int Count; }", "A derives from Base")]
    public void AClassWhoseStateWouldBeLeftOutNeverRunsEvenIfTheDiagnosticIsSuppressed(string source, string reason)
    {
        Assembly assembly = Compiler.Default.Compile(source).Load();
        Assert.Contains(reason, Assert.Throws<InvalidOperationException>(() => new Probe(assembly, "A")).Message);
    }

    sealed class CultureScope : IDisposable
    {
        readonly CultureInfo before = CultureInfo.CurrentCulture;

        // Built by hand, so that the test also bites on a machine with no culture data.
        public CultureScope(string name)
        {
            var culture = (CultureInfo)(CultureInfo.GetCultures(CultureTypes.AllCultures).FirstOrDefault(known => known.Name == name)
                ?? CultureInfo.InvariantCulture).Clone();
            if (name is "sv-SE" or "de-DE" or "tr-TR") culture.NumberFormat.NumberDecimalSeparator = ",";
            if (name is "sv-SE") culture.NumberFormat.NegativeSign = "\u2212";
            CultureInfo.CurrentCulture = culture;
        }

        public void Dispose() => CultureInfo.CurrentCulture = before;
    }
}
