using CpAgents.Examples;

namespace CpAgents.Tests.Sweeps;

public sealed class SweepTests
{
    static readonly CheckOptions OneThread = new() { Threads = 1 };

    [Fact]
    public void TheSmallestBatteryForTheCrossingWithTheProtocolIsSeven()
    {
        SweepResult sweep = Run<Crossing>("capacity=4..12", "protocol=false,true");

        Assert.Equal(18, sweep.Rows.Count);
        Assert.Equal("distance=5 capacity=4 protocol=true period=1", sweep.Rows[1].ToString());
        Assert.Equal(7, sweep.Where("protocol", true).Smallest("capacity"));
        Assert.Null(sweep.Where("protocol", false).Smallest("capacity"));
        Assert.Null(sweep.Smallest("capacity"));
        Assert.Equal(267, sweep.Where("capacity", 10).Where("Protocol", "false").Rows[0].Result.States);
    }

    [Fact]
    public void TheTableHasAColumnForEachAxisAndProperty() => Assert.Equal(
        """
        n  states  Deadlock  Exclusion
        1  0       fault     fault
        5  82      violated  holds
        """,
        Run<Philosophers>("N=1,5").ToString());

    [Fact]
    public void ARefusedCombinationKeepsItsReasonAndTheOthersTheirResults()
    {
        SweepResult sweep = Run<Commit>("n=0..2");

        Assert.Contains("There must be at least 1 participant.", sweep.Rows[0].Result.Fault!.Message);
        Assert.Equal(1, sweep.Smallest("n"));
    }

    [Fact]
    public void NoAnswerRestsOnAnInconclusiveCheck()
    {
        SweepResult sweep = Sweep.Run(ModelInfo.Of<Commit>(), [SweepAxis.Range("n", 1, 3)], OneThread with { MaxStates = 100 });

        Assert.Equal(1, sweep.Smallest("n"));
        Assert.StartsWith("The answer is not known: the check with n=3 was inconclusive.",
            Assert.Throws<InvalidOperationException>(() => sweep.HoldsUpTo("n")).Message);
    }

    [Fact]
    public void CancellingKeepsTheFinishedRows()
    {
        using var cancel = new CancellationTokenSource();

        SweepResult sweep =
            Sweep.Run(ModelInfo.Of<Commit>(), [new("n", 1, 2, 3)], OneThread with { Cancellation = cancel.Token }, _ => cancel.Cancel());

        Assert.Equal([Verdict.Holds, Verdict.Inconclusive, Verdict.Inconclusive], sweep.Rows.Select(row => row.Result.Verdict));
    }

    [Theory]
    [InlineData("x=4..6", "4 5 6")]
    [InlineData(" x = -1..1 , 7 ", "-1 0 1 7")]
    [InlineData("x=0..1:0.25", "0 0.25 0.5 0.75 1")]
    [InlineData("x=1..6:2", "1 3 5")]
    [InlineData("x=../a,b=c", "../a b=c")]
    public void AnAxisReadsListsAndRanges(string text, string values) =>
        Assert.Equal(values, string.Join(' ', SweepAxis.Parse(text).Values));

    [Theory]
    [InlineData("capacity", "must have the form NAME=VALUES")]
    [InlineData("size=1", "Crossing has no parameter 'size'.")]
    [InlineData("capacity=1,x", "capacity must be a whole number, not 'x'.")]
    [InlineData("capacity=", "capacity must be a whole number, not ''.")]
    [InlineData("capacity=1..2:0.5", "capacity must be a whole number, not '1.5'.")]
    [InlineData("capacity=9..4", "The range 9..4 for capacity is empty.")]
    [InlineData("capacity=4..", "'4..' is no range for capacity.")]
    [InlineData("capacity=0...5", "is no range for capacity.")]
    [InlineData("capacity=1..4:0", "The step for capacity must be greater than 0.")]
    [InlineData("capacity=1..2000000000", "at most 100,000 combinations")]
    [InlineData("capacity=1..1000 period=1..1000", "at most 100,000 combinations")]
    [InlineData("period=1 period=2", "period is set twice.")]
    public void BadAxesAreRefusedBeforeAnyCheck(string axes, string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => Run<Crossing>(axes.Split(' '))).Message);

    [Fact]
    public void AParameterWithoutADefaultNeedsAnAxis() =>
        Assert.StartsWith("Errand needs a value for capacity", Assert.Throws<ArgumentException>(() => Run<Components.Errand>()).Message);

    static SweepResult Run<TSystem>(params string[] axes) where TSystem : SystemBase, Contract.IGeneratedModel =>
        Sweep.Run(ModelInfo.Of<TSystem>(), axes.Select(SweepAxis.Parse), OneThread);
}
