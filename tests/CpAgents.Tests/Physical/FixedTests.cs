using System.Globalization;

namespace CpAgents.Tests.Physical;

public sealed class FixedTests
{
    [Fact]
    public void SumsAreExact() => Assert.Equal<Fixed>(0.3m, (Fixed)0.1m + 0.2m);

    [Fact]
    public void WhatWouldBeRoundedThrows()
    {
        Assert.Equal<Fixed>(0.125m, (Fixed)1 / 8);
        Assert.StartsWith("1 / 3 needs more than six decimal places.", Assert.Throws<ArithmeticException>(() => (Fixed)1 / 3).Message);
        Assert.Throws<ArithmeticException>(() => (Fixed)0.0001m * 0.001m);
        Assert.Throws<ArithmeticException>(() => (Fixed)0.0000001m);
        Assert.Throws<OverflowException>(() => (Fixed)int.MaxValue * int.MaxValue);
    }

    [Fact]
    public void RandomArithmeticAgreesWithDecimals()
    {
        var random = new Random(1);
        for (int round = 0; round < 2000; round++)
        {
            decimal a = random.Next(-99_999, 99_999) / 1000m, b = (random.Next(-999, 999) + 0.5m) / 100;
            Assert.Equal((a + b, a - b, a * b, a % b),
                ((decimal)((Fixed)a + b), (decimal)((Fixed)a - b), (decimal)((Fixed)a * b), (decimal)((Fixed)a % b)));
            Assert.Equal(Math.Floor(a / (b * 0.25m)) * 0.25m, (decimal)Fixed.DivideDown(a, b, 0.25m));
            Assert.Equal(a, (decimal)Fixed.Parse(((Fixed)a).ToString(), CultureInfo.InvariantCulture));
        }
    }
}
