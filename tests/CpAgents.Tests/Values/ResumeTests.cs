using System.Collections.Frozen;
using System.Collections.Immutable;
using CpAgents.Tests.Scaling;
using static CpAgents.ActionPattern;

namespace CpAgents.Tests.Values;

/// <summary>A checkpoint is resumed only with the values that it was written with, however alike others print.</summary>
public sealed partial class ResumeTests : IDisposable
{
    /// <summary>In each system something falls if the pit is at 3, and nothing does if it is at 20.</summary>
    static readonly Dictionary<string, Func<int, SystemBase>> Systems = new()
    {
        ["record with an array"] = pit => new Yard(new ListedMap("yard", [pit])),
        ["record with a dictionary"] = pit => new Yard(new NamedMap(new Dictionary<string, int> { ["well"] = pit }.ToFrozenDictionary())),
        ["plain class"] = pit => new Yard(new PlainMap(pit)),
        ["record with a plain struct"] = pit => new Yard(new SpotMap(new(pit))),
        ["record with a private field"] = pit => new Yard(new SecretMap(pit)),
        ["record with a time"] = pit => new Yard(new TimedMap(DateTime.UnixEpoch.AddMilliseconds(pit))),
        ["record with commas"] = pit =>
            new Yard(pit == 3 ? new WordMap("abc", ", Second = xyzxy") : new WordMap("abc, Second = ", "xyzxy")),
        ["own ToString"] = pit => new Yard(new LabelledMap(pit)),
        ["types of one name"] = pit => new Yard(pit == 3 ? new Rough.Map() : new Smooth.Map()),
        ["capacity of a set"] = pit => new Store(capacity: pit),
        ["value of a protocol"] = pit => new Guide(pit, preferred: 1),
        ["preference of a protocol"] = pit => new Guide(3, preferred: pit == 3 ? 3 : 0),
        ["watched type of a protocol"] = pit => new Fence(watches: pit != 3),
    };

    readonly Scratch scratch = new();

    public static TheoryData<string> Kinds => [.. Systems.Keys];

    CheckOptions Options => new() { CheckpointDirectory = scratch.Path, Resume = true, CheckDeadlock = false, Threads = 1 };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void OtherValuesAreRefusedAndEqualOnesResume(string kind)
    {
        Func<int, SystemBase> make = Systems[kind];
        Assert.Equal(Verdict.Violated, Checker.Check(() => make(3))["Falls"].Verdict);
        CheckResult first = Checker.Check(() => make(20), Options).AssertHolds();
        Assert.Contains("is of other parameters", Results.Refusal(() => make(3), Options));
        Assert.Equal(first.Assumptions, Checker.Check(() => make(20), Options).AssertHolds().Assumptions);
    }

    [Fact]
    public void TheRefusalShowsWhereTheValuesDiffer()
    {
        Checker.Check(() => new Yard(new ListedMap("yard", [20])), Options);
        Assert.Contains("rover.map is ListedMap(Name: yard, Pits: [20]) there and ListedMap(Name: yard, Pits: [3]) here",
            Results.Refusal(() => new Yard(new ListedMap("yard", [3])), Options));
    }

    [Fact]
    public void OtherBoundsOfAsManyBitsAreRefused()
    {
        Checker.Check(() => new Gauge(new(top: 15)), Options).AssertHolds();
        Assert.NotNull(Checker.Check(() => new Gauge(new(top: 8))).Fault);
        Assert.Contains("is of other parameters", Results.Refusal(() => new Gauge(new(top: 8)), Options));
    }

    internal abstract record Map
    {
        public abstract bool HasPit(int cell);
    }

    internal sealed record ListedMap(string Name, ImmutableArray<int> Pits) : Map
    {
        public override bool HasPit(int cell) => Pits.Contains(cell);
    }

    internal sealed record NamedMap(FrozenDictionary<string, int> Pits) : Map
    {
        public override bool HasPit(int cell) => Pits["well"] == cell;
    }

    internal sealed record PlainMap(Plan Plan) : Map
    {
        public PlainMap(int pit) : this(new Plan(pit)) { }

        public override bool HasPit(int cell) => Plan.Pit == cell;
    }

    internal sealed class Plan(int pit)
    {
        public int Pit { get; } = pit;
    }

    internal sealed record SpotMap(Spot Pit) : Map
    {
        public override bool HasPit(int cell) => Pit.Cell == cell;
    }

    internal readonly struct Spot(int cell)
    {
        public int Cell { get; } = cell;
    }

    internal sealed record SecretMap : Map
    {
        readonly int pit;

        public SecretMap(int pit) => this.pit = pit;

        public override bool HasPit(int cell) => pit == cell;
    }

    internal sealed record TimedMap(DateTime Opens) : Map
    {
        public override bool HasPit(int cell) => Opens.Millisecond == cell;
    }

    internal sealed record WordMap(string First, string Second) : Map
    {
        public override bool HasPit(int cell) => First.Length == cell;
    }

    internal sealed record LabelledMap(int Pit) : Map
    {
        public override bool HasPit(int cell) => Pit == cell;

        public override string ToString() => "the yard";
    }

    internal static class Rough
    {
        public sealed record Map : ResumeTests.Map
        {
            public override bool HasPit(int cell) => true;
        }
    }

    internal static class Smooth
    {
        public sealed record Map : ResumeTests.Map
        {
            public override bool HasPit(int cell) => false;
        }
    }

    internal readonly record struct Step;

    internal readonly record struct Rest;

    [Agent]
    internal sealed partial class Rover(Map map)
    {
        [Bounded(0, 9)] int cell;

        public bool HasFallen { get; private set; }

        [Proposes]
        void Decide(Proposals propose)
        {
            propose.Add(new Step());
            propose.Add(new Rest());
        }

        [Action] void Return(Rest rest) => cell = 0;

        [Action]
        void Drive(Step step)
        {
            cell = (cell + 1) % 10;
            HasFallen |= map.HasPit(cell);
        }
    }

    [AgentSystem]
    internal sealed partial class Yard(Map map)
    {
        readonly Rover rover = new(map);

        [Never] bool Falls => rover.HasFallen;
    }

    [Agent]
    internal sealed partial class Rack(int capacity)
    {
        [Bounded(0, 3)] readonly BoundedSet<int> loads = new(capacity);

        public bool IsFull => loads.IsFull;

        [TickEnd]
        void Load()
        {
            if (!loads.IsFull) loads.Add(Math.Min(loads.Count, 3));
        }
    }

    [AgentSystem]
    internal sealed partial class Store(int capacity)
    {
        readonly Rack rack = new(capacity);

        [Never] bool Falls => rack.IsFull;
    }

    [Agent]
    internal sealed partial class Walker
    {
        public bool HasFallen { get; private set; }

        [Reacts] void Follow(Spot spot) => HasFallen |= spot.Cell == 3;
    }

    [AgentSystem(Best = 1)]
    internal sealed partial class Guide
    {
        readonly Walker walker = new();
        readonly Protocol<int> route;

        public Guide(int cell, int preferred)
        {
            route = new ProtocolBuilder<int>("Route", 0)
                .On(0, 0, Own(new Spot(cell), preferred))
                .On(0, 0, Own(new Rest(), preference: 1))
                .Build();
            Connect(route, walker);
        }

        [Never] bool Falls => walker.HasFallen;
    }

    [AgentSystem]
    internal sealed partial class Fence
    {
        readonly Rover rover = new(new Rough.Map());
        readonly Protocol<int> guard;

        public Fence(bool watches)
        {
            ProtocolBuilder<int> builder = new("Guard", 0);
            guard = (watches ? builder.Watch<Step>() : builder.Watch<Rest>()).Build();
            Connect(rover, guard);
        }

        [Never] bool Falls => rover.HasFallen;
    }

    [Agent]
    internal sealed partial class Needle(int top)
    {
        [Bounded(0, nameof(top))] int level;

        [TickEnd] void Rise() => level = (level + 1) % 10;
    }

    [AgentSystem]
    internal sealed partial class Gauge(Needle needle)
    {
        public Needle Needle { get; } = needle;
    }
}
