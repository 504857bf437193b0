using CpAgents.Components;
using CpAgents.Robotics;

namespace CpAgents.Tests.Components;

public sealed class StreamTests
{
    static readonly TimedEventStream Blinks = new([new(["on"], 1)], [new(["a"], 3), new(["b", "c"], 4)], period: 3);

    [Fact]
    public void AStreamRepeatsItsCycle()
    {
        Assert.Equal("{on} at 1; {a} at 3; {b, c} at 4; {a} at 6; {b, c} at 7", Samples.Show(Blinks.Prefix(5)));
        Assert.Equal("{b, c}", Blinks.At(301).ToString());
        Assert.Empty(Blinks.At(302));
        Assert.Equal("{on} at 1, ({a} at 3, {b, c} at 4) every 3", Blinks.ToString());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void ADerivativeDropsTheFirstObservations(int count) =>
        Assert.Equal(Blinks.Prefix(count + 6).Skip(count), Blinks.Derivative(count).Prefix(6));

    [Fact]
    public void AUnionHasTheTimesAndEventsOfBoth()
    {
        var other = new TimedEventStream([], [new(["x"], 2)], period: 2);
        TimedEventStream union = Blinks.Union(other);

        for (int time = 1; time < 40; time++) Assert.Equal(Blinks.At(time).Union(other.At(time)), union.At(time));
        Assert.Equal([1, 2, 3, 4, 6, 7, 8, 9, 10, 12], union.Prefix(10).Select(observation => observation.Time));
    }

    [Fact]
    public void TimeMustIncreaseForever()
    {
        Assert.Throws<ArgumentException>(() => new TimedEventStream([new(["a"], 2)], [new(["a"], 2)], 1));
        Assert.Throws<ArgumentException>(() => new TimedEventStream([], [new(["a"], 1), new(["a"], 3)], 2));
        Assert.Throws<ArgumentException>(() => new TimedEventStream([new(["a"], 1)], [], 1));
        Assert.Throws<ArgumentException>(() => new ComponentBuilder<int>("A", 0).On(0, 0, ["a"], delay: 0));
    }

    [Fact]
    public void ASetIgnoresOrderAndRepeats() => Assert.True(EventSet.Create("b", "a", "b").Equals(EventSet.Create("a", "b")));

    [Fact]
    public void TheEventOfAValueReadsLikeAnAction()
    {
        Assert.Equal("PoweredMove(East, 1.5)", Event.Of(new PoweredMove(Direction.East, 1.5m)).Text);
        Assert.Equal("ReadLevel", Event.Of(new ReadLevel()).Text);
        Assert.Equal(
            "Nested((East, true), North|West)", Event.Of(new Nested(new(Direction.East, true), Directions.North | Directions.West)).Text);
    }

    readonly record struct Inner(Direction Way, bool Fast);

    readonly record struct Nested(Inner Inner, Directions Ways);
}
