public class PlantTests
{
    [Fact]
    public void OnePumpIsSafe() => Checker.Check(() => new Plant(pumps: 1)).AssertHolds();

    [Fact]
    public void TwoPumpsCanSpill() => Assert.Equal(Verdict.Violated, Checker.Check(() => new Plant(pumps: 2))["Spills"].Verdict);
}
