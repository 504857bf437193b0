using static CpAgents.ActionPattern;

namespace CpAgents.Tests.Values;

/// <summary>Two different values never read alike in a trace, and the change of a collection can be seen at once.</summary>
public sealed partial class TraceTextTests
{
    [Fact]
    public void AStructThatHoldsOnlyANullIsNoNull()
    {
        FieldChange[] changes = [.. Checker.Check(() => new Ballot())["Done"].Trace!.Steps.SelectMany(step => step.Changes)];
        Assert.Equal(["acceptor.Promise: none -> (Vote: none)", "acceptor.Promise: (Vote: none) -> (Vote: true)"],
            changes.Select(change => change.ToString()));
        Assert.Equal(["Promise(none)", "true"], changes.Select(change => change.After.ToString()));
    }

    [Fact]
    public void ACollectionShowsWhatLeftAndEnteredIt()
    {
        RunTrace trace = Checker.Check(() => new Shelf())["Done"].Trace!;
        string[] expected =
        [
            "keeper.set: -4 +41", "keeper.queue: -(From: 1, Yes: true) +(From: 3, Yes: false)", "keeper.bag: -(-2) +5 +5",
            "keeper.Seat: (From: 0, Yes: false) -> (From: 2, Yes: false)",
        ];
        Assert.Equal(expected, trace.Steps[0].Changes.Select(change => change.ToString()));
        Assert.Contains("keeper: set -4 +41,", trace.ToString());
    }

    [Fact]
    public void DifferentActionsAndChoicesReadDifferently()
    {
        IReadOnlyList<TraceStep> steps = Checker.Check(() => new Stage())["Done"].Trace!.Steps;
        Assert.Equal(Talker.Lines.Length + 2, steps.Select(step => step.ToString()).Distinct().Count());
        Assert.Equal("talker Say(\"a, b\", c)", steps[0].ToString());

        FindResult found = Checker.Find(() => new Lottery(), lottery => lottery.IsDrawn, count: 100);
        Assert.Equal(2 * 2 * 2, found.Matches.Count);
        Assert.Equal(2 * 2 * 2, found.Matches.Select(match => string.Join(' ', match.Steps[0].Choices)).Distinct().Count());
    }

    [Fact]
    public void AProtocolsStatesAndActionsReadDifferentlyAndKeepTheirValues()
    {
        RunTrace trace = Checker.Check(() => new Bench())["Burns"].Trace!;
        Assert.Equal(["ramp Raise(5.1)", "ramp Raise(5.4)"], trace.Steps.Select(step => step.ToString()));
        Assert.Contains("ramp.State: Phase(Number: 0) -> Phase(Number: 1)", trace.Steps[0].Changes.Select(change => change.ToString()));
    }

    [Fact]
    public void SeededValuesOfOneTypeNeverReadAlike()
    {
        var random = new Random(11);
        string?[] words =
            [null, "", " ", "  ", "none", "a", "a, a", "a)", "(a", "\"a\"", "\"none\"", "\n", "\\u000A", "[]", "a ", "\u00A0"];
        Dictionary<(ValueStyle, string), string> seen = [];
        for (int i = 0; i < 5000; i++)
        {
            Wrapper<Wrapper<string?>?>?[] items = [.. Enumerable.Range(0, random.Next(4)).Select(_ => Draw())];
            var snapshot = ValueSnapshot.Of(items);
            foreach (ValueStyle style in (ValueStyle[])[ValueStyle.Short, ValueStyle.Fields, ValueStyle.Named])
            {
                (ValueStyle, string) key = (style, Words.Plain(StateValueText.Write(snapshot.Describe(), style)));
                seen.TryAdd(key, snapshot.Digest);
                Assert.True(seen[key] == snapshot.Digest, $"Two values read {key}.");
            }
        }

        Wrapper<Wrapper<string?>?>? Draw() => random.Next(8) switch
        {
            0 => null,
            1 => new(null),
            _ => new(new Wrapper<string?>(words[random.Next(words.Length)])),
        };
    }

    internal readonly record struct Wrapper<T>(T Item);

    internal readonly record struct Promise(bool? Vote);

    internal readonly record struct Vote(int From, bool Yes);

    internal readonly record struct Say(string? First, string Second);

    internal readonly struct Phase(int number)
    {
        public int Number { get; } = number;
    }

    /// <summary>It prints and compares in whole volts.</summary>
    internal readonly record struct Raise(double Volts)
    {
        public bool Equals(Raise other) => (int)Volts == (int)other.Volts;

        public override int GetHashCode() => (int)Volts;

        public override string ToString() => FormattableString.Invariant($"{(int)Volts} V");
    }

    internal static class Near
    {
        public readonly record struct Ping;
    }

    internal static class Far
    {
        public readonly record struct Ping;
    }

    [Agent]
    internal sealed partial class Acceptor
    {
        public Promise? Promise { get; private set; }

        [TickEnd] void Answer() => Promise = new Promise(Promise is null ? null : true);
    }

    [AgentSystem]
    internal sealed partial class Ballot
    {
        readonly Acceptor acceptor = new();

        [Never] bool Done => acceptor.Promise?.Vote == true;
    }

    [Agent]
    internal sealed partial class Keeper
    {
        [Bounded(0, 99)] readonly BoundedSet<int> set = new(100);
        readonly BoundedQueue<Vote> queue = new(3);
        [Bounded(-2, 5)] readonly BoundedBag<int> bag = new(5);

        public Vote Seat { get; private set; }

        [Initial]
        void Fill()
        {
            for (int i = 0; i < 100; i += 2) set.Add(i);
            queue.Enqueue(new(1, true));
            queue.Enqueue(new(2, true));
            bag.Add(-2);
            bag.Add(-2);
            bag.Add(5);
        }

        [TickEnd]
        void Change()
        {
            if (!set.Add(41)) return;
            set.Remove(4);
            queue.Dequeue();
            queue.Enqueue(new(3, false));
            bag.Remove(-2);
            bag.Add(5);
            bag.Add(5);
            Seat = new(2, false);
        }
    }

    [AgentSystem]
    internal sealed partial class Shelf
    {
        readonly Keeper keeper = new();

        [Never] bool Done => keeper.Seat.From == 2;
    }

    [Agent]
    internal sealed partial class Talker
    {
        public static readonly System.Collections.Immutable.ImmutableArray<Say> Lines =
            [new("a, b", "c"), new("a", "b, c"), new(null, ""), new("none", ""), new("", ""), new(" ", "")];

        public int Said { get; private set; }

        [Proposes]
        void Decide(Proposals propose)
        {
            if (Said < Lines.Length) propose.Add(Lines[Said]);
            if (Said == Lines.Length) propose.Add(new Near.Ping());
            if (Said == Lines.Length + 1) propose.Add(new Far.Ping());
        }

        [Action] void Speak(Say say) => Said++;

        [Action] void PingNear(Near.Ping ping) => Said++;

        [Action] void PingFar(Far.Ping ping) => Said++;
    }

    [AgentSystem]
    internal sealed partial class Stage
    {
        readonly Talker talker = new();

        [Never] bool Done => talker.Said == Talker.Lines.Length + 2;
    }

    [Agent]
    internal sealed partial class Drum
    {
        public double Drawn { get; private set; }

        [TickEnd]
        void Draw(Choice choice)
        {
            if (Drawn > 0) return;
            Drawn = choice.OneOf(new Phase(10), new Phase(20)).Number + choice.OneOf(new Raise(5.1), new Raise(5.4)).Volts;
            if (choice.OneOf<string?>(null, "none") is null) Drawn += 100;
        }
    }

    [AgentSystem]
    internal sealed partial class Lottery
    {
        readonly Drum drum = new();

        public bool IsDrawn => drum.Drawn > 0;
    }

    [Agent]
    internal sealed partial class Lamp
    {
        public bool IsBurnt { get; private set; }

        [Reacts] void Feel(Raise raise) => IsBurnt |= raise.Volts > 5.25;
    }

    [AgentSystem]
    internal sealed partial class Bench
    {
        readonly Lamp lamp = new();
        readonly Protocol<Phase> ramp = new ProtocolBuilder<Phase>("Ramp", new(0))
            .On(new(0), new(1), Own(new Raise(5.1)))
            .On(new(1), new(2), Own(new Raise(5.4)))
            .Build();

        public Bench() => Connect(ramp, lamp);

        [Never] bool Burns => lamp.IsBurnt;
    }
}
