using System.Collections.Immutable;
using CpAgents.Components;

namespace CpAgents.Tests.Components;

/// <summary>Components tell values apart by their contents, and a yes says what it leaves out.</summary>
public sealed partial class ValueTests
{
    static readonly InteractionSignature Sync = InteractionSignature.Synchronous;

    static readonly Dictionary<string, Func<int, Event>> Events = new()
    {
        ["plain struct"] = volts => Event.Of(new Voltage(volts)),
        ["record of a plain struct"] = volts => Event.Of(new Box<Voltage>(new(volts))),
        ["record of an array"] = volts => Event.Of(new Box<ImmutableArray<int>>([volts])),
        ["tuple of a plain struct"] = volts => Event.Of((1, new Voltage(volts))),
        ["own ToString and Equals"] = volts => Event.Of(new Rated(volts)),
        ["null and empty text"] = volts => Event.Of(new Box<string?>(volts == 5 ? null : "")),
        ["types of one name"] = volts => volts == 5 ? Event.Of(new Old.Draw()) : Event.Of(new New.Draw()),
        ["instances of a generic type"] = volts => volts == 5 ? Event.Of(new Box<int>(1)) : Event.Of(new Box<string>("1")),
    };

    public static TheoryData<string> Kinds => [.. Events.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EventsOfDifferentValuesDiffer(string kind)
    {
        Func<int, Event> make = Events[kind];
        Assert.Equal(make(5), make(5));
        Assert.NotEqual(make(5), make(230));
        Assert.Equal(2, EventSet.Create(make(5), make(230), make(5)).Count);
        Assert.True(EventSet.Create(make(5), make(230)).Equals(EventSet.Create(make(230), make(5))));
        Assert.True(Repeating(make(5)).CheckEquivalent(Repeating(make(5))).Holds);
        Assert.False(Repeating(make(5)).CheckEquivalent(Repeating(make(230))).Holds);
        Assert.False(Repeating(make(5)).CheckBisimilar(Repeating(make(230))).Holds);
    }

    [Fact]
    public void ANameStandsForAValueUnlessItFitsSeveral()
    {
        Assert.True(Repeating("Voltage(5)").CheckEquivalent(Repeating(Event.Of(new Voltage(5)))).Holds);
        Component low = Repeating(Event.Of(new Rated(5)));
        Component high = Repeating(Event.Of(new Rated(230)));
        Assert.Contains("\"mains\" could be any of several values", Assert.Throws<InvalidOperationException>(
            () => Repeating("mains").CheckEquivalent(low.Product(high, InteractionSignature.Free))).Message);
        Assert.False(Repeating("mains").Product(low, Sync).CheckEquivalent(high).Holds);
    }

    [Fact]
    public void ASupplyOfAnotherVoltageIsNoReplacement()
    {
        SystemComponents low = SystemComponents.Of(() => new Rig(5));
        SystemComponents high = SystemComponents.Of(() => new Rig(230));
        ComponentVerdict verdict = low.CheckReplaceableBy(high);
        Assert.Equal("{board: Draw, supply gives board Rated(mains), supply gives board Voltage(5)} at 1",
            Assert.Single(verdict.Trace!).ToString());
        Assert.Equal("The replacement behaves as the original.", low.CheckReplaceableBy(SystemComponents.Of(() => new Rig(5))).ToString());
        Assert.True(high.CheckCompositional().Holds);

        Assert.Contains("Here \"supply gives board Rated(mains)\" is Rated(Volts: 5), which prints like Rated(Volts: 230).",
            low.CheckReplaceableBy(high, hidden: member => member.Value is Voltage).Reason);
        Assert.EndsWith("But neither has any event to compare.", low.CheckReplaceableBy(high, hidden: _ => true).Reason);
    }

    [Fact]
    public void SystemsWithTheirOwnTypesOfOneNameAreComparedUnderAnAssumption()
    {
        ComponentVerdict verdict = SystemComponents.Of(() => new Solo(new Old.Board()))
            .CheckReplaceableBy(SystemComponents.Of(() => new Solo(new New.Board())));
        Assert.True(verdict.Holds);
        Assert.Equal(AssumptionKind.UncomparedValue, Assert.Single(verdict.Assumptions).Kind);
    }

    [Fact]
    public void EveryVerdictListsTheAssumptionsOfItsSystems()
    {
        SystemComponents parts = SystemComponents.Of(() => new Solo(new Dated()));
        IReadOnlyList<VerdictAssumption> expected = Checker.Check(() => new Solo(new Dated())).Assumptions;
        Component derived = parts.Agent("board").Hide(["a"]).Product(Repeating("a"), InteractionSignature.Free);
        ComponentVerdict[] verdicts =
        [
            parts.CheckCompositional(), parts.CheckReplaceableBy(parts), parts.System.CheckProductive(),
            Repeating("a").CheckIncludedIn(derived), derived.CheckBisimilar(derived), Sync.CheckCommutative(derived, Repeating("b")),
        ];
        Assert.All(verdicts, verdict =>
        {
            Assert.True(verdict.Holds);
            Assert.Equal(expected, verdict.Assumptions);
            Assert.EndsWith($"\nAssumed, and not proved: {Assert.Single(expected)}", verdict.ToString());
        });
    }

    [Fact]
    public void AContextThatStopsDoesNotMakeEverythingAReplacement()
    {
        Component once = new ComponentBuilder<int>("context", 0).On(0, 1, ["a"]).Build();
        Component good = Repeating("a", "ok");
        Component bad = Repeating("a", "explode");
        Assert.Equal("{a, ok} at 1", Assert.Single(good.CheckReplaceableBy(bad, once, Sync).Trace!).ToString());
        Assert.True(good.CheckReplaceableBy(good, once, Sync).Holds);
        Assert.Contains("Neither product has any infinite stream", good.CheckReplaceableBy(good, once, Sync).Reason);
        Assert.Equal([good], good.Product(once, Sync).Quotients(once, Sync, [good, bad], candidate => candidate));
    }

    [Fact]
    public void AYesSaysWhichRunsItDidNotCompare()
    {
        Component once = new ComponentBuilder<int>("once", 0).On(0, 1, ["a"]).Build();
        Component risky = new ComponentBuilder<int>("risky", 0).On(0, 0, ["a"]).On(0, 1, ["explode"]).Build();
        Assert.Contains("once has no stream at all", once.CheckIncludedIn(risky).Reason);
        Assert.Contains("neither has any stream", once.CheckEquivalent(once).Reason);
        Assert.Contains("dead end are no streams", Repeating("a").CheckEquivalent(risky).Reason);
        Assert.Contains("In 1 of 1 comparison, neither product has any stream", Sync.CheckCommutative(once, risky).Reason);
        Assert.DoesNotContain("dead end", Repeating("a").CheckIncludedIn(risky).Reason);
    }

    static Component Repeating(params ReadOnlySpan<Event> events) =>
        new ComponentBuilder<int>("loop", 0).On(0, 0, EventSet.Create(events)).Build();

    internal readonly record struct Box<T>(T Item);

    internal readonly struct Voltage(int volts)
    {
        public int Volts { get; } = volts;
    }

    /// <summary>All of these print alike and call themselves equal.</summary>
    internal readonly record struct Rated(int Volts)
    {
        public bool Equals(Rated other) => true;

        public override int GetHashCode() => 0;

        public override string ToString() => "mains";
    }

    internal static partial class Old
    {
        public readonly record struct Draw;

        [Agent]
        public sealed partial class Board
        {
            [Proposes] void Decide(Proposals propose) => propose.Add(new Draw());

            [Action] void Take(Draw draw) { }
        }
    }

    internal static partial class New
    {
        public readonly record struct Draw;

        [Agent]
        public sealed partial class Board
        {
            [Proposes] void Decide(Proposals propose) => propose.Add(new Draw());

            [Action] void Take(Draw draw) { }
        }
    }

    [Agent]
    internal sealed partial class Dated
    {
        public bool IsLate { get; private set; }

#pragma warning disable CPA201 // The test is about what a verdict says of an excused rule.
        [TickEnd] void Look() => IsLate = DateTime.UtcNow.Year > 2000;
#pragma warning restore CPA201
    }

    [AgentSystem]
    internal sealed partial class Solo(IAgent agent)
    {
        readonly IAgent board = agent;
    }

    [Agent]
    internal sealed partial class Supply(int volts)
    {
        [Reacts]
        void Give(Old.Draw draw, out Voltage voltage, out Rated rated)
        {
            voltage = new(volts);
            rated = new(volts);
        }
    }

    [Agent]
    internal sealed partial class Board
    {
        public bool IsBurnt { get; private set; }

        [Proposes] void Decide(Proposals propose) => propose.Add(new Old.Draw());

        [Action] void Take(Old.Draw draw, Voltage voltage, Rated rated) => IsBurnt |= voltage.Volts > 12;
    }

    [AgentSystem]
    internal sealed partial class Rig
    {
        readonly Board board = new();
        readonly Supply supply;

        public Rig(int volts)
        {
            supply = new(volts);
            Connect(board, supply);
        }
    }
}
