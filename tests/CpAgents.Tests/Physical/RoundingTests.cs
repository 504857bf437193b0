using CpAgents.Examples;

namespace CpAgents.Tests.Physical;

public sealed partial class RoundingTests
{
    [Fact]
    public void RandomRoundingAgreesWithDecimals()
    {
        var random = new Random(2);
        decimal[] steps = [0.000001m, 0.05m, 0.25m, 1, 4];
        for (int round = 0; round < 5000; round++)
        {
            decimal a = random.Next(-999, 999) / 8m;
            decimal b = (random.Next(-20, 20) + 0.5m) / 4;
            decimal step = steps[round % steps.Length];
            Assert.Equal(Math.Round(a / step) * step, (decimal)Fixed.Round(a, step));
            Assert.Equal(Math.Round(a * b / step) * step, (decimal)Fixed.MultiplyNearest(a, b, step));
            Assert.Equal(Math.Round(a / (b * step)) * step, (decimal)Fixed.DivideNearest(a, b, step));
        }
    }

    [Fact]
    public void TiesGoToTheEvenStep()
    {
        Fixed[] ties = [-2.5m, -1.5m, -0.5m, 0.5m, 1.5m, 2.5m];
        Assert.Equal<Fixed>([-2, -2, 0, 0, 2, 2], ties.Select(tie => Fixed.Round(tie, 1)));
    }

    [Fact]
    public void AProductIsRoundedOnlyOnce() => Assert.Equal<Fixed>(1, Fixed.MultiplyNearest(0.999999m, 0.500001m, 1));

    [Fact]
    public void WhatHasNoAnswerThrows()
    {
        Assert.Throws<ArgumentException>(() => Fixed.Round(1, 0));
        Assert.Throws<DivideByZeroException>(() => Fixed.DivideNearest(1, 0, 1));
        Assert.Throws<OverflowException>(() => Fixed.MultiplyNearest(int.MaxValue, int.MaxValue, 1));
        Assert.Contains("Fixed.MultiplyNearest", Assert.Throws<ArithmeticException>(() => (Fixed)0.0001m * 0.001m).Message);
    }

    [Theory]
    [InlineData(0, "store Fixed.Round(value, 0.5m)")]
    [InlineData(0.25, "store 0.25m + Fixed.Round(value - 0.25m, 0.5m)")]
    public void AValueBetweenStepsNamesTheCure(decimal least, string cure) =>
        Assert.Contains(cure, Checker.Check(() => new Dripping(least)).Fault?.Message);

    [Fact]
    public void TheRegulatorSettlesOnlyWithItsIntegral()
    {
        CheckResult result = Checker.Check(() => new Regulator());
        result.AssertHolds();
        Assert.Empty(result.Assumptions);
        Assert.Equal(Verdict.Violated, Checker.Check(() => new Regulator(ki: 0))["Settles"].Verdict);
    }

    [Agent]
    sealed partial class Bucket(decimal least)
    {
        [Bounded(nameof(least), 9, Step = 0.5)] Fixed litres = least;

        [TickEnd] void Drip() => litres += 0.3m;
    }

    [AgentSystem]
    sealed partial class Dripping(decimal least)
    {
        readonly Bucket bucket = new(least);
    }
}
