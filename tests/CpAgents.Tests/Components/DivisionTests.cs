using CpAgents.Components;
using static CpAgents.Tests.Components.Samples;

namespace CpAgents.Tests.Components;

public sealed class DivisionTests
{
    static readonly InteractionSignature Sync = InteractionSignature.Synchronous;
    static readonly Component FiveMoves = Parse("Robot", "0 move 1", "1 move 2", "2 move 3", "3 move 4", "4 move 5", "5 - 5");

    [Fact]
    public void TheQuotientsAreTheBatteriesThatLastForFiveMoves()
    {
        Component whole = FiveMoves.Product(Battery(7), Sync);

        Assert.Equal([5, 6, 7, 8], whole.Quotients(FiveMoves, Sync, Enumerable.Range(0, 9), Battery));
        Assert.Equal(5, whole.Divide(FiveMoves, Sync, Enumerable.Range(0, 9), Battery, quotients => quotients.Min()));
    }

    [Fact]
    public void TheDivisorIsAQuotientByTheDivision()
    {
        Component whole = FiveMoves.Product(Battery(7), Sync);
        Component division = Battery(whole.Divide(FiveMoves, Sync, Enumerable.Range(0, 9), Battery, quotients => quotients[0]));

        Assert.Equal([FiveMoves], whole.Quotients(division, Sync, [FiveMoves, Parse("Idle", "0 - 0")], candidate => candidate));
    }

    [Fact]
    public void TheQuotientsOfClocksAreTheMultiplesOfAPeriod() => Assert.Equal(
        [2, 4, 6], Clock(2).Product(Clock(4), InteractionSignature.Free)
            .Quotients(Clock(2), InteractionSignature.Free, Enumerable.Range(1, 7), h => Clock(h)));

    [Fact]
    public void DivisionFailsWithoutAQuotientOrWithAChoiceOutsideThem()
    {
        Component whole = FiveMoves.Product(Battery(7), Sync);

        Assert.Contains("is not divisible by Robot",
            Assert.Throws<InvalidOperationException>(() => whole.Divide(FiveMoves, Sync, [1, 4], Battery, q => q[0])).Message);
        Assert.Throws<InvalidOperationException>(() => whole.Divide(FiveMoves, Sync, [4, 5], Battery, _ => 4));
    }

    [Fact]
    public void WhetherABatteryMayReplaceAnotherDependsOnTheContext()
    {
        Assert.True(Battery(7).CheckReplaceableBy(Battery(5), FiveMoves, Sync).Holds);
        Assert.Equal(6, Battery(7).CheckReplaceableBy(Battery(5), Parse("Rover", "0 move 0", "0 - 0"), Sync).Trace!.Count);
    }

    static Component Battery(int capacity)
    {
        var battery = new ComponentBuilder<int>($"Battery({capacity})", capacity).Declare(["move"]).On(0, 0, []);
        for (int level = 1; level <= capacity; level++) battery.On(level, level, []).On(level, level - 1, ["move"]);
        return battery.Build();
    }
}
